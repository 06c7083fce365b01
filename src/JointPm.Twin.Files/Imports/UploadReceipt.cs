using JointPm.Twin.Domain.Imports;

namespace JointPm.Twin.Files.Imports;

/// <summary>What an import did.</summary>
/// <param name="Id">To undo it by. Null if it changed nothing.</param>
/// <param name="Replaced">Earlier imports' events that it took back.</param>
/// <param name="Skipped">Bad rows.</param>
internal sealed record UploadReceipt(
    int Accepted,
    int Duplicates,
    long Sequence,
    int Skipped,
    int Replaced,
    string? Id,
    IReadOnlyList<string> Warnings
)
{
    public static UploadReceipt Of(string? id, ImportTally tally, ImportTrial trial) =>
        new(
            tally.Accepted,
            tally.Duplicates,
            tally.Sequence,
            trial.BadRows,
            tally.Replaced,
            tally.Accepted + tally.Replaced > 0 ? id : null,
            trial.File.Reading.Warnings
        );
}
