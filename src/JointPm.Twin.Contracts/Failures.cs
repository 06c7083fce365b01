namespace JointPm.Twin.Contracts;

/// <summary>What is wrong with one event.</summary>
/// <param name="Index">Its place among those sent, from 0.</param>
[GenerateSerializer, Immutable, Alias("jointpm.EventProblem")]
public sealed record EventProblem(
    [property: Id(0)] int Index,
    [property: Id(1)] string Field,
    [property: Id(2)] string Cause
);

/// <summary>A receipt, or why there is none.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Outcome")]
internal sealed record Outcome([property: Id(0)] Receipt? Receipt, [property: Id(1)] EventProblem[] Problems);

/// <summary>What was asked for does not exist.</summary>
[GenerateSerializer, Alias("jointpm.NotFoundException")]
public sealed class NotFoundException(string message) : Exception(message);

/// <summary>The database failed. The write may or may not have happened, and may be sent again.</summary>
[GenerateSerializer, Alias("jointpm.StorageUnavailableException")]
public sealed class StorageUnavailableException(string message) : Exception(message);

/// <summary>More is waiting than the twin will hold. Nothing was written.</summary>
[GenerateSerializer, Alias("jointpm.OverloadedException")]
public sealed class OverloadedException(string message) : Exception(message);
