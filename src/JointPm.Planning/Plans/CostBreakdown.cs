using System.Text.Json.Serialization;

namespace JointPm.Planning.Plans;

/// <summary>Money over the whole horizon, by part.</summary>
public readonly record struct CostBreakdown(
    double Lease = 0,
    double Production = 0,
    double Preventive = 0,
    double Corrective = 0,
    double Delivery = 0,
    double Holding = 0,
    double Shortfall = 0
)
{
    [JsonPropertyOrder(-1)]
    public double Total => Lease + Production + Preventive + Corrective + Delivery + Holding + Shortfall;

    internal (string Name, double Amount)[] Parts =>
        [
            ("lease", Lease),
            ("production", Production),
            ("preventive", Preventive),
            ("corrective", Corrective),
            ("delivery", Delivery),
            ("holding", Holding),
            ("shortfall", Shortfall),
        ];

    public static CostBreakdown operator +(CostBreakdown a, CostBreakdown b) =>
        new(
            a.Lease + b.Lease,
            a.Production + b.Production,
            a.Preventive + b.Preventive,
            a.Corrective + b.Corrective,
            a.Delivery + b.Delivery,
            a.Holding + b.Holding,
            a.Shortfall + b.Shortfall
        );

    public static CostBreakdown operator *(CostBreakdown a, double factor) =>
        new(
            a.Lease * factor,
            a.Production * factor,
            a.Preventive * factor,
            a.Corrective * factor,
            a.Delivery * factor,
            a.Holding * factor,
            a.Shortfall * factor
        );

    internal static CostBreakdown Sum(IEnumerable<CostBreakdown> costs) =>
        costs.Aggregate(default(CostBreakdown), (sum, cost) => sum + cost);
}
