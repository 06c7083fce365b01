using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Imports;

namespace JointPm.Twin.Grains.Interfaces;

/// <summary>One fleet's imports, taken one step at a time. Every call may be repeated safely.</summary>
[Alias("jointpm.IImportsGrain")]
internal interface IImportsGrain : IGrainWithStringKey
{
    /// <summary>A batch with rows on which the user has to decide changes nothing.</summary>
    /// <param name="batch">Its events are well formed.</param>
    [Alias("Take")]
    Task<ImportOutcome> Take(string import, ImportBatch batch);

    /// <summary>Voids the events of some of an import's parts, in one commit.</summary>
    /// <param name="firstPart">0, and then what the last call returned.</param>
    /// <returns>Null once none is left.</returns>
    [Alias("Undo")]
    Task<int?> Undo(string import, int firstPart);
}

/// <param name="Problems">Of events that the fleet refuses, by their places in the batch. It then adds nothing.</param>
[GenerateSerializer, Immutable, Alias("jointpm.ImportOutcome")]
internal sealed record ImportOutcome([property: Id(0)] ImportTally Tally, [property: Id(1)] EventProblem[] Problems);

/// <summary>The request is sound, and cannot be carried out as things stand.</summary>
[GenerateSerializer, Alias("jointpm.ConflictException")]
internal sealed class ConflictException(string message) : Exception(message);
