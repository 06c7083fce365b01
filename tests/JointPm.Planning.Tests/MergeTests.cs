using JointPm.Planning.Changes;

namespace JointPm.Planning.Tests;

/// <summary>How two scenarios differ, and how two people's edits of one are joined.</summary>
public class MergeTests
{
    private static readonly Scenario Terms = Scenario.Parse(Sample.Yaml);

    [Fact]
    public void A_difference_names_its_thing_and_its_term_in_a_planners_words()
    {
        var edited = Terms.With(
            """
            machineTypes: [{id: press, lease: {minTerm: 9}, pm: {maxHours: null}}]
            machines: [{id: C, remove: true}, {id: D, type: press, status: owned}]
            """
        );

        Assert.Equal(
            [
                "Changed press Lease: shortest lease 3 9",
                "Changed press Service: due after running 600 ",
                "Removed C Machines  ",
                "Added D Machines  ",
            ],
            ScenarioDiff
                .Between(Terms, edited)
                .Changes.Select(own => $"{own.Kind} {own.Of[0]} {own.Term} {own.From} {own.To}")
        );
    }

    [Fact]
    public void Another_order_is_no_difference() =>
        Assert.Empty(ScenarioDiff.Between(Terms, Terms with { Machines = [.. Terms.Machines.Reverse()] }).Changes);

    [Theory, MemberData(nameof(Seeds.UpTo), 30, MemberType = typeof(Seeds))]
    public void The_patch_between_any_two_scenarios_makes_one_of_the_other(int seed)
    {
        var before = Random(seed, hasProducts: seed % 2 == 0);
        var after = Random(seed + 1000, hasProducts: seed % 3 == 0);

        var patched = before.With(ScenarioDiff.Between(before, after).Patch.ToJsonString());

        Assert.Equal(InOrder(after), InOrder(patched));

        static Scenario Random(int seed, bool hasProducts)
        {
            var plant = RandomScenarios.WithContracts(seed, 2 + (seed % 4), 1 + (seed % 3), horizon: 5, shifts: 2);
            return hasProducts ? new SeveralProducts(plant, count: 2 + (seed % 3), seed).Make() : plant;
        }
    }

    [Theory]
    [InlineData("machineTypes: [{id: press, lease: {notice: 4}}]", "machineTypes: [{id: press, lease: {minTerm: 8}}]")]
    [InlineData("machines: [{id: C, remove: true}]", "machines: [{id: D, type: press, status: owned}]")]
    [InlineData("machines: [{id: B, lease: {fee: 7}}]", "machines: [{id: B, lease: {notice: 3}}]")]
    [InlineData("store: {reserve: auto}", "store: {reserve: auto}")]
    [InlineData("currency: USD", "name: sample")]
    public void Edits_of_different_terms_are_both_kept(string mine, string theirs)
    {
        var merge = new ScenarioMerge(MergeSide.Mine);

        var joined = Scenario.Parse(merge.Join(Terms, Terms.With(mine), Terms.With(theirs)));

        Assert.Equal(InOrder(Terms.With(theirs).With(mine)), InOrder(joined));
        Assert.Empty(merge.Clashes);
    }

    [Theory]
    [InlineData("store: {holdingCost: 1}", "store: {holdingCost: 2}", "store.holdingCost")]
    [InlineData("machines: [{id: C, remove: true}]", "machines: [{id: C, ageHours: 5}]", "machines[C]")]
    [InlineData("currency: USD", "store: {holdingCost: 2}", "currency")]
    [InlineData("warehouses: [{id: W, leadTime: 2}]", "calendar: {period: month}", "calendar.period")]
    [InlineData(
        "machineTypes: [{id: press, lease: {fee: 110}}]",
        "machineTypes: [{id: press, lease: {feePer: month}}]",
        "machineTypes[press].lease.fee"
    )]
    public void Edits_that_cannot_both_hold_clash_and_the_preferred_one_stands_whole(
        string mine,
        string theirs,
        string place
    )
    {
        foreach (var (side, standing) in new[] { (MergeSide.Mine, mine), (MergeSide.Theirs, theirs) })
        {
            var merge = new ScenarioMerge(side);

            var joined = Scenario.Parse(merge.Join(Terms, Terms.With(mine), Terms.With(theirs)));

            Assert.Equal(InOrder(Terms.With(standing)), InOrder(joined));
            Assert.Equal(place, merge.Clashes[0].Path);
        }
    }

    private static string InOrder(Scenario scenario) =>
        (
            scenario with
            {
                Products = scenario.Products?.OrderBy(product => product.Id).ToList(),
                Machines = [.. scenario.Machines.OrderBy(machine => machine.Id)],
                MachineTypes =
                [
                    .. scenario
                        .MachineTypes.OrderBy(type => type.Id)
                        .Select(type => type with { Makes = type.Makes?.OrderBy(own => own.Product).ToList() }),
                ],
                Warehouses =
                [
                    .. scenario
                        .Warehouses.OrderBy(depot => depot.Id)
                        .Select(depot =>
                            depot with
                            {
                                Products = depot.Products?.OrderBy(own => own.Product).ToList(),
                            }
                        ),
                ],
            }
        ).ToJson();
}
