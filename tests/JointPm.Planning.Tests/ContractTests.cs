using JointPm.Models.Inputs;
using JointPm.Planning.Simulation;

namespace JointPm.Planning.Tests;

/// <summary>Lease terms on the small plant, whose one shift a week makes each figure a matter of arithmetic.</summary>
public class ContractTests
{
    private const string NoWear = "machineTypes: [{id: press, failure: {repairCost: 0}, pm: {maxHours: null}}]";

    [Theory]
    [InlineData("fee: 20, feePer: day", 140)]
    [InlineData("fee: 140, feePer: week", 140)]
    [InlineData("fee: 608.75, feePer: month", 140)]
    [InlineData("fee: 7305, feePer: year", 140)]
    [InlineData("fee: 90", 90)]
    public void A_machines_own_fee_is_turned_into_one_for_the_period(string lease, double weekly) =>
        Assert.Equal(4 * weekly, Plan($"machines: [{{id: A, status: leased, lease: {{{lease}}}}}]").Cost.Lease, 1e-9);

    [Fact]
    public void A_fee_of_its_own_is_a_whole_contract_where_the_type_has_none() =>
        Assert.Equal(
            4 * 75,
            Plan(
                "{machineTypes: [{id: press, lease: null}], machines: [{id: A, status: leased, lease: {fee: 75}}]}"
            ).Cost.Lease
        );

