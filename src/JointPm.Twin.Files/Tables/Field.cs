using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Tables;

/// <summary>A field that a table may hold, and other headings that it goes by, the likeliest first.</summary>
internal sealed record Field(string Name, Measure Measure = Measure.Text, params string[] Aliases)
{
    /// <summary>The constructor takes several to a text, with bars between them.</summary>
    public string[] Aliases { get; init; } = [.. Aliases.SelectMany(list => list.Split('|'))];

    /// <summary>Gives each row's unit, where no heading can.</summary>
    public static Field UnitOfRow { get; } = new("unitOfMeasure", Measure.Text, "uom", "time unit", "duration unit");

    public static Field CurrencyOfRow { get; } = new("currency");

    /// <summary>What it may be given as a rate over. Its reader converts it.</summary>
    public Per[] Rates { get; init; } = [];

    /// <summary>Whether it may be given as a share of something else.</summary>
    public bool TakesShare { get; init; }

    /// <summary>Whether its rows are summed, where other amounts each describe their own row.</summary>
    public bool AddsUp { get; init; }

    /// <summary>Knows its values, so that its column can be found under any heading.</summary>
    public Func<string, bool>? Holds { get; init; }

    public bool IsAmount => Measure is not (Measure.Text or Measure.Time);

    public bool Suits(Unit unit)
    {
        var isOfMeasure = (Measure, unit.Measure) switch
        {
            (_, Measure.Number) => IsAmount,
            (Measure.Periods, Measure.Duration) => true,
            (_, Measure.Share) when TakesShare => true,
            _ => Measure == unit.Measure,
        };
        return isOfMeasure && (unit.Per is not { } per || Rates.Contains(per));
    }

    /// <summary>Whether something that a heading says besides its name can be about this field.</summary>
    public bool Suits(string note) =>
        Measure == Measure.Time ? ZoneNames.LooksLikeOne(note) : UnitWords.Parse(note) is { } unit && Suits(unit);
}

/// <summary>What a reader expects of a table.</summary>
/// <param name="Needed">Groups of fields, of which it must have one each.</param>
internal sealed record TableShape(IReadOnlyList<Field> Fields, params string[][] Needed)
{
    /// <summary>That of the scenario, where there is one.</summary>
    public string? Currency { get; init; }

    /// <summary>The length of the calendar's periods, for fields that are counted in them.</summary>
    public double HoursPerPeriod { get; init; } = 1;

    /// <summary>Picks the columns that each stand for a period. With some, it needs no field.</summary>
    public Func<List<Column>, List<Column>>? PeriodsAmong { get; init; }
}
