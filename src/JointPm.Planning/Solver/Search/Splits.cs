using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;
using static JointPm.Planning.Solver.SolverTuning.Branching;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// Ways to split some plans into two parts, neither of which holds the master's current mix. Each gives null where the
/// mix is whole in its respect.
/// </summary>
/// <param name="slack">A mix that gains less money than this by being a mix is not worth splitting.</param>
internal sealed class Splits(Instance instance, Master master, double slack)
{
    public Restrictions[]? OnVisits(Restrictions rules)
    {
        var period = instance.Periods.MaxBy(k => Doubt(VisitsIn(k)));
        var visits = VisitsIn(period);
        if (Doubt(visits) < LeastVisitDoubt)
        {
            return null;
        }

        var below = (int)visits;
        return
        [
            rules.WithVisits(period, least: 0, most: below),
            rules.WithVisits(period, least: below + 1, most: int.MaxValue),
        ];

        double VisitsIn(int k) => Math.Clamp(master.MeanVisits(k), rules.LeastVisits[k], rules.MostVisits[k]);

        static double Doubt(double visits) => Math.Min(visits % 1, 1 - (visits % 1));
    }

    /// <summary>On the lease, service or number of shifts that the mix is most torn about.</summary>
    public Restrictions[]? OnMachine(Restrictions rules)
    {
        var questions =
            from m in Enumerable.Range(0, instance.Machines.Length)
            let mix = master.MixOfMachine(m, rules)
            where mix.Count > 1
            from k in instance.Periods
            from question in QuestionsAbout(m, k, mix)
            select question;
        if (questions.MaxBy(question => question.Score) is not { Score: >= Tolerances.Mix.Whole } best)
        {
            return null;
        }

        return [rules.With(best.Machine, best.Period, best.Yes), rules.With(best.Machine, best.Period, best.No)];
    }

    /// <summary>
    /// A mix of shipments can fill vehicles that no one set of them does. This cuts through the widest.
    /// </summary>
    public Restrictions[]? OnShipments(Restrictions rules)
    {
        var cuts = Enumerable.Range(0, instance.Warehouses.Length).SelectMany(w => CutsThrough(w, rules));
        if (cuts.MaxBy(cut => cut.Score) is not { Score: >= Tolerances.Mix.Spread } best)
        {
            return null;
        }

        var corridor = rules.Corridors[best.Warehouse]
            ?? new Corridor(new double[instance.Horizon], instance.MostSupply);
        return Array.ConvertAll(corridor.Split(best.Period, best.Total), part => rules.With(best.Warehouse, part));
    }

    private static Question[] QuestionsAbout(int m, int k, List<Weighted<Schedule>> mix)
    {
        var shifts = (short)mix.Mean(schedule => schedule.Steps[k].Shifts);
        var fewer = StepRule.Free with { MostShifts = shifts };
        var more = StepRule.Free with { LeastShifts = (short)(shifts + 1) };
        return
        [
            Ask(WeightOfLease, StepRule.OnSite, StepRule.Away),
            Ask(WeightOfService, StepRule.Serviced, StepRule.NoService),
            Ask(1, fewer, more),
        ];

        Question Ask(double weight, StepRule yes, StepRule no) =>
            new(m, k, yes, no, weight * Math.Min(Share(yes), Share(no)));

        double Share(StepRule rule) => mix.WeightWhere(schedule => rule.Allows(schedule.Steps[k]));
    }

    /// <summary>
    /// A cut at the mean total of each period, scored by how far the mix spreads there and what it gains.
    /// </summary>
    private IEnumerable<Cut> CutsThrough(int w, Restrictions rules)
    {
        var mix = master.MixOfWarehouse(w).FindAll(part => rules.Allows(w, part.Choice));
        if (mix.Count < 2)
        {
            yield break;
        }

        var mean = mix.MeanUnits(instance.Horizon);
        var gain = instance.Warehouses[w].Evaluate(mean).Cost - mix.Mean(sent => sent.Cost);
        if (gain <= slack)
        {
            yield break;
        }

        var totals = new double[mix.Count];
        var meanTotal = 0.0;
        for (var k = 0; k < instance.Horizon; k++)
        {
            meanTotal += mean[k];
            var spread = 0.0;
            foreach (var (i, part) in mix.Index())
            {
                totals[i] += part.Choice.Units[k];
                spread += part.Weight * Math.Abs(totals[i] - meanTotal);
            }

            yield return new Cut(w, k, meanTotal, gain * spread);
        }
    }

    private sealed record Question(int Machine, int Period, StepRule Yes, StepRule No, double Score);

    private sealed record Cut(int Warehouse, int Period, double Total, double Score);
}
