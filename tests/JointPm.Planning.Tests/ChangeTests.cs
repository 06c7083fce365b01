using JointPm.Models.Inputs;

namespace JointPm.Planning.Tests;

/// <summary>A change is a merge patch in which lists of things with an id are merged by it.</summary>
public class ChangeTests
{
    private static readonly Scenario Terms = Scenario.Parse(Sample.Yaml);

    [Theory]
    [InlineData("""{"machineTypes": [{"id": "press", "lease": {"fee": 150}}]}""", "fee: 100", "fee: 150")]
    [InlineData("Machine_Types: [{ID: press, Lease: {Fee: 150}}]", "fee: 100", "fee: 150")]
    [InlineData("machineTypes: [{id: press, pm: {maxHours: null}}]", ", maxHours: 600", "")]
    [InlineData("warehouses: [{id: W, demand: {mean: [1, 2]}}]", "mean: 700", "mean: [1, 2]")]
    [InlineData("machines: [{id: C, remove: true}]", "- {id: C, type: press, status: available}", "")]
    [InlineData("machines: [{id: C, remove: false}]", "name", "name")]
    [InlineData("machines: []", "name", "name")]
    [InlineData(
        "machines: [{id: D, type: press, status: owned}]",
        "status: available}",
        "status: available}\n  - {id: D, type: press, status: owned}"
    )]
    public void It_changes_what_it_names_and_nothing_else(string change, string old, string edited) =>
        Assert.Equal(Scenario.Parse(Sample.Yaml.Replace(old, edited)).ToJson(), Terms.With(change).ToJson());

    [Theory]
    [InlineData("machineTypes: [{id: prss, lease: {fee: 1}}]", "machineTypes[0].id", "did you mean 'press'?")]
    [InlineData("machineTypes: [{lease: {fee: 1}}]", "machineTypes[0].id", "give the id")]
    [InlineData("machines: [{id: Z9, remove: true}]", "machines[0].id", "is not in the scenario")]
    [InlineData("machines: [{id: A, remove: perhaps}]", "machines[0].remove", "write remove: true")]
    [InlineData("machines: [{id: A}, {id: A}]", "machines[1].id", "join the two")]
    [InlineData("machines: [{id: B, availableShare: 1.5}]", "machines[1].availableShare[0]", "1")]
    [InlineData("machines: {id: A}", "machines", "must be a list")]
    [InlineData("machineTypes: [{id: press, lease: {fee: -1}}]", "machineTypes[0].lease.fee", "0")]
    [InlineData(
        "machineTypes: [{id: press, lease: {fees: null}}]",
        "machineTypes[0].lease.fees",
        "did you mean 'fee'?"
    )]
    [InlineData("store: {stock: null}", "store.stock", "give one")]
    [InlineData("planning: {commitments: sure}", "planning.commitments", "confirmed")]
    [InlineData("calendar: {dayOfMonth: 31}", "calendar.dayOfMonth", "leave it out")]
    [InlineData("calendar: {period: month, dayOfMonth: 31}", "calendar.dayOfMonth", "2027-01-31")]
    [InlineData("[1]", "", "must be a group of keys")]
    public void A_bad_one_is_refused_with_its_field_line_and_fix(string change, string field, string fix)
    {
        var problem = Assert.Single(Assert.Throws<InvalidInputException>(() => Terms.With(change)).Problems);

        Assert.Equal((field, 1), (problem.Field, problem.Line));
        Assert.Contains(fix, problem.Cause);
    }

    [Fact]
    public void What_it_breaks_elsewhere_is_refused_too()
    {
        var refusal = Assert.Throws<InvalidInputException>(() =>
            Terms.With("machineTypes: [{id: press, lease: null}]")
        );

        Assert.Equal(
            [("machines[1].status", null), ("machines[2].status", (int?)null)],
            refusal.Problems.Select(problem => (problem.Field, problem.Line))
        );
    }
}
