using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Imports;

internal static class ImportSources
{
    /// <summary>Of the events of a table that names no source.</summary>
    public const string Tables = "/import";

    /// <summary>Of the voids by which one import replaces another's events, or is undone.</summary>
    public const string Undo = "/import/undo";
}

/// <summary>What to do with earlier imports' events, where a file overlaps them and the twin cannot be sure.</summary>
internal enum EarlierEvents
{
    Keep,
    Replace,
}

/// <param name="Key">Names the row by its cells, whatever they were taken to mean. Null for an event from JSON.</param>
/// <param name="Events">None for a row that the mapping leaves out.</param>
[GenerateSerializer, Immutable, Alias("jointpm.ImportRow")]
internal sealed record ImportRow([property: Id(0)] FleetEvent[] Events, [property: Id(1)] string? Key = null);

/// <summary>Some of a file's rows. All those of one subject and instant come in one batch.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.ImportBatch")]
internal sealed record ImportBatch([property: Id(0)] ImportRow[] Rows)
{
    /// <summary>The file's, for the list of imports.</summary>
    [Id(1)]
    public string? Name { get; init; }

    /// <summary>Null to replace only what is certainly the same row.</summary>
    [Id(2)]
    public EarlierEvents? Earlier { get; init; }

    /// <summary>Whether it only asks what would happen.</summary>
    [Id(3)]
    public bool DryRun { get; init; }
}

/// <summary>What some rows did to the log, or would do.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.ImportTally")]
internal sealed record ImportTally
{
    [Id(0)]
    public int Accepted { get; init; }

    [Id(1)]
    public int Duplicates { get; init; }

    /// <summary>Earlier events that were taken back.</summary>
    [Id(2)]
    public int Replaced { get; init; }

    /// <summary>Duplicates by their ids, which say something else than the event that stands.</summary>
    [Id(3)]
    public int Differing { get; init; }

    /// <summary>Events that were added beside an earlier one that they may be meant to correct.</summary>
    [Id(4)]
    public int Beside { get; init; }

    /// <summary>Earlier events of rows that are now left out, on which the user has not decided.</summary>
    [Id(5)]
    public int LeftOut { get; init; }

    [Id(6)]
    public long Sequence { get; init; }

    public ImportTally And(ImportTally later) =>
        new()
        {
            Accepted = Accepted + later.Accepted,
            Duplicates = Duplicates + later.Duplicates,
            Replaced = Replaced + later.Replaced,
            Differing = Differing + later.Differing,
            Beside = Beside + later.Beside,
            LeftOut = LeftOut + later.LeftOut,
            Sequence = later.Sequence,
        };
}
