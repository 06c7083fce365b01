using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Terms;
using MathNet.Numerics.Distributions;

namespace JointPm.Twin.Domain.Alerts;

/// <summary>
/// Whether one warehouse's service level is at risk: now, before a shipment can arrive, or under the plan.
/// </summary>
/// <param name="running">What was last decided for the period that holds now.</param>
internal sealed class ServiceRisk(FleetMoment at, WarehouseEstimate believed, Plan? plan, PeriodWork? running)
{
    // A backlog is at risk once it is this many times as likely as the service level allows.
    private const double TimesAllowedChance = 2;

    // A planned shortfall counts once it is this share of the safety stock, and more than a unit.
    private const double ShareOfSafetyStock = 0.25;

    private readonly Warehouse _warehouse = believed.Warehouse;
    private readonly PeriodGrid _grid = at.Grid;
    private readonly int _period = at.Period;

    public Alert? Find() =>
        (BacklogNow() ?? BacklogSoon() ?? ShortfallInPlan()) is { } message
            ? new(AlertKind.ServiceLevelAtRisk, _warehouse.Id, message) { Product = _warehouse.Product }
            : null;

    private static double ChanceOfBacklog(double expectedStock, double variance)
    {
        if (variance > 0)
        {
            return 1 - Normal.CDF(0, Math.Sqrt(variance), expectedStock);
        }

        return expectedStock < 0 ? 1 : 0;
    }

    /// <summary>
    /// Service is measured at a period's end, so orders that wait for this period's delivery are no risk.
    /// </summary>
    private string? BacklogNow()
    {
        var planned =
            _warehouse.LeadTime == 0
                ? running?.Warehouses.GetValueOrDefault(_warehouse.Id)?.UnitsOf(_warehouse.Product) ?? 0
                : 0;
        var toCome = ArrivingIn(0) + Math.Max(0, planned - believed.State.TallyOf(_period).Dispatched);
        return Stocks.IsBacklog(believed.Stock + toCome)
            ? $"{_warehouse.Line} has a backlog of {-believed.Stock:N0} units."
            : null;
    }

    /// <summary>Until the next shipment can arrive, only the stock and what is on its way count.</summary>
    private string? BacklogSoon()
    {
        if (_period < 0)
        {
            return null;
        }

        var gone = 1 - believed.ShareToCome;
        var demand = believed.Demand.From(_period, _warehouse.LeadTime + 1);
        var expected = believed.Stock + (demand.Mean[0] * gone);
        var variance = 0.0;
        for (var k = 0; k < _warehouse.LeadTime; k++)
        {
            expected += ArrivingIn(k) - demand.Mean[k];
            variance += Math.Pow(demand.StdDev[k], 2) * (k == 0 ? 1 - gone : 1);
            var chance = ChanceOfBacklog(expected, variance);
            if (chance > TimesAllowedChance * (1 - _warehouse.ServiceLevel))
            {
                return $"{_warehouse.Line} has a {chance:P0} chance of a backlog "
                    + $"in the period from {_grid.DateOf(_period + k):O}.";
            }
        }

        return null;
    }

    /// <summary>So many periods from now. What is overdue is expected at once.</summary>
    private double ArrivingIn(int periods) =>
        believed
            .Arrivals.Where(arrival => Math.Max(0, arrival.Period - _period) == periods)
            .Sum(arrival => arrival.Units);

    private string? ShortfallInPlan()
    {
        var later = plan?.Warehouses.FirstOrDefault(other => other.Id == _warehouse.Id)?.Periods.Take(plan.Horizon)
            ?? [];
        var planned =
            running?.Warehouses.GetValueOrDefault(_warehouse.Id) is { } now && _warehouse.LeadTime > 0
                ? later.Prepend(now.Rest)
                : later;
        foreach (
            var period in planned
                .Select(sent => sent.Of(_warehouse.Product))
                .Where(period => period.Arrives >= _grid.DateOf(_period))
        )
        {
            if (period.Shortfall > Math.Max(1, ShareOfSafetyStock * period.SafetyStock))
            {
                return $"The plan leaves {_warehouse.Line} {period.Shortfall:N0} units "
                    + $"under its safety stock in the period from {period.Arrives:O}.";
            }
        }

        return null;
    }
}
