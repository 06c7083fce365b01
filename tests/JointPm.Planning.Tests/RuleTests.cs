using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Tests;

/// <summary>The rules against the independent <see cref="Audit"/>, and the solver's tables against the rules.</summary>
public class RuleTests
{
    private const int Horizon = 4;

    [Theory, MemberData(nameof(Seeds.UpTo), 80, MemberType = typeof(Seeds))]
    public void Rules_tables_and_audit_agree_on_every_schedule(int seed)
    {
        var scenario =
            seed % 2 == 0
                ? RandomScenarios.Make(700 + seed, machines: 1, warehouses: 0, Horizon, shifts: 2)
                : RandomScenarios.WithContracts(700 + seed, machines: 1, warehouses: 0, Horizon, shifts: 2).Extended();
        var instance = new Instance(scenario);
        var model = instance.Machines[0];
        var allowed = 0;
        foreach (var steps in AllSteps())
        {
            var periods = model.ToPeriods(steps);
            var audited = Audit.Machine(scenario, scenario.Machines[0], periods);
            Assert.Equal(audited is null, PlanRules.OfMachine(scenario.Calendar, model.Typed, periods).Any());
            if (audited is not var (cost, output))
            {
                continue;
            }

            var passages = Transition.Through(model.Typed, periods).ToList();
            var ofRules = passages.Select(
                (passage, k) => passage.MovingCost + passage.RunningCost(passage.Machine.HoursIn(scenario.Calendar, k))
            );
            var ofTables = model.Evaluate(steps);
            Assert.Equal(cost, ofRules.Sum(part => part.Total), 1e-8);
            Assert.Equal(cost, ofTables.Cost, 1e-8);
            Assert.Equal(output, passages.Select(passage => passage.Output), Close);
            Assert.Equal(output, ofTables.Output, Close);
            allowed++;
        }

        Assert.NotEqual(0, allowed);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 10, MemberType = typeof(Seeds))]
    public void The_shipping_tables_price_stock_as_the_objective_does(int seed)
    {
        var scenario = RandomScenarios.Make(800 + seed, machines: 3, warehouses: 1, Horizon, shifts: 2);
        var model = new WarehouseModel(scenario.Warehouses[0], scenario);

        for (var k = 0; k < Horizon; k++)
        {
            for (var stock = -60; stock <= 60; stock += 5)
            {
                var expected = Objective.OfStock(model.Warehouse, stock, model.Safe[k] - model.Empty[k]).Total;
                Assert.Equal(expected, model.CostOfStock(k, model.Empty[k] + stock), 1e-9);
            }
        }
    }

    [Theory]
    [InlineData("2027-02-27", 0)]
    [InlineData("2027-02-28", 1)]
    [InlineData("2027-03-30", 1)]
    [InlineData("2027-03-31", 2)]
    [InlineData("2027-01-30", -1)]
    public void Months_from_the_31st_begin_on_a_short_months_last_day(string date, int period)
    {
        var grid = new PeriodGrid(new(2027, 1, 31), PeriodLength.Month, "UTC");

        Assert.Equal(period, grid.PeriodOf(DateOnly.Parse(date, null)));
    }

    private static bool Close(double a, double b) => Math.Abs(a - b) < 1e-8;

    /// <summary>Lawful or not, and with up to one shift more than a period holds.</summary>
    private static IEnumerable<Step[]> AllSteps()
    {
        short[] shifts = [0, 1, 2, 3];
        Step[] choices = [Step.Away, .. shifts.Select(Step.Running), .. shifts.Select(Step.Serviced)];
        var schedules = choices.Select(first => new[] { first });
        for (var k = 1; k < Horizon; k++)
        {
            schedules = schedules.SelectMany(start => choices.Select(choice => (Step[])[.. start, choice]));
        }

        return schedules;
    }
}
