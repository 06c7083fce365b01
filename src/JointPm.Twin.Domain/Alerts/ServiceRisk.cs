using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Warehouses;
using MathNet.Numerics.Distributions;

namespace JointPm.Twin.Domain.Alerts;

/// <summary>
/// Whether one warehouse's service level is at risk: now, before a shipment can arrive, or under the plan.
/// </summary>
internal sealed class ServiceRisk(FleetSnapshot snapshot, Warehouse warehouse, Plan? plan)
{
    // A backlog is at risk once it is this many times as likely as the service level allows.
    private const double TimesAllowedChance = 2;

    // A planned shortfall counts once it is this share of the safety stock, and more than a unit.
    private const double ShareOfSafetyStock = 0.25;

    private readonly WarehouseState _state = snapshot.Warehouses[warehouse.Id];
    private readonly PeriodGrid _grid = snapshot.At.Grid;
    private readonly int _period = snapshot.At.Period;

    public Alert? Find() =>
        (BacklogNow() ?? BacklogSoon() ?? ShortfallInPlan()) is { } message
            ? new(AlertKind.ServiceLevelAtRisk, warehouse.Id, message)
            : null;

    private static double ChanceOfBacklog(double expectedStock, double variance)
    {
        if (variance > 0)
        {
            return 1 - Normal.CDF(0, Math.Sqrt(variance), expectedStock);
        }

        return expectedStock < 0 ? 1 : 0;
    }

    private string? BacklogNow() =>
        Stocks.IsBacklog(_state.Stock) ? $"{warehouse.Id} has a backlog of {-_state.Stock:N0} units." : null;

    /// <summary>Until the next shipment can arrive, only the stock and what is on its way count.</summary>
    private string? BacklogSoon()
    {
        if (_period < 0)
        {
            return null;
        }

        // Where demand is recorded as it comes, the part of this period that is gone is in the stock already.
        var isRecorded = _state.TallyOf(_period).Demand is not null;
        var gone = isRecorded ? _grid.SpanOf(_period).ShareBefore(snapshot.At.Now) : 0;
        var demand = snapshot.DemandAt(warehouse.Id).From(_period, warehouse.LeadTime + 1);
        var expected = _state.Stock + (demand.Mean[0] * gone);
        var variance = 0.0;
        for (var k = 0; k < warehouse.LeadTime; k++)
        {
            expected += ArrivingIn(k) - demand.Mean[k];
            variance += Math.Pow(demand.StdDev[k], 2) * (k == 0 ? 1 - gone : 1);
            var chance = ChanceOfBacklog(expected, variance);
            if (chance > TimesAllowedChance * (1 - warehouse.ServiceLevel))
            {
                return $"{warehouse.Id} has a {chance:P0} chance of a backlog "
                    + $"in the period from {_grid.DateOf(_period + k):O}.";
            }
        }

        return null;
    }

    /// <summary>So many periods from now. What is overdue is expected at once.</summary>
    private double ArrivingIn(int periods) =>
        _state
            .InTransit.Where(sent => Math.Max(0, sent.DuePeriod(warehouse, _grid) - _period) == periods)
            .Sum(sent => sent.Units);

    private string? ShortfallInPlan()
    {
        var planned = plan?.Warehouses.FirstOrDefault(other => other.Id == warehouse.Id)?.Periods ?? [];
        foreach (var period in planned.Where(period => period.Arrives >= _grid.DateOf(_period)))
        {
            if (period.Shortfall > Math.Max(1, ShareOfSafetyStock * period.SafetyStock))
            {
                return $"The plan leaves {warehouse.Id} {period.Shortfall:N0} units "
                    + $"under its safety stock in the period from {period.Arrives:O}.";
            }
        }

        return null;
    }
}
