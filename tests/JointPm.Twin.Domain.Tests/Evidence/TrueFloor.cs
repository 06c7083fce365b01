using JointPm.Planning.Simulation;
using static JointPm.Tests.FlawedReporter;

namespace JointPm.Twin.Domain.Tests.Evidence;

/// <summary>
/// A plant whose every hour is known, and that shares no code with the twin. Its machines run on weekdays from 06:00 to
/// 22:00, and each week it sends its depot what that sold the week before.
/// </summary>
internal sealed class TrueFloor(Random random)
{
    public const double Shape = 2.4;
    public const double ScaleHours = 260;
    public const double RepairHours = 2;
    public const double Demand = 5800;

    private const double UnitsPerHour = 10;

    private double _lastSold = Demand;

    public Dictionary<string, double> Ages { get; } = Enumerable.Range(0, 8).ToDictionary(n => $"M{n}", _ => 0.0);

    public double Stock { get; private set; } = 3000;

    public double InTransit { get; private set; } = Demand;

    public double Store { get; private set; } = 10_000;

    /// <summary>With a law that is off, and no forecast.</summary>
    public string Yaml =>
        PaperFleet
            .OnWeekdays.Replace("regularHours: 40", "regularHours: 80")
            .Replace("store: {stock: 500", $"store: {{stock: {Store}")
            .Replace("stock: 900", $"stock: {Stock}\n    inTransit: [{InTransit}]")
            .Replace("demand: {mean: 700, stdDev: 50}", "")
            .Replace("  - {id: A, type: press, status: owned, ageHours: 100}\n", "")
            .Replace(
                "  - {id: B, type: press, status: leased, committedPeriods: 2}\n",
                string.Concat(Ages.Keys.Select(id => $"  - {{id: {id}, type: press, status: owned}}\n"))
            );

    public List<FloorEvent> Run(int week)
    {
        var start = Sample.Start.AddDays(7 * week);
        var events = Ages
            .Keys.SelectMany(id => Enumerable.Range(0, 5).SelectMany(day => Work(id, start.AddDays(day))))
            .ToList();

        var sold = Math.Round(Demand * (0.9 + (0.2 * random.NextDouble())));
        events.Add(
            Event("shipment.received", "W", start.AddHours(60), ("shipment", $"S{week - 1}"), ("units", InTransit))
        );
        Stock += InTransit - sold;
        InTransit = _lastSold;
        Store -= InTransit;
        _lastSold = sold;
        events.Add(
            Event("shipment.dispatched", "W", start.AddHours(152), ("shipment", $"S{week}"), ("units", InTransit))
        );
        events.Add(Event("demand.recorded", "W", start.AddHours(154), ("units", sold)));
        return events;
    }

    private static double Wear(double age) => Math.Pow(age / ScaleHours, Shape);

    private IEnumerable<FloorEvent> Work(string id, DateTimeOffset day)
    {
        if (Ages[id] > random.Next(200, 500))
        {
            Ages[id] = 0;
            yield return Event("machine.serviced", id, day.AddHours(5));
        }

        var hours = 0.0;
        for (var hour = 6.0; hour < 22; hour++)
        {
            var fails = random.NextDouble() < Wear(Ages[id] + 1) - Wear(Ages[id]);
            var run = random.NextDouble() < 0.92 ? 1 : 0;
            if (fails)
            {
                yield return Event("machine.failed", id, day.AddHours(hour + 0.5));
                yield return Event("machine.repaired", id, day.AddHours(hour + 0.6), ("hours", RepairHours));
            }

            Ages[id] += fails ? 1 : run;
            hours += fails ? 1 : run;
        }

        Store += UnitsPerHour * hours;
        yield return Event("machine.produced", id, day.AddHours(22), ("hours", hours), ("units", UnitsPerHour * hours));
    }
}
