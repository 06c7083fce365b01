namespace JointPm.Models.Buffer;

/// <param name="Buffer">Z: built just before each service.</param>
/// <param name="Reserve">R: held at all times.</param>
/// <param name="Cost">A year.</param>
public record BufferPolicy(double Buffer, double Reserve, double Cost);

/// <summary>The best policy, beside the special cases and the cost of missing it.</summary>
public sealed record BufferResult(
    double Buffer,
    double Reserve,
    double Cost,
    BufferPolicy BufferOnly,
    BufferPolicy ReserveOnly,
    BufferPolicy Neither,
    IReadOnlyList<BufferError> Errors
) : BufferPolicy(Buffer, Reserve, Cost);

/// <summary>The cost a year when the buffer, the reserve or both are off by a share.</summary>
public sealed record BufferError(double Share, double InBuffer, double InReserve, double InBoth);