    [Theory]
    [InlineData("0.1", 1, 100 + 20 + (0.1 * 100 * 9))]
    [InlineData("0.5", 4, 400)]
    [InlineData("null", 4, 400)]
    public void A_spare_machine_goes_back_early_only_where_that_is_cheaper(string share, int weeksOnSite, double rent)
    {
        // After a week's notice, nine committed weeks are left, six of them past the horizon.
        var plan = Plan(
            $"machines: [{{id: B, type: press, status: leased, committedPeriods: 10, "
                + $"lease: {{earlyReturnShare: {share}}}}}]",
            NoWear
        );

        Assert.Equal(weeksOnSite, plan.Machines[1].Periods.Count(period => period.OnSite));
        Assert.Equal(rent, plan.Cost.Lease, 1e-9);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 60, MemberType = typeof(Seeds))]
    public void Pins_are_refused_exactly_where_no_schedule_of_the_contract_keeps_them(int seed)
    {
        var drawn = RandomScenarios.WithContracts(1700 + seed, 1, 1, horizon: 5, shifts: 1);
        var scenario = Contracts.Over(drawn, 5 - drawn.Calendar.Horizon);
        var (machine, random) = (scenario.Machines[0], new Random(seed));
        Pin[] pins = [PinIn(random.Next(1, 3)), PinIn(random.Next(3, 6))];
        var canBeKept = Audit.AllSchedules(scenario, machine).Any(schedule => Keeps(schedule.Periods));

        var refusal = Record.Exception(() =>
            Assert.True(Keeps(Planner.Solve(scenario with { Pins = pins }).Machines[0].Periods))
        );

        Assert.Equal(canBeKept ? null : typeof(InvalidInputException), refusal?.GetType());

        Pin PinIn(int period) =>
            new()
            {
                Machine = machine.Id,
                Period = period,
                OnSite = random.Next(2) == 0,
            };

        bool Keeps(IReadOnlyList<MachinePeriod> periods) =>
            pins.All(pin => periods[pin.Period.Value - 1].OnSite == pin.OnSite);
    }

    [Fact]
    public void An_allowance_takes_the_place_of_the_included_hours_while_it_lasts()
    {
        var plan = Plan(
            "machines: [{id: A, status: leased, lease: {includedHours: 30, excessHourCost: 2}, "
                + "allowance: {hoursLeft: 110, periodsLeft: 3}}]"
        );

        Assert.Equal((4 * 100) + (2 * (120 - 110)) + (2 * (40 - 30)), plan.Cost.Lease, 1e-9);
    }

    [Theory]
    [InlineData(Policy.Joint)]
    [InlineData(Policy.Periodic)]
    [InlineData(Policy.Gravity)]
    [InlineData(Policy.Individual)]
    [InlineData(Policy.Reactive)]
    public void Every_policy_services_a_machine_by_its_date_and_meets_demand(Policy policy)
    {
        var plan = Plan("machines: [{id: A, serviceBy: 3}]", NoWear, $"planning: {{policy: {policy}}}");

        Assert.Contains(plan.Machines[0].Periods.Take(3), period => period.Pm);
        Assert.Equal(0, plan.Cost.Shortfall);
    }

    [Fact]
    public void A_visit_that_cannot_wait_names_the_date_that_forces_it()
    {
        var visit = Assert.Single(
            Plan("machines: [{id: A, serviceBy: 3}]", NoWear, "maintenance: {maxVisits: [0, 0, 1]}").Decisions
        );

        Assert.Equal("serviceBy", visit.Later.BlockedBy);
    }

    [Fact]
    public void The_look_ahead_is_costed_and_is_no_advice()
    {
        var plan = Plan(
            "{planning: {lookAhead: 16}, machines: [{id: A, serviceBy: 10}]}",
            "maintenance: {maxVisits: [0, 0, 0, 0, 1]}",
            NoWear
        );

        Assert.Equal((16, 20), (plan.LookAhead, plan.Periods.Count));
        Assert.Equal((4 * 200, 20 * 200), (plan.CostInHorizon.Production, plan.Cost.Production));
        Assert.Equal((0, 1000), (plan.CostInHorizon.Preventive, plan.Cost.Preventive));
        Assert.Empty(plan.Decisions);
    }

    [Theory]
    [InlineData("{id: B, type: press, status: available}", 2 + 3)]
    [InlineData("{id: B, type: press, status: available, lease: {minTerm: 30, leadTime: 0}}", 30)]
    [InlineData("{id: B, type: press, status: leased, lease: {notice: 9}}", 9)]
    [InlineData("{id: B, type: press, status: leased, committedPeriods: 25, lease: {earlyReturnShare: 0.5}}", 21)]
    [InlineData("{id: B, type: press, status: owned}", 0)]
    public void Auto_looks_as_far_as_the_longest_commitment(string machine, int periods) =>
        Assert.Equal(periods, Plan($"{{planning: {{lookAhead: auto}}, machines: [{machine}]}}").LookAhead);

    [Fact]
    public void A_short_peak_earns_a_long_lease_only_in_a_plan_that_is_warned_of_its_short_sight()
    {
        const string Peak = """
            machines: [{id: B, type: press, status: available, lease: {minTerm: 52, fee: 1500}}]
            warehouses: [{id: W, shortfallCost: 3, demand: {mean: [400, 400, 800, 800, 0, 0, 400]}}]
            """;

        var blind = Plan(
            Peak,
            NoWear,
            "machineTypes: [{id: press, regularHourCost: 0}]",
            "warehouses: [{id: W, shortfallCost: 4}]"
        );
        var seeing = Plan(
            Peak,
            NoWear,
            "machineTypes: [{id: press, regularHourCost: 0}]",
            "planning: {lookAhead: auto}"
        );

        Assert.Contains(blind.Machines[1].Periods, period => period.OnSite);
        Assert.Contains("planning.lookAhead", Assert.Single(blind.Warnings));
        Assert.DoesNotContain(seeing.Machines[1].Periods, period => period.OnSite);
        Assert.Empty(seeing.Warnings);
    }

    [Fact]
    public void An_order_past_the_horizon_is_advice_if_it_must_be_placed_now()
    {
        var plan = Plan(
            "{planning: {lookAhead: 6}, machines: [{id: B, type: press, status: available, lease: {leadTime: 6}}]}",
            "warehouses: [{id: W, demand: {mean: [400, 400, 400, 400, 400, 400, 800]}}]",
            NoWear
        );

        var order = Assert.Single(plan.Decisions);
        Assert.Equal((7, plan.Periods[0].Start), (order.Period, order.DecideBy));
    }

    [Fact]
    public void Economic_safety_holds_the_newsvendors_stock_and_a_lower_level_is_pointed_out()
    {
        // 39 / (39 + 1) is 97.5%, whose quantile is 1.959964.
        const string Uncertain = "warehouses: [{id: W, shortfallCost: 39, serviceLevel: 0.9, demand: {stdDev: 10}}]";

        var stated = Plan(Uncertain);
        var economic = Plan(Uncertain, "planning: {safety: economic}");

        Assert.Equal(12.81552, stated.Warehouses[0].Periods[0].SafetyStock, 1e-4);
        Assert.Contains("W 97.5% for 90%", Assert.Single(stated.Suggestions));
        Assert.Equal(19.59964, economic.Warehouses[0].Periods[0].SafetyStock, 1e-4);
        Assert.Empty(economic.Suggestions);
    }

    [Fact]
    public void A_plan_that_was_cut_short_says_how_wide_its_gap_is()
    {
        var plan = Planner.Solve(
            RandomScenarios.Make(1, machines: 4, warehouses: 2, horizon: 12, shifts: 3),
            options: null,
            new CancellationToken(canceled: true)
        );

        Assert.True(plan.Gap > 0.02);
        Assert.Contains("The gap is wide", Assert.Single(plan.Warnings));
    }

    [Theory]
    [InlineData("machineTypes: [{id: press, pm: {maxDays: 30}}]", "pm.maxDays")]
    [InlineData("machines: [{id: A, status: leased, lease: {pool: {hours: 10, periods: 2}}}]", "lease.pool")]
    public void A_files_plan_says_which_terms_of_the_twins_it_cannot_keep(string change, string key) =>
        Assert.Contains(key, Assert.Single(Plan(change).Warnings));

    [Fact]
    public void A_simulation_charges_each_pool_and_services_within_the_days()
    {
        var scenario = Changed(
            NoWear,
            "machineTypes: [{id: press, pm: {maxDays: 21}}]",
            "machines: [{id: A, status: leased, lease: {excessHourCost: 2, pool: {hours: 150, periods: 4}}}]"
        );
        var services = new List<DateTimeOffset>();
        var options = new SimulationOptions
        {
            Runs = 1,
            Periods = 12,
            Emit = e => services.AddRange(e.Type == "machine.serviced" ? [e.Time] : []),
        };

        var result = Simulator.Run(scenario, options);

        Assert.Equal((12 * 100) + (3 * 2 * (160 - 150)), result.Parts.Lease, 1e-9);
        Assert.InRange(services.Count, 4, 6);
        Assert.All(services.Zip(services.Skip(1)), pair =>
            Assert.InRange((pair.Second - pair.First).TotalDays, 1, 21.1)
        );
    }

    [Fact]
    public void A_simulation_pays_for_an_early_return()
    {
        var scenario = Changed(
            NoWear,
            "machines: [{id: B, type: press, status: leased, committedPeriods: 10, lease: {earlyReturnShare: 0.1}}]"
        );

        Assert.Equal(100 + 20 + 90, Simulator.Run(scenario, new() { Runs = 1 }).Parts.Lease, 1e-9);
    }

    [Theory]
    [InlineData("machines: [{id: A, lease: {fee: 5}}]", "machines[0].lease", "A has status: owned")]
    [InlineData(
        "machines: [{id: A, allowance: {hoursLeft: 5, periodsLeft: 1}}]",
        "machines[0].allowance",
        "A has status: owned"
    )]
    [InlineData(
        "machines: [{id: A, status: leased, lease: {pool: {hours: 9, periods: 2}}, "
            + "allowance: {hoursLeft: 5, periodsLeft: 3}}]",
        "machines[0].allowance.periodsLeft",
        "lease.pool.periods"
    )]
    [InlineData("machineTypes: [{id: press, pm: {maxDays: 5}}]", "machineTypes[0].pm.maxDays", "calendar.period")]
    [InlineData(
        "machineTypes: [{id: press, lease: {earlyReturnShare: 50}}]",
        "machineTypes[0].lease.earlyReturnShare",
        "from 0 to 1"
    )]
    [InlineData("planning: {lookAhead: 1497}", "planning.lookAhead", "from 0 to 1,496")]
    [InlineData("planning: {lookAhead: 2.5}", "planning.lookAhead", "whole number of periods or auto")]
    public void Terms_that_cannot_all_be_meant_are_refused_by_their_keys(string change, string field, string cause)
    {
        var problem = Assert.Single(Assert.Throws<InvalidInputException>(() => Changed(change)).Problems);

        Assert.Equal(field, problem.Field);
        Assert.Contains(cause, problem.Cause);
    }

    private static Scenario Changed(params string[] changes) =>
        changes.Aggregate(Small.Scenario(), (scenario, change) => scenario.With(change));

    private static Plan Plan(params string[] changes)
    {
        var scenario = Changed(changes);
        var plan = Planner.Solve(Scenario.Parse(scenario.ToJson()));
        Audit.Check(scenario, plan);
        return plan;
    }
}
