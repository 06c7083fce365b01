using JointPm.Models.Inputs;
using JointPm.Models.Reliability;
using JointPm.Models.Tooling;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Advice;

/// <summary>Finds when to replace a type of tool, by the mold-replacement model.</summary>
internal static class ToolingAdviser
{
    public static ToolAdvice Advise(Workload load, ToolType tool)
    {
        var anyUser = load.Scenario.MachineTypes.First(tool.IsUsedBy);
        var users = load.Machines.Select(typed => typed.Type).Where(tool.IsUsedBy).DefaultIfEmpty(anyUser).ToList();
        var parameters = ParametersOf(load, tool, users);
        var (best, timing) = Solve(parameters);
        var replaceAfter = best.RunToFailure ? (double?)null : Math.Max(1, Math.Round(best.Uses));
        string[] assumptions =
        [
            $"Each of {users.Count} machines holds one, and uses it {parameters.Demand:N0} times a period. "
                + $"Its life is Weibull({tool.Life.Shape:0.##}, {tool.Life.ScaleUses:N0} uses).",
            timing,
        ];
        return new ToolAdvice(tool.Id, replaceAfter, best.FailureShare, best.MoldsPerPeriod * users.Count, assumptions);
    }

    private static ToolingParameters ParametersOf(Workload load, ToolType tool, List<MachineType> users)
    {
        var hoursPerPeriod = users.Average(type => type.FullLoadHours);
        var usesPerHour = users.Average(type => type.UnitsPerHour) / tool.UnitsPerUse;
        return new ToolingParameters
        {
            MoldCost = tool.Cost,
            PreventiveCost = tool.PreventiveCost,
            FailureCost = tool.FailureCost,
            HoldingCost = ModelRange.Positive(load.Scenario.Store.HoldingCost * tool.UnitsPerUse),
            ShortageCost = ModelRange.Positive(load.ShortfallCost * tool.UnitsPerUse),
            Capacity = ModelRange.Positive(usesPerHour * hoursPerPeriod),
            Demand = ModelRange.Positive(usesPerHour * hoursPerPeriod * load.Load),
            PreventivePeriods = ModelRange.Duration(tool.PreventiveHours / hoursPerPeriod),
            FailurePeriods = ModelRange.Duration(tool.FailureHours / hoursPerPeriod),
            Life = TimeLaw.Weibull(tool.Life.Shape, tool.Life.ScaleUses),
        };
    }

    /// <summary>The result, and what it assumed of the time that a replacement takes.</summary>
    private static (ToolingResult Best, string Timing) Solve(ToolingParameters parameters)
    {
        try
        {
            return (
                new ToolingModel(parameters).Solve(),
                "While one is replaced, demand is met from the stock that it built, "
                    + "or lost at the warehouses' shortfall cost."
            );
        }
        catch (InvalidInputException)
        {
            var atOnce = parameters with { PreventivePeriods = 0, FailurePeriods = 0 };
            return (
                new ToolingModel(atOnce).Solve(),
                "The time to replace one is left out, because a unit's shortfall cost is below its tool wear."
            );
        }
    }
}
