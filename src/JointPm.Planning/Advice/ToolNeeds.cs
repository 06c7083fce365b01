using JointPm.Models.Numerics;
using JointPm.Models.Reliability;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace JointPm.Planning.Advice;

/// <summary>How many new tools a plan's output calls for, by a seeded simulation of their renewals.</summary>
internal sealed class ToolNeeds
{
    // Keeps the simulation to a small part of a plan's time.
    private const double MostDraws = 2e6;
    private const double ToolPeriodsPerDraw = 8;

    // More paths would not move a whole number of tools, and fewer cannot place a service level.
    private const int MostPaths = 2000;
    private const int LeastPaths = 100;

    private readonly ToolType _type;
    private readonly Weibull _life;
    private readonly double _limit;

    private ToolNeeds(ToolType type, double? replaceAfter)
    {
        _type = type;
        _life = new Weibull(type.Life.Shape, type.Life.ScaleUses);
        _limit = replaceAfter ?? double.PositiveInfinity;
    }

    public static List<ToolPlan> Of(Scenario scenario, Plan plan) =>
        [.. scenario.ToolTypes.Select(type => Of(scenario, plan, type))];

    private static ToolPlan Of(Scenario scenario, Plan plan, ToolType type)
    {
        var users = scenario
            .TypedMachines()
            .Zip(plan.Machines)
            .Where(pair => type.IsUsedBy(pair.First.Type))
            .Select(pair => pair.Second.Periods)
            .ToList();
        var periods = Enumerable.Range(0, plan.Periods.Count);
        var uses = periods.Select(k => users.Sum(user => user[k].Output) / type.UnitsPerUse).ToArray();

        // The listed tools share the work evenly. With none listed, each machine that runs starts with a new one.
        var mounted = scenario.Tools.Where(tool => tool.Type == type.Id).Select(tool => tool.Uses).ToArray();
        if (mounted.Length == 0)
        {
            var mostRunning = periods.Max(k => users.Count(user => user[k].Hours > 0));
            mounted = new double[Math.Max(1, mostRunning)];
        }

        var replaceAfter = Adviser.ReplaceAfter(scenario, type);
        return new ToolPlan(type.Id, replaceAfter, new ToolNeeds(type, replaceAfter).Renewals(mounted, uses));
    }

    /// <param name="mounted">The present uses of each tool.</param>
    /// <param name="uses">Of them all, by period.</param>
    private ToolPeriod[] Renewals(double[] mounted, double[] uses)
    {
        var drawsPerPath =
            (uses.Sum() / _life.MeanLifeUpTo(_limit)) + (mounted.Length * uses.Length / ToolPeriodsPerDraw);
        var paths = (int)Math.Min(MostPaths, MostDraws / drawsPerPath);
        if (paths < LeastPaths)
        {
            return Array.ConvertAll(uses, InTheLongRun);
        }

        var rankOfEnough = (int)Math.Ceiling(_type.ServiceLevel * paths) - 1;
        var counts = Simulate(mounted, uses, paths);
        return
        [
            .. uses.Zip(counts, (used, ofPaths) =>
                new ToolPeriod(used, ofPaths.Average(), ofPaths.Order().ElementAt(rankOfEnough))
            ),
        ];
    }

    /// <summary>
    /// So many renewals have forgotten their start. A Poisson spread is on the safe side for what wears.
    /// </summary>
    private ToolPeriod InTheLongRun(double used)
    {
        var mean = used / _life.MeanLifeUpTo(_limit);
        var enough = Math.Ceiling(mean + (Normal.InvCDF(0, 1, _type.ServiceLevel) * Math.Sqrt(mean)));
        return new ToolPeriod(used, mean, (int)Math.Clamp(enough, 0, int.MaxValue));
    }

    /// <summary>The replacements by period and path.</summary>
    private int[][] Simulate(double[] mounted, double[] uses, int paths)
    {
        var random = new RandomStream(RandomStream.KeyOf(_type.Id));
        var counts = Array.ConvertAll(uses, _ => new int[paths]);
        for (var path = 0; path < paths; path++)
        {
            foreach (var age in mounted)
            {
                var usesLeft = Math.Max(0, DrawLife(_life.CumulativeHazard(age)) - age);
                for (var k = 0; k < uses.Length; k++)
                {
                    usesLeft -= uses[k] / mounted.Length;
                    while (usesLeft < 0)
                    {
                        usesLeft += DrawLife(hazardSurvived: 0);
                        counts[k][path]++;
                    }
                }
            }
        }

        return counts;

        double DrawLife(double hazardSurvived) =>
            Math.Min(_limit, _life.AgeAtCumulativeHazard(hazardSurvived + random.NextExponential()));
    }
}
