using JointPm.Models.Hedging;
using JointPm.Models.Inputs;
using JointPm.Models.Reliability;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Advice;

/// <summary>
/// Finds one machine's hedging point and service rule by the hedging model, whose day is here a running hour.
/// </summary>
internal static class HedgingAdviser
{
    // Long enough to rank the policies, and short enough for a page to wait for.
    private const double LivesInRun = 5000;
    private const int Replications = 2;

    public static MachineAdvice Advise(Workload load, TypedMachine machine)
    {
        var type = machine.Type;
        var life = type.WearAt(load.Hours(type));
        string[] assumptions =
        [
            $"It serves its share of demand alone: {load.Hours(type) * type.UnitsPerHour:N0} units a period, "
                + $"{load.Utilisation:P0} of its capacity.",
            $"Its life is Weibull({life.Shape:0.##}, {life.Scale:N0} h), "
                + "and in this model a repair renews it, unlike in the plan. pm.maxHours is not applied.",
            $"Repairs take {type.Failure.RepairHours:0.##} h on average (exponential), "
                + $"and services exactly {type.Pm.Hours:0.##} h.",
        ];
        if (load.Utilisation >= 1)
        {
            return NoAnswer("demand is above the capacity of the machines on site");
        }

        try
        {
            var result = new HedgingModel(ParametersOf(load, type, life)).Solve();
            var policies = result.Policies.Select(best => new PolicyAdvice(
                best.Policy,
                best.Stock,
                best.Interval,
                best.SkipAge,
                best.Cost * type.FullLoadHours
            ));
            return new MachineAdvice(
                machine.Id,
                result.Best,
                result.Policies[(int)result.Best].Stock,
                [.. policies],
                assumptions
            );
        }
        catch (InvalidInputException refusal)
        {
            // What follows the semicolon is a fix in the model's own keys, which a scenario does not have.
            return NoAnswer(refusal.Message.Split(';')[0]);
        }

        MachineAdvice NoAnswer(string why) => new(machine.Id, Best: null, HedgingPoint: null, [], assumptions, why);
    }

    private static HedgingParameters ParametersOf(Workload load, MachineType type, Weibull life) =>
        new()
        {
            Capacity = type.UnitsPerHour,
            Demand = type.UnitsPerHour * load.Hours(type) / type.FullLoadHours,
            RepairCost = type.Failure.RepairCost,
            ServiceCost = load.ServiceCost(type),
            HoldingCost = ModelRange.Positive(load.Scenario.Store.HoldingCost / type.FullLoadHours),
            BacklogCost = load.ShortfallCost / type.FullLoadHours,
            LifeDays = TimeLaw.Weibull(life.Shape, life.Scale),
            RepairDays = TimeLaw.Exponential(type.Failure.RepairHours),
            ServiceDays = TimeLaw.Constant(type.Pm.Hours),
            Days = LivesInRun * life.Mean,
            Replications = Replications,
        };
}
