using JointPm.Planning.Simulation;

namespace JointPm.Tests;

/// <summary>
/// Turns what happened on a simulated floor, a week at a time, into what a real plant would have sent.
/// </summary>
/// <param name="silentFrom">The first week in which the silent depot sends no sales.</param>
internal sealed class FlawedReporter(Flaws flaws, Random random, string silentDepot, int silentFrom)
{
    public const int SilentWeeks = 3;

    private const int ReceiptsForOneUnbooked = 12;
    private const int RepairsForOneUnlogged = 3;
    private const int MostAlarms = 6;

    // After the week's last shift, and before its shipments leave.
    private const double ReadingHour = 150;

    private readonly Dictionary<string, FlawedMeters> _meters = [];

    private bool UsesCounters => Has(Flaws.WeeklyCounters) || Has(Flaws.MeterSlips);

    public static FloorEvent Event(string type, string subject, DateTimeOffset time, params (string, object)[] data) =>
        new(type, subject, time, data.ToDictionary());

    /// <summary>The first readings, which set each meter's base.</summary>
    public List<FloorEvent> Open(IEnumerable<string> machines, DateTimeOffset time) =>
        [.. machines.SelectMany(machine => Install(machine, time))];

    public List<FloorEvent> Report(int week, DateTimeOffset start, IEnumerable<FloorEvent> happened)
    {
        var sent = happened.OrderBy(e => e.Time).SelectMany(e => Report(week, e)).ToList();
        if (Has(Flaws.WeeklyCounters))
        {
            sent.AddRange(_meters.Values.SelectMany(meters => meters.ReadApart(start.AddHours(ReadingHour))));
        }

        return sent;
    }

    private bool Has(Flaws flaw) => flaws.HasFlag(flaw);

    private IEnumerable<FloorEvent> Report(int week, FloorEvent e) =>
        e.Type switch
        {
            "machine.leased" => [e, .. Install(e.Subject, e.Time.AddMinutes(1))],
            "machine.returned" when _meters.Remove(e.Subject) => [e],
            "machine.produced" when UsesCounters => Count(e),
            "machine.failed" when Has(Flaws.AlarmBursts) => Enumerable
                .Range(0, random.Next(1, MostAlarms + 1))
                .Select(alarm => e with { Time = e.Time.AddSeconds(alarm) }),
            "machine.repaired" when Has(Flaws.UnloggedRepairs) && random.Next(RepairsForOneUnlogged) == 0 => [],
            "shipment.received" when Has(Flaws.UnbookedReceipts) && random.Next(ReceiptsForOneUnbooked) == 0 => [],
            "demand.recorded" when IsSilent(e.Subject, week) => [],
            _ => [e],
        };

    private bool IsSilent(string depot, int week) =>
        Has(Flaws.SilentDepot) && depot == silentDepot && week >= silentFrom && week < silentFrom + SilentWeeks;

    private FloorEvent[] Install(string machine, DateTimeOffset time)
    {
        if (!UsesCounters)
        {
            return [];
        }

        _meters[machine] = new FlawedMeters(machine, random, slips: Has(Flaws.MeterSlips));
        return _meters[machine].ReadApart(time);
    }

    private FloorEvent[] Count(FloorEvent produced)
    {
        var meters = _meters[produced.Subject];
        meters.Add((double)produced.Data["hours"], (double)produced.Data["units"]);
        return Has(Flaws.WeeklyCounters) ? [] : [meters.Read(produced.Time)];
    }
}
