using JointPm.Models.Inputs;
using JointPm.Planning.WhatIfs;

namespace JointPm.Planning.Tests;

public class WhatIfTests
{
    private static readonly Scenario Leased = Small.Scenario(horizon: 6).With("machines: [{id: A, status: leased}]");

    [Fact]
    public void A_lower_fee_saves_just_that_and_changes_no_decision()
    {
        var report = Ask(Leased, "machineTypes: [{id: press, lease: {fee: 70}}]");

        Assert.Equal(6 * 30, report.Saving.Expected, 1e-6);
        Assert.InRange(6 * 30, report.Saving.Low - 1e-6, report.Saving.High + 1e-6);
        Assert.Empty(report.Differences);
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 12, MemberType = typeof(Seeds))]
    public void The_range_holds_the_difference_of_the_two_exact_optima(int seed)
    {
        const string Change = "{maintenance: {visitCost: 3}, warehouses: [{id: W0, demand: {mean: 35}}]}";
        var basis = RandomScenarios.WithContracts(2500 + seed, machines: 2, warehouses: 1, horizon: 4, shifts: 2);

        var saving = Ask(basis, Change).Saving;

        Assert.InRange(OptimumOf(basis) - OptimumOf(basis.With(Change)), saving.Low - 1e-3, saving.High + 1e-3);
        Assert.InRange(saving.Expected, saving.Low - 1e-6, saving.High + 1e-6);
    }

    [Fact]
    public void Growth_shows_the_lease_that_it_needs_and_both_sides_see_equally_far()
    {
        const string Change = """
            machines: [{id: B, type: press, status: available, lease: {minTerm: 10}}]
            warehouses: [{id: W, demand: {mean: [400, 400, 400, 800]}}]
            """;

        var report = Ask(
            Leased.With(
                "{planning: {lookAhead: auto}, "
                    + "machineTypes: [{id: press, failure: {repairCost: 0}, pm: {maxHours: null}}]}"
            ),
            Change
        );

        Assert.Equal((12, 18), (report.LookAhead, report.Periods));
        Assert.Equal(18 * 200, report.Base.Cost.Production);
        Assert.Contains(report.Differences, difference => difference.Message == "B comes on 2027-01-25, which is new.");
        Assert.True(report.Saving.High < 0);
    }

    [Theory]
    [InlineData("machines: [{id: A, status: owned}]", "price of buying")]
    [InlineData("machines: [{id: B, type: press, status: owned}, {id: A, remove: true}]", "no cost of returning")]
    public void What_a_change_gets_for_nothing_is_pointed_out(string change, string words) =>
        Assert.Contains(Ask(Leased, change).Warnings, warning => warning.Contains(words));

    [Theory]
    [InlineData("calendar: {horizon: 9}", "calendar.horizon")]
    [InlineData("{name: Offer}", "change")]
    [InlineData("{name: Offer, change: 7}", "change")]
    [InlineData("{change: {}, store: {stock: 1}}", "store")]
    [InlineData("{name: [a], change: {}}", "name")]
    [InlineData("{change: {machines: [{id: Z, ageHours: 1}]}}", "machines[0].id")]
    public void A_question_that_has_no_fair_answer_is_refused_at_its_key(string text, string field) =>
        Assert.Equal(
            field,
            Assert.Single(Assert.Throws<InvalidInputException>(() => Ask(Leased, text)).Problems).Field
        );

    private static double OptimumOf(Scenario scenario)
    {
        using var milp = new DirectMilp(scenario, "SCIP").AsPaths();
        return milp.Solve(TimeSpan.FromMinutes(5)).Cost.Value;
    }

    private static WhatIfReport Ask(Scenario basis, string change)
    {
        var both = WhatIf.Aligned([basis, new Question(change).ApplyTo(basis, ScenarioChecks.CheckForPlanning)]);
        return new WhatIf(both[0], new(), CancellationToken.None).Answer(new("1", null, WhatIfStatus.Running), both[1]);
    }
}
