namespace JointPm.Models.Reliability;

/// <summary>What the data say with no law assumed, to hold a fit against.</summary>
public static class EmpiricalCurves
{
    /// <summary>Kaplan and Meier's share surviving each failure age. A unit is at risk from its entry.</summary>
    public static IReadOnlyList<(double Age, double Survival)> KaplanMeier(IReadOnlyList<Life> lives)
    {
        var survival = 1.0;
        return
        [
            .. Hazards(
                    lives.Where(life => life.Failed).Select(life => life.Age),
                    [.. lives.Select(life => (life.Entry, life.Age))]
                )
                .Select(step => (step.Age, survival *= 1 - Math.Min(1, step.Hazard))),
        ];
    }

    /// <summary>Nelson's mean cumulative function: the failures per machine by each failure age.</summary>
    public static IReadOnlyList<(double Age, double Failures)> MeanCumulative(IReadOnlyList<RepairHistory> machines)
    {
        var total = 0.0;
        return
        [
            .. Hazards(
                    machines.SelectMany(machine => machine.FailureAges),
                    [.. machines.Select(machine => (0.0, machine.End))]
                )
                .Select(step => (step.Age, total += step.Hazard)),
        ];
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
