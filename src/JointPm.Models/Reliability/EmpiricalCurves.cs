namespace JointPm.Models.Reliability;

/// <summary>What the data say with no law assumed, to hold a fit against.</summary>
public static class EmpiricalCurves
{
    /// <summary>Kaplan and Meier's share surviving each failure age. A unit is at risk from its entry.</summary>
    public static IReadOnlyList<(double Age, double Survival)> KaplanMeier(IReadOnlyList<Life> lives)
    {
        var failures = lives.Where(life => life.Failed).Select(life => (life.Age, life.Count));
        var hazards = Hazards(failures, [.. lives.Select(life => new Watch(life.Entry, life.Age, life.Count))]);
        return [.. Running(hazards, 1, (survival, hazard) => survival * (1 - Math.Min(1, hazard)))];
    }

    /// <summary>Nelson's mean cumulative function: the failures per machine by each failure age.</summary>
    public static IReadOnlyList<(double Age, double Failures)> MeanCumulative(IReadOnlyList<RepairHistory> machines)
    {
        var failures = machines.SelectMany(machine => machine.FailureAges).Select(age => (age, Count: 1));
        var hazards = Hazards(failures, [.. machines.Select(machine => new Watch(From: 0, machine.End))]);
        return [.. Running(hazards, 0, (total, hazard) => total + hazard)];
    }

    private static IEnumerable<(double Age, double Value)> Running(
        IEnumerable<(double Age, double Hazard)> hazards,
        double value,
        Func<double, double, double> next
    )
    {
        foreach (var (age, hazard) in hazards)
        {
            value = next(value, hazard);
            yield return (age, value);
        }
    }

    private static IEnumerable<(double Age, double Hazard)> Hazards(
        IEnumerable<(double Age, int Count)> failures,
        Watch[] watches
    )
    {
        var changes = new Queue<(double Age, int Units)>(
            watches
                .SelectMany(watch => new[] { (Age: watch.From, watch.Units), (Age: watch.To, Units: -watch.Units) })
                .OrderBy(change => change.Age)
        );
        var ties = failures.AggregateBy(failure => failure.Age, seed: 0, (count, failure) => count + failure.Count);
        var atRisk = 0;
        foreach (var (age, count) in ties.Where(tie => tie.Value > 0).OrderBy(tie => tie.Key))
        {
            while (changes.TryPeek(out var change) && change.Age < age)
            {
                atRisk += changes.Dequeue().Units;
            }

            yield return (age, (double)count / Math.Max(count, atRisk));
        }
    }
}
