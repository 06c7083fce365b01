using JointPm.Models.Numerics;

namespace JointPm.Twin.Grains;

/// <summary>What the twin has learned, beside what the scenario states.</summary>
/// <param name="UsedInPlans">The scenario's <c>planning.learn</c>.</param>
internal sealed record LearningReport(bool UsedInPlans, IReadOnlyList<TypeLearning> Types, IReadOnlyList<DemandLearning> Warehouses)
{
    private const int FewFailures = 10;

    public static LearningReport Of(FleetSnapshot snapshot) => new(
        snapshot.At.Revision.Scenario.Planning.Learn,
        [.. snapshot.Laws.Groups.Select(OfType)],
        [.. snapshot.At.Revision.Scenario.Warehouses.Select(warehouse => OfDemand(snapshot.At, warehouse.Id, snapshot.Warehouses[warehouse.Id]))]);

    private static TypeLearning OfType(FleetLaws.Group group)
    {
        var law = group.Law;
        var evidence = group.Stated.Failure.Law != WearLaw.Usage ? "the additive law is not learned, so the stated law stands"
            : law.Failures >= FewFailures ? $"{law.Failures:N0} failures in {law.Exposure:N0} hours"
            : $"little is known: {law.Failures} failure{(law.Failures == 1 ? "" : "s")} in {law.Exposure:N0} hours, so the stated law still counts for much";
        return new TypeLearning(
            group.Stated.Id, group.Machines, TypeTerms.Of(group.Stated), TypeTerms.Of(group.With(law.Law)), law.Shape, law.Scale, law.Failures, law.Exposure,
            group.Repairs.Count, group.Services.Count, evidence);
    }

    private static DemandLearning OfDemand(FleetAt at, string id, WarehouseState state)
    {
        var (outlook, first) = (new DemandOutlook(at, id, state), at.Calendar.Grid.FirstPeriodFrom(at.Now));
        var judged = outlook.History.Select(past => (past.Demand, Stated: outlook.StatedBefore(past.Period))).Where(past => past.Stated is not null).ToList();
        var (forecast, own) = (outlook.From(first, at.Calendar.Horizon), outlook.Own(1));
        return new DemandLearning(
            id, outlook.IsStated(first) ? "stated" : own is null ? "none" : "learned", at.Calendar.DateOf(first), forecast.Mean, forecast.StdDev,
            judged.Sum(past => past.Demand) > 0 ? (judged.Sum(past => past.Stated!.Value) / judged.Sum(past => past.Demand)) - 1 : null, own?.Methods,
            [.. outlook.History.Select(past => new PastDemand(at.Calendar.DateOf(past.Period), past.Demand, outlook.StatedBefore(past.Period)))]);
    }
}

/// <param name="Shape">With its 95% interval.</param>
/// <param name="Evidence">How much the learned law rests on, in words.</param>
internal sealed record TypeLearning(
    string Id, IReadOnlyList<string> Machines, TypeTerms Stated, TypeTerms Learned, Estimate Shape, Estimate ScaleHours, int Failures, double Hours,
    int TimedRepairs, int TimedServices, string Evidence);

internal sealed record TypeTerms(double Shape, double ScaleHours, double RepairHours, double PmHours)
{
    public static TypeTerms Of(MachineType type) => new(type.Failure.Shape, type.Failure.ScaleHours, type.Failure.RepairHours, type.Pm.Hours);
}

/// <param name="Source">Whose forecast plans use: <c>stated</c>, <c>learned</c>, or <c>none</c> while there is nothing to go by.</param>
/// <param name="Bias">The user's past forecasts over the demand that came, less 1.</param>
/// <param name="Methods">The weights in our own forecast.</param>
internal sealed record DemandLearning(
    string Id, string Source, DateOnly From, Series Mean, Series StdDev, double? Bias, IReadOnlyDictionary<string, double>? Methods, IReadOnlyList<PastDemand> History);

internal sealed record PastDemand(DateOnly Start, double Demand, double? Forecast);
