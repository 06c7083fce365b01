namespace JointPm.Models.Reliability;

/// <summary>What the data say with no law assumed, to hold a fit against.</summary>
public static class EmpiricalCurves
{
    /// <summary>Kaplan and Meier's share surviving each failure age. A unit is at risk from its entry.</summary>
    public static IReadOnlyList<(double Age, double Survival)> KaplanMeier(IReadOnlyList<Life> lives)
    {
        var failures = lives.Where(life => life.Failed).Select(life => life.Age);
        var hazards = Hazards(failures, [.. lives.Select(life => (life.Entry, life.Age))]);
        return [.. Running(hazards, 1, (survival, hazard) => survival * (1 - Math.Min(1, hazard)))];
    }

    /// <summary>Nelson's mean cumulative function: the failures per machine by each failure age.</summary>
    public static IReadOnlyList<(double Age, double Failures)> MeanCumulative(IReadOnlyList<RepairHistory> machines)
    {
        var failures = machines.SelectMany(machine => machine.FailureAges);
        var hazards = Hazards(failures, [.. machines.Select(machine => (0.0, machine.End))]);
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
        IEnumerable<double> failures,
        (double From, double To)[] spans
    )
    {
        var entries = spans.Select(span => span.From).Order().ToArray();
        var exits = spans.Select(span => span.To).Order().ToArray();
        var entered = 0;
        var left = 0;
        foreach (var (age, count) in failures.CountBy(age => age).OrderBy(tie => tie.Key))
        {
            while (entered < entries.Length && entries[entered] < age)
            {
                entered++;
            }

            while (left < exits.Length && exits[left] < age)
            {
                left++;
            }

            yield return (age, (double)count / Math.Max(count, entered - left));
        }
    }
}
