using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Imports;

/// <summary>
/// How a file is understood, and what importing it would do. It holds as much as could be worked out.
/// </summary>
internal sealed record ImportPreview
{
    /// <summary>In sentences, with the warnings.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>All of a workbook's.</summary>
    public IReadOnlyList<string> Sheets { get; init; } = [];

    public IReadOnlyList<ColumnPreview> Columns { get; init; } = [];

    /// <summary>What a mapping can read a column as.</summary>
    public IReadOnlyList<string> Fields { get; init; } = [];

    /// <summary>What it can read a word as.</summary>
    public IReadOnlyList<string> Types { get; init; } = [];

    /// <summary>The words in the column of types.</summary>
    public IReadOnlyList<WordPreview> Words { get; init; } = [];

    /// <summary>The first events.</summary>
    public IReadOnlyList<EventPreview> Rows { get; init; } = [];

    /// <summary>The events of each type.</summary>
    public IReadOnlyDictionary<string, int> Counts { get; init; } = new Dictionary<string, int>();

    public IReadOnlyList<SubjectTotal> Totals { get; init; } = [];

    public DateTimeOffset? First { get; init; }

    public DateTimeOffset? Last { get; init; }

    public int BadRows { get; init; }

    /// <summary>Those that the mapping leaves out.</summary>
    public int LeftOutRows { get; init; }

    /// <summary>Of bad rows, or of the file as a whole. While there are any, it would be refused.</summary>
    public IReadOnlyList<InputProblem> Problems { get; init; } = [];

    /// <summary>What the good rows would do to the log. Null if the file cannot be read yet.</summary>
    public ImportTally? Effect { get; init; }

    /// <summary>The mapping as given and understood, with guesses for what is missing. Null for JSON.</summary>
    public TableMapping? Mapping { get; init; }
}

/// <param name="Number">From 1.</param>
/// <param name="Key">What a mapping calls it by.</param>
/// <param name="Fields">Those that it is read as. None if it is not used.</param>
/// <param name="Note">The unit or zone that its heading gives.</param>
/// <param name="Values">The first few that differ.</param>
internal sealed record ColumnPreview(
    int Number,
    string Heading,
    string Key,
    string[] Fields,
    string? Note,
    string[] Values
);

/// <param name="Types">Null if the word is not known, and empty if it stands for no event.</param>
internal sealed record WordPreview(string Word, int Rows, string[]? Types);

internal sealed record EventPreview(int? Line, DateTimeOffset Time, string Type, string Subject, JsonElement Data);

/// <summary>One subject's events of one type, and the sums of their amounts.</summary>
internal sealed record SubjectTotal(
    string Subject,
    string Type,
    int Events,
    double? Hours,
    double? Units,
    double? Cost
);
