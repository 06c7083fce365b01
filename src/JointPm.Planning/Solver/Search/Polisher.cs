using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// Makes a feasible plan of whole schedules and rough shipments, improving hours and shipments in turn.
/// </summary>
internal sealed class Polisher(Instance instance, CancellationToken cancellation)
{
    private readonly int _horizon = instance.Horizon;
    private readonly ShipmentProgramme _shipping = new(instance.Horizon);
    private readonly StoreLedger _ledger = new(instance);
    private long _workOnHours;

    /// <inheritdoc cref="WorkCount"/>
    public long Work => _workOnHours + _shipping.Work;

    /// <summary>Null if the schedules do not fit the crew.</summary>
    /// <param name="passes">With none, the hours stay as they are and the shipments are fitted to them once.</param>
    public Draft? Polish(Schedule[] start, IEnumerable<double[]> shipments, int passes)
    {
        Schedule[] schedules = [.. start];
        var deliveries = instance.Evaluate(shipments);
        var hours = new ShiftMoves(instance, schedules, _ledger);
        var done = 0;
        bool improved;
        do
        {
            _ledger.Count(schedules, deliveries);
            improved = passes > 0 && hours.Improve();
            if (_ledger.IsOverdrawn)
            {
                deliveries = HeldBack(deliveries);
                _ledger.Count(schedules, deliveries);
            }

            improved |= Reship(deliveries);
            done++;
        } while (improved && done < passes && !cancellation.IsCancellationRequested);

        _workOnHours += hours.Work;
        return Draft.Of(instance, schedules, deliveries);
    }

    /// <summary>Holds back what the store does not have, and sends it a period later.</summary>
    private Deliveries[] HeldBack(Deliveries[] deliveries)
    {
        var shipments = Array.ConvertAll(deliveries, sent => sent.Units.ToArray());
        for (var k = 0; k < _horizon; k++)
        {
            var wanted = shipments.Sum(units => units[k]);
            var heldShare = _ledger[k] < 0 && wanted > 0 ? Math.Min(1, -_ledger[k] / wanted) : 0;
            foreach (var units in shipments)
            {
                if (k + 1 < _horizon)
                {
                    units[k + 1] += heldShare * units[k];
                }

                units[k] *= 1 - heldShare;
            }
        }

        return instance.Evaluate(shipments);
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
