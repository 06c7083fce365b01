using System.Text.RegularExpressions;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Planning.Tests;

/// <summary>Numbers as people type them into a scenario are understood or refused, and never misread.</summary>
public class TypedNumberTests
{
    private static readonly string Json = Scenario.Parse(Small.Yaml).ToJson();

    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData("[6,500, 7,250]", "'6,500'"), InlineData("[950, 1,125]", "'1,125'"), InlineData("[6,500]", "'6,500'")]
    [InlineData("[6,500,7,250]", "'6,500'"), InlineData("[7,5, 8,25]", "'7,5'"), InlineData("1.700", "1700 or 1.7")]
    [InlineData("[950, 12.500]", "12500 or 12.5")]
    public void Thousands_are_refused_in_either_language(string mean, string cause)
    {
        Assert.All([WithMean(mean), $"# YAML\n{WithMean(mean)}"], text =>
            Assert.Contains(cause, Assert.Throws<InvalidInputException>(() => Read(text)).Message)
        );
    }

    [Theory]
    [InlineData("[80,120]", 2), InlineData("[100,200,300]", 3), InlineData("[0,500]", 2), InlineData("[6, 500]", 2)]
    [InlineData("[100,200,\n  300,400]", 4), InlineData("[1.700, 0.060]", 2), InlineData("1.70", 1)]
    public void Lists_and_decimals_that_mean_what_they_say_are_read(string mean, int length) =>
        Assert.Equal((length, 0), (Read(WithMean(mean)).Warehouses[0].Demand.Mean.Length, _warnings.Count));

    [Fact]
    public void What_a_program_wrote_without_spaces_is_never_in_doubt() =>
        Assert.Equal(
            [6, 500],
            Read(WithMean("[6,500]").Replace("\": ", "\":").Replace("small", "12\\\": big")).Warehouses[0].Demand.Mean
        );

    [Fact]
    public void Three_decimals_that_may_be_meant_are_read_with_a_warning()
    {
        Assert.Equal(1.725, Read(WithMean("1.725")).Warehouses[0].Demand.Mean[0]);
        Assert.Contains("If it means 1725", _warnings.Single());
    }

    [Fact]
    public void A_comma_in_a_group_of_keys_is_explained() =>
        Assert.Contains(
            "has a comma inside a number",
            Assert.Throws<InvalidInputException>(() => Read($"# YAML\n{WithMean("6,500")}")).Message
        );

    [Fact]
    public void Per_cent_is_understood_for_shares_alone()
    {
        var scenario = Scenario.Parse(Json);
        var id = scenario.Warehouses[0].Id;

        Assert.Equal(
            0.975,
            scenario.With($"warehouses: [{{id: {id}, serviceLevel: 97.5%}}]").Warehouses[0].ServiceLevel
        );
        Assert.Throws<InvalidInputException>(() => scenario.With("store: {holdingCost: 2%}"));
    }

    private static string WithMean(string mean) =>
        new Regex(@"""mean"":(\[.*?\]|[0-9.]+)").Replace(Json, $"\"mean\":{mean}", count: 1).Replace("\":", "\": ");

    private Scenario Read(string text) =>
        Document.Read<Scenario>(text, null, ScenarioChecks.Check, warn: _warnings.Add);
}
