using JointPm.Models.Numerics;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Learning;
using JointPm.Twin.Domain.Sales;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Views;

/// <summary>What the twin has learned, beside what the scenario states.</summary>
/// <param name="UsedInPlans">The scenario's <c>planning.learn</c>, unless the plan in force met a shock.</param>
internal sealed record LearningReport(
    bool UsedInPlans,
    IReadOnlyList<TypeLearning> Types,
    IReadOnlyList<DemandLearning> Warehouses
)
{
    public static LearningReport Of(FleetEstimate estimate) =>
        new(
            estimate.UsesLearning,
            [.. estimate.Snapshot.Laws.Groups.Select(TypeLearning.Of)],
            [.. estimate.Lines.Select(line => DemandLearning.Of(estimate.At, line.Warehouse.Line, line.Demand))]
        );
}

/// <param name="Shape">With its 95% interval.</param>
/// <param name="Evidence">How much the learned law rests on, in words.</param>
internal sealed record TypeLearning(
    string Id,
    IReadOnlyList<string> Machines,
    TypeTerms Stated,
    TypeTerms Learned,
    Estimate Shape,
    Estimate ScaleHours,
    int Failures,
    double Hours,
    int TimedRepairs,
    int TimedServices,
    string Evidence
)
{
    private const int FewFailures = 10;

    public static TypeLearning Of(LawGroup group) =>
        new(
            group.Stated.Id,
            group.Machines,
            TypeTerms.Of(group.Stated),
            TypeTerms.Of(group.Learned),
            group.Law.Shape,
            group.Law.Scale,
            group.Law.Failures,
            group.Law.Exposure,
            group.Repairs.Timed,
            group.Services.Timed,
            EvidenceOf(group)
        );

    private static string EvidenceOf(LawGroup group)
    {
        if (!group.IsLearned)
        {
            return "the additive law is not learned, so the stated law stands";
        }

        var failures = group.Law.Failures == 1 ? "1 failure" : $"{group.Law.Failures:N0} failures";
        var seen = $"{failures} in {group.Law.Exposure:N0} hours";
        return group.Law.Failures >= FewFailures
            ? seen
            : $"little is known: {seen}, so the stated law still counts for much";
    }
}

internal sealed record TypeTerms(double Shape, double ScaleHours, double RepairHours, double PmHours)
{
    public static TypeTerms Of(MachineType type) =>
        new(type.Failure.Shape, type.Failure.ScaleHours, type.Failure.RepairHours, type.Pm.Hours);
}

/// <param name="Source">
/// Whose forecast plans use: <c>stated</c>, <c>learned</c>, or <c>none</c> with nothing to go by.
/// </param>
/// <param name="Bias">The user's past forecasts over the demand that came, less 1.</param>
/// <param name="Methods">The weights in our own forecast.</param>
/// <param name="History">As it is believed, and without the periods of which too little was reported.</param>
internal sealed record DemandLearning(
    string Id,
    string Source,
    DateOnly From,
    Series Mean,
    Series StdDev,
    double? Bias,
    IReadOnlyDictionary<string, double>? Methods,
    IReadOnlyList<PastDemand> History
)
{
    /// <summary>In a fleet that lists products, each warehouse has one forecast for each that it stocks.</summary>
    public string? Product { get; init; }

    public static DemandLearning Of(FleetMoment at, LineId line, DemandOutlook outlook)
    {
        var forecast = outlook.From(at.NextPeriod, at.Terms.Current.Calendar.Horizon);
        var own = outlook.Own(periods: 1);
        var source = (outlook.Stated.Mean(at.NextPeriod), own) switch
        {
            (not null, _) => "stated",
            (_, not null) => "learned",
            _ => "none",
        };
        List<PastDemand> history =
        [
            .. from past in outlook.History()
            where past.Whole is not null
            select new PastDemand(
                at.Grid.DateOf(past.Period),
                past.Whole!.Value,
                outlook.Stated.MeanAtItsStart(past.Period)
            ),
        ];
        return new DemandLearning(
            line.Place,
            source,
            at.Grid.DateOf(at.NextPeriod),
            forecast.Mean,
            forecast.StdDev,
            BiasOf(history),
            own?.Methods,
            history
        )
        {
            Product = line.Product,
        };
    }

    private static double? BiasOf(List<PastDemand> history)
    {
        var judged = history.FindAll(past => past.Forecast is not null);
        var demand = judged.Sum(past => past.Demand);
        return demand > 0 ? (judged.Sum(past => past.Forecast) / demand) - 1 : null;
    }
}

internal sealed record PastDemand(DateOnly Start, double Demand, double? Forecast);
