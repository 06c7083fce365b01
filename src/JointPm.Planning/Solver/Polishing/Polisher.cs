using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Polishing;

/// <summary>
/// Makes a feasible plan of whole schedules and rough shipments, improving hours and shipments in turn.
/// </summary>
internal sealed class Polisher(Instance instance, CancellationToken cancellation)
{
    private readonly int _horizon = instance.Horizon;
    private readonly ShipmentProgramme _shipping = new(instance.Horizon);
    private readonly StoreLedger _ledger = new(instance);
    private readonly Rationing _rationing = new(instance);
    private readonly HourSearch _hours = new(instance, cancellation);

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _hours.Work + _shipping.Work;

    /// <summary>Null if the schedules do not fit the crew.</summary>
    /// <param name="targets">By warehouse and period, the totals that it is meant to get.</param>
    /// <param name="passes">A single one is rough too, since its plan is only a stopgap.</param>
    public Draft? Polish(Schedule[] start, double[][] targets, int passes)
    {
        Draft? best = null;
        for (var pass = 0; pass < passes; pass++)
        {
            Schedule[] schedules = [.. best?.Schedules ?? start];
            var precision =
                passes == 1 ? SolverTuning.Polishing.SavingToGoOnOnce : SolverTuning.Polishing.SavingToGoOnAtLast;
            _hours.Improve(schedules, StockCurves.Toward(instance, targets), precision);

            var deliveries = _rationing.Share(targets, ShipmentTargets.SupplyOf(instance, schedules));
            _ledger.Count(schedules, deliveries);
            var hasReshipped = Reship(deliveries);
            var draft = Draft.Of(instance, schedules, deliveries);
            if (draft is null || draft.Cost >= best?.Cost - SolverTuning.Polishing.LeastSaving)
            {
                break;
            }

            best = draft;
            if (!hasReshipped || cancellation.IsCancellationRequested)
            {
                break;
            }

            targets = ShipmentTargets.Of(deliveries);
        }

        return best;
    }

    /// <summary>Gives each warehouse in turn its best shipments. Returns whether any changed.</summary>
    private bool Reship(Deliveries[] deliveries)
    {
        // A unit that leaves is no longer held in the store for the rest of the horizon.
        var prices = instance.Periods.Select(k => -instance.Store.HoldingCost * (_horizon - k)).ToArray();
        var improved = false;
        for (var w = 0; w < deliveries.Length; w++)
        {
            var current = deliveries[w];
            var proposed = _shipping.Solve(
                instance.Warehouses[w],
                TermsInPlaceOf(current, prices),
                SolverTuning.Polishing.Loads
            );
            if (_ledger.TryChange(k => current.Units[k] - proposed.Units[k], proposed.Cost - current.Cost))
            {
                deliveries[w] = proposed;
                improved = true;
            }
        }

        return improved;
    }

    /// <summary>
    /// What the store can give one warehouse, and at what cost, while all others keep their shipments.
    /// </summary>
    private ShippingTerms TermsInPlaceOf(Deliveries current, double[] prices)
    {
        var most = new double[_horizon];
        var aboveReserve = new double[_horizon];
        var shipped = 0.0;
        for (var k = 0; k < _horizon; k++)
        {
            shipped += current.Units[k];
            var available = _ledger[k] + shipped;
            most[k] = Math.Max(0, available);
            aboveReserve[k] = available - instance.Store.Reserve.Units;
        }

        // What a later period needs cannot leave earlier either.
        for (var k = _horizon - 2; k >= 0; k--)
        {
            most[k] = Math.Min(most[k], most[k + 1]);
        }

        return new ShippingTerms(prices, most, aboveReserve, instance.Store.ShortfallCost);
    }
}
