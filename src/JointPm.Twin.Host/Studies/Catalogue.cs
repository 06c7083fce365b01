using JointPm.Models.Buffer;
using JointPm.Models.Distribution;
using JointPm.Models.Hedging;
using JointPm.Models.Inputs;
using JointPm.Models.Leasing;
using JointPm.Models.Studies;
using JointPm.Models.Tooling;

namespace JointPm.Twin.Host.Studies;

/// <summary>The five published models.</summary>
internal static class Catalogue
{
    private static readonly Study[] All =
    [
        new Study<BufferParameters>("buffer", Buffer),
        new Study<HedgingParameters>("hedging", Hedging),
        new Study<DistributionParameters>("distribution", Distribution),
        new Study<ToolingParameters>("tooling", Tooling),
        new Study<LeasingParameters>("leasing", Leasing),
    ];

    public static Study Named(string name) =>
        Array.Find(All, study => Spelling.Alike(study.Name, name))
        ?? throw new InvalidInputException("NAME", Spelling.IsNot("a study", name, All.Select(study => study.Name)));

    private static Solution Buffer(BufferParameters parameters)
    {
        var result = new BufferModel(parameters).Solve();
        return new(result)
        {
            Headlines = [new("buffer", result.Buffer), new("reserve", result.Reserve), new("cost", result.Cost)],
            Describe = report => StudyReport.Write(report, result),
            Tables = BufferPaper.Tables,
            Chart = () => BufferPaper.Chart(parameters, result),
        };
    }

    private static Solution Hedging(HedgingParameters parameters)
    {
        var result = new HedgingModel(parameters).Solve();
        var headlines =
            from best in result.Policies
            let name = HedgingPaper.Name(best.Policy)
            from headline in new Headline[]
            {
                new($"{name} S", best.Stock),
                new($"{name} T", best.Interval),
                new($"{name} cost", best.Cost),
            }
            select headline;
        return new(result)
        {
            Headlines = [.. headlines],
            Describe = report => StudyReport.Write(report, result),
            Tables = () => HedgingPaper.Tables(result),
            Chart = () => HedgingPaper.Chart(parameters, result),
        };
    }

    private static Solution Distribution(DistributionParameters parameters)
    {
        var result = new DistributionModel(parameters).Solve();
        return new(result)
        {
            Headlines =
            [
                new("cost", result.Cost),
                new("pmCount", result.PmCount),
                new("maintenance cost", result.MaintenanceCost),
            ],
            Describe = report => StudyReport.Write(report, result),
            Tables = DistributionPaper.Tables,
            Chart = () => DistributionPaper.Chart(result),
        };
    }

    private static Solution Tooling(ToolingParameters parameters)
    {
        const string Note =
            "The numbers above are invented, and the model is completed by us from where our copy breaks off.";
        var model = new ToolingModel(parameters);
        var result = model.Solve();
        return new(result)
        {
            Headlines =
            [
                new("uses", result.Uses),
                new("rate", result.Rate),
                new("molds a period", result.MoldsPerPeriod),
                new("cost", result.Cost),
            ],
            Describe = report => StudyReport.Write(report, result),
            Tables = () => [new PaperTable("The paper has no example", [], Note)],
            Chart = () => model.Chart(result),
        };
    }

    private static Solution Leasing(LeasingParameters parameters)
    {
        var result = new LeasingModel(parameters).Solve();
        return new(result)
        {
            Headlines =
            [
                new("production", result.ProductionCost),
                new("individual cost", result.Individual.Cost),
                new("grouped interval", result.Grouped.Interval),
                new("grouped cost", result.Grouped.Cost),
            ],
            Describe = report => StudyReport.Write(report, result),
            Tables = LeasingPaper.Tables,
            Chart = () => LeasingPaper.Chart(parameters, result),
        };
    }
}
