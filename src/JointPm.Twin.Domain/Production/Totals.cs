using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;

namespace JointPm.Twin.Domain.Production;

/// <summary>One report of hours or units, as it is believed, and the time that it covers.</summary>
internal sealed record Total(double? Hours, double? Units, double Rate, Coverage Coverage)
{
    /// <summary>The key of its product. Null in a fleet that has never listed any.</summary>
    public string? Product { get; init; }

    /// <summary>The hours that it stands for.</summary>
    public double Work => Hours is > 0 and var hours ? hours : (Units ?? 0) / Rate;
}

/// <summary>One stream of totals, such as a machine's shift reports.</summary>
/// <param name="UsualWork">The hours that one of its reports usually stands for.</param>
/// <param name="SpareHours">The time that its last report left unused, which one sent just after may fill.</param>
[GenerateSerializer, Immutable, Alias("jointpm.TotalsStream")]
internal sealed record TotalsStream(
    [property: Id(0)] Rhythm Rhythm,
    [property: Id(1)] double UsualWork,
    [property: Id(2)] double LastWork,
    [property: Id(3)] double SpareHours
)
{
    // Each report moves the usual one by this share.
    private const double Weight = 0.25;

    /// <param name="room">The hours in which its work could have been done.</param>
    public static TotalsStream After(TotalsStream? earlier, DateTimeOffset time, double work, double room)
    {
        var usual = earlier?.UsualWork ?? work;
        return new(
            Rhythm.After(earlier?.Rhythm, time),
            usual + (Weight * (work - usual)),
            work,
            Math.Max(0, room - work)
        );
    }
}

/// <summary>A total that gave only one quantity, and so may be half of a pair.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.LoneTotal")]
internal sealed record LoneTotal(
    [property: Id(0)] Quantity Quantity,
    [property: Id(1)] double Work,
    [property: Id(2)] string Source,
    [property: Id(3)] DateTimeOffset Time
)
{
    // Messages this close were sent together. Sources further apart than a month have taken over from each other.
    private const double TogetherHours = 0.1;
    private const double MostHoursApart = 35 * 24;
    private const double MostTimesApart = 1.5;

    /// <summary>Null if it gives both.</summary>
    public static LoneTotal? Of(MachineProduced e, double rate) =>
        e switch
        {
            { Hours: { } hours, Units: null } => new(Quantity.Hours, hours, e.Envelope.Source, e.Time),
            { Hours: null, Units: { } units } => new(Quantity.Units, units / rate, e.Envelope.Source, e.Time),
            _ => null,
        };

    /// <summary>
    /// Hours and units are one production if two sources send them, or one sends them together, or they agree and leave
    /// no time to have been run one after the other.
    /// </summary>
    public bool PairsWith(LoneTotal earlier)
    {
        var apart = (Time - earlier.Time).TotalHours;
        var agree = Work <= MostTimesApart * earlier.Work && earlier.Work <= MostTimesApart * Work;
        return Quantity != earlier.Quantity
            && (Source == earlier.Source ? apart <= TogetherHours || (agree && apart < Work) : apart <= MostHoursApart);
    }
}

/// <summary>What is remembered of a machine's totals, to judge the next one by.</summary>
/// <param name="Second">Where hours and units come apart, the stream that began later.</param>
/// <param name="Lone">
/// The last total that gave only one quantity. Once there are two streams, the second's first.
/// </param>
[GenerateSerializer, Immutable, Alias("jointpm.Totals")]
internal sealed record Totals(
    [property: Id(0)] TotalsStream First,
    [property: Id(1)] TotalsStream? Second,
    [property: Id(2)] LoneTotal? Lone,
    [property: Id(3)] bool GivesHours,
    [property: Id(4)] bool GivesUnits
)
{
    /// <summary>Weighs a report that has hours or units.</summary>
    public static (Totals Totals, Total? Total, Note? Note) Weigh(
        Ledger ledger,
        MachineProduced e,
        Workplace workplace,
        double rate
    )
    {
        var totals = ledger.Totals;
        var lone = LoneTotal.Of(e, rate);
        var isSecond = lone is not null && totals is not null && totals.IsOfSecond(lone);
        var stream = isSecond ? totals!.Second : totals?.First;
        var from = workplace.Periods.StartOf(e.From, e);

        var check = new TotalCheck(
            e,
            stream,
            from ?? (stream is null ? ledger.Began : null),
            rate,
            workplace.PeriodHours
        );
        var (hours, units, note) = check.Believed();
        var work = hours is > 0 ? hours.Value : (units ?? 0) / rate;
        var placing = new Placing(e.Time, work, workplace);
        var lastReport = stream?.Rhythm.Last ?? ledger.Began;
        var coverage = stream switch
        {
            _ when from is { } start && e.AfterSilence is true => placing.AfterSilence(start, lastReport),
            _ when from is { } start => placing.From(start, lastReport),
            null when isSecond => placing.Beside(totals!.First, ledger.Began),
            null => placing.First(ledger.Began),
            _ => placing.After(stream),
        };

        var after = TotalsStream.After(stream, e.Time, work, check.Room);
        var remembered = new Totals(
            First: isSecond ? totals!.First : after,
            Second: isSecond ? after : totals?.Second,
            Lone: totals?.Second is null ? lone ?? totals?.Lone : totals.Lone,
            GivesHours: e.Hours is not null || totals is { GivesHours: true },
            GivesUnits: e.Units is not null || totals is { GivesUnits: true }
        );
        return (remembered, (hours ?? units) is null ? null : new Total(hours, units, rate, coverage), note);
    }

    private bool IsOfSecond(LoneTotal lone) =>
        Lone is not null && (Second is null ? lone.PairsWith(Lone) : lone.Quantity == Lone.Quantity);
}
