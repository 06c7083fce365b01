using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Questionnaire;

namespace JointPm.Planning.Tests;

public class QuestionnaireTests
{
    private const string Few = """
        name: North works
        timeZone: Pacific/Auckland
        machineTypes:
          - {id: Press, hourCost: 40, weeksBetweenBreakdowns: 10, repairCost: 3000, serviceCost: 450, monthlyRent: 6000}
        machines:
          - {id: P1, status: owned, weeksSinceService: 5}
          - {id: P2, status: leased, leaseMonthsLeft: 12}
          - {id: P3, status: available}
        products:
          - {id: Crate, price: 5.2, unitsPerHour: 50, stock: 900}
        warehouses:
          - {id: North, daysOnRoad: 5}
        sales:
          - {weekly: [6000, 7000], stock: 4000}
        """;

    // A Sunday in UTC, and Monday the 11th in Auckland.
    private static readonly DateTimeOffset Now = new(2027, 1, 10, 20, 0, 0, TimeSpan.Zero);

    [Fact]
    public void Months_days_and_prices_become_the_figures_of_a_weekly_scenario()
    {
        var scenario = ScenarioOf(Few);
        var (type, depot) = (scenario.MachineTypes[0], scenario.Warehouses[0]);

        Assert.Equal((new DateOnly(2027, 1, 11), 5 * 16), (scenario.Calendar.Start, type.RegularHours));
        Assert.Equal((6000, FeePeriod.Month, 13), (type.Lease.Fee, type.Lease.FeePer, type.Lease.MinTerm));
        Assert.Equal((5 * 80, 52), (scenario.Machines[0].AgeHours, scenario.Machines[1].CommittedPeriods));
        Assert.Equal((1, 900, 4000), (depot.LeadTime, scenario.Store.Stock, depot.Stock));
        Assert.Equal([1200, 1400], depot.Demand.StdDev);
        Assert.Equal(5.2 / 5, depot.HoldingCost * 365.25 / 7, tolerance: 0.001);
        Audit.Check(scenario, Planner.Solve(scenario with { Planning = scenario.Planning with { Effort = 0 } }));
    }

    [Theory]
    [InlineData(10, 6), InlineData(0.5, 1), InlineData(104, 3)]
    public void Serviced_as_today_a_machine_breaks_down_as_often_as_was_said(double weeks, double months)
    {
        var answers = Few.Replace("Breakdowns: 10", $"Breakdowns: {weeks}, monthsBetweenServices: {months}");
        var law = ScenarioOf(answers).MachineTypes[0].Failure;

        var weeksBetweenServices = months * 365.25 / 12 / 7;
        var breakdowns = Math.Pow(80 * weeksBetweenServices / law.ScaleHours, law.Shape);
        Assert.Equal(1, weeksBetweenServices / breakdowns / weeks, tolerance: 0.002);
    }

    [Fact]
    public void A_product_may_have_its_own_speed_on_one_kind_of_machine()
    {
        var scenario = ScenarioOf(
            Few.Replace(
                    "machines:",
                    "  - {id: Old, hourCost: 9, weeksBetweenBreakdowns: 4, repairCost: 9, serviceCost: 9}\nmachines:"
                )
                .Replace("status:", "type: Press, status:")
                .Replace(
                    "warehouses:",
                    "  - {id: Crate, price: 5.2, unitsPerHour: 30, type: Old}\n"
                        + "  - {id: Lid, price: 1, unitsPerHour: 200, type: Press, setupHours: 2}\nwarehouses:"
                )
                .Replace("- {weekly:", "- {product: Lid, weekly: 10, stock: 3}\n  - {product: Crate, weekly:")
        );

        Assert.Equal(
            ["Press Crate 50", "Press Lid 200", "Old Crate 30"],
            scenario.MachineTypes.SelectMany(
                type => type.Makes,
                (type, own) => $"{type.Id} {own.Product} {own.UnitsPerHour}"
            )
        );
        Assert.Equal(
            ["Lid 3 1", "Crate 4000 5.2"],
            scenario.Lines().Select(own => $"{own.Product} {own.Stock} {own.ShortfallCost}")
        );
        Assert.Equal([900, 0], scenario.Stores().Select(store => store.Stock));
    }

    [Theory]
    [InlineData(", monthlyRent: 6000", "", "machineTypes[0].monthlyRent", "since P2 is not owned")]
    [InlineData("id: P3", "id: P1", "machines[2].id", "an earlier row")]
    [InlineData("id: P3", "id: P3, type: Pres", "machines[2].type", "did you mean 'Press'")]
    [InlineData("id: North,", "id: store,", "warehouses[0].id", "own store")]
    [InlineData("Pacific/Auckland", "Auckland", "timeZone", "time zone")]
    [InlineData("name:", "days: sometimes\nname:", "days", "sometimes")]
    [InlineData("name:", "from: early\nname:", "from", "early")]
    [InlineData("hourCost: 40", "hourCost: 40, overtimeHours: 100", "machineTypes[0].overtimeHours", "88 at most")]
    [InlineData("sales:", "  - {id: South}\nsales:", "sales[0].warehouse", "say which warehouse")]
    [InlineData("sales:", "sales:\n  - {weekly: 1, stock: 1}", "sales[1].warehouse", "an earlier row")]
    [InlineData(
        "warehouses:",
        "  - {id: Crate, price: 6, unitsPerHour: 9, type: Press}\nwarehouses:",
        "products[1].price",
        "differs"
    )]
    public void A_problem_is_named_by_the_answer_that_has_it(string old, string wrong, string field, string cause)
    {
        var refusal = Assert.Throws<InvalidInputException>(() => ScenarioOf(Few.Replace(old, wrong)));

        Assert.Equal(field, refusal.Problems[0].Field);
        Assert.Contains(cause, refusal.Problems[0].Cause);
    }

    private static Scenario ScenarioOf(string answers) =>
        FirstScenario.Of(Document.Read<Answers>(answers, file: null, AnswerChecks.Check), Now);
}
