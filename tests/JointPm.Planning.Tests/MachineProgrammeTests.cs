using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;

namespace JointPm.Planning.Tests;

/// <summary>One machine's dynamic programme, against every schedule that the independent audit allows.</summary>
public class MachineProgrammeTests
{
    [Theory, MemberData(nameof(Seeds.UpTo), 40, MemberType = typeof(Seeds))]
    public void It_finds_the_cheapest_schedule_at_any_prices(int seed)
    {
        var (bound, cheapest, traced) = Solve(RandomScenarios.Make(200 + seed, 1, 0, horizon: 5, shifts: 2), seed);

        Assert.Equal(cheapest, bound, 1e-8);
        Assert.Equal(cheapest, traced, 1e-8);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 80, MemberType = typeof(Seeds))]
    public void So_it_does_with_early_returns_and_a_due_service(int seed)
    {
        var scenario = RandomScenarios.WithContracts(1200 + seed, 1, 0, horizon: 5, shifts: 2);

        var (bound, cheapest, traced) = Solve(
            scenario with
            {
                Machines = [scenario.Machines[0] with { Allowance = null }],
            },
            seed
        );

        Assert.Equal(cheapest, bound, 1e-8);
        Assert.Equal(cheapest, traced, 1e-8);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 60, MemberType = typeof(Seeds))]
    public void With_an_allowance_it_is_out_by_no_more_than_its_charge_on_a_period(int seed)
    {
        var scenario = RandomScenarios.WithContracts(1400 + seed, 1, 0, horizon: 5, shifts: 2);
        var ofPeriod = 20 * (Contracts.LeaseOf(scenario, scenario.Machines[0])?.ExcessHourCost ?? 0);

        var (bound, cheapest, traced) = Solve(scenario, seed);

        Assert.InRange(cheapest, bound - 1e-8, traced + 1e-8);
        Assert.InRange(traced - bound, -1e-8, ofPeriod + 1e-8);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 40, MemberType = typeof(Seeds))]
    public void A_long_terms_estimate_never_passes_the_cheapest_schedule(int seed)
    {
        const int Horizon = 26;
        var drawn = RandomScenarios.WithContracts(1600 + seed, 1, 0, Horizon, shifts: 2, longestTerm: 20);
        var machine = drawn.Machines[0] with
        {
            Status = seed % 3 == 0 ? MachineStatus.Leased : MachineStatus.Available,
            Allowance = null,
            Lease = drawn.Machines[0].Lease ?? new() { MinTerm = 12 },
        };
        var scenario = drawn.Extended() with { Machines = [machine] };
        var random = new Random(seed);
        var peak = random.Next(Horizon);
        double[] unit =
        [
            .. Enumerable.Range(0, Horizon).Select(k => Math.Abs(k - peak) < 6 ? 12 * random.NextDouble() : 1),
        ];
        // One machine is a shortest path, so a linear programme finds it.
        using var milp = new DirectMilp(scenario, "GLOP").AsPathsAtPrices(unit);
        var cheapest = milp.Solve(TimeSpan.FromMinutes(1)).Cost.Value;
        var instance = new Instance(scenario);
        var programme = new MachineProgramme(Horizon);

        programme.Begin(instance.Machines[0].Kind, unit, new double[Horizon]);
        var bound = programme.Solve(instance.Machines[0], instance.Rules.Machines[0]);
        var traced = programme.Trace();

        Assert.InRange(cheapest, bound - 1e-4, traced.Cost - traced.Output.Zip(unit, (a, b) => a * b).Sum() + 1e-4);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 20, MemberType = typeof(Seeds))]
    public void The_vector_sweep_equals_the_plain_one(int seed)
    {
        var type = RandomScenarios.Make(300 + seed, 1, 0, horizon: 9, shifts: 7).MachineTypes[0];
        var random = new Random(seed);
        var grid = new AgeGrid(type, firstAge: 3.5, horizon: 9);
        int[] shifts = [0, 1, 2, 4, 7];
        var costs = Array.ConvertAll(shifts, _ => Draw());
        var next = new AgeRow();
        var stored = random.Next(grid.Count + 1);
        Enumerable.Range(0, stored).Select(_ => Draw()).ToArray().CopyTo(next.Room(stored));
        next.End(stored, beyond: Draw());
        var kernel = new RunKernel(type, grid, shifts, costs, unitPrice: 4, next);
        var first = random.Next(grid.Count);
        var values = new double[grid.Count + AgeGrid.Padding];

        kernel.Sweep(
            values,
            first,
            grid.Count - first,
            7,
            escape: 150,
            new double[RunKernel.ScratchFor(grid.Count, 7)]
        );

        for (var age = first; age < grid.Count; age++)
        {
            Assert.Equal(Math.Min(150, kernel.Best(age, 7).Value), values[age], 1e-7);
        }

        double Draw() => random.Next(8) == 0 ? double.PositiveInfinity : 100 * random.NextDouble();
    }

    /// <summary>At random prices: the programme's value, the least of all schedules, and that of its own.</summary>
    private static (double Bound, double Cheapest, double Traced) Solve(Scenario stated, int seed)
    {
        var scenario = stated.Extended();
        var horizon = scenario.Calendar.Horizon;
        var random = new Random(seed);
        var unit = Draw(-1, 8);
        var service = Draw(0, 10);
        var cheapest = Audit
            .AllSchedules(scenario, scenario.Machines[0])
            .Min(schedule => Priced(schedule.Cost, schedule.Output, schedule.Periods));

        var instance = new Instance(scenario);
        var programme = new MachineProgramme(horizon);
        programme.Begin(instance.Machines[0].Kind, unit, service);
        var bound = programme.Solve(instance.Machines[0], instance.Rules.Machines[0]);
        var traced = programme.Trace();
        return (bound, cheapest, Priced(traced.Cost, traced.Output, instance.Machines[0].ToPeriods(traced.Steps)));

        double[] Draw(double low, double high) =>
            [.. Enumerable.Range(0, horizon).Select(_ => low + ((high - low) * random.NextDouble()))];

        double Priced(double cost, double[] output, MachinePeriod[] periods) =>
            cost + periods.Select((period, k) => (period.Pm ? service[k] : 0) - (unit[k] * output[k])).Sum();
    }
}
