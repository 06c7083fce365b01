using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Products.Catalogues;

namespace JointPm.Planning.Solver.Products.Markets;

/// <summary>Puts schedules, lots and visits into the market's rows. An instance is one thread's workspace.</summary>
internal sealed class Bids(Catalogue catalogue, MarketRows rows)
{
    private readonly OrderedDictionary<int, double> _takes = [];
    private double _cost;

    public Bid OfMachine(int m, Schedule schedule)
    {
        var t = catalogue.TypeOf[m];
        var type = catalogue.Instance.Machines[m].Type;
        _cost = schedule.Cost;
        for (var k = 0; k < schedule.Steps.Length; k++)
        {
            var step = schedule.Steps[k];
            Take(rows.Hours(t, k), -schedule.Output[k]);
            TakePast(t, k, (step.Shifts * type.ShiftHours) - (step.Services * type.Pm.Hours), sign: -1);
            Take(rows.Place(k), step.Services);
            if (rows.Links.Length > 0)
            {
                Take(rows.LinkOf(m, k), step.Services);
            }
        }

        return Finish() with
        {
            Schedule = schedule,
        };
    }

    public Bid OfProduct(LotPlan plan)
    {
        _cost = plan.CostOfStock;
        foreach (var (k, quote, units) in plan.Lots)
        {
            var way = quote.Way;
            TakeSetup(way, k, quote.Length);
            Take(rows.Hours(way.Type, k), units * way.HoursPerUnit);
            Take(rows.Run(way, k), units * way.HoursPerUnit);
        }

        return Finish();
    }

    /// <summary>A further set-up, which lets a product run on one more machine.</summary>
    public Bid OfSetup(Way way, int period, double length)
    {
        TakeSetup(way, period, length);
        return Finish();
    }

    public Bid OfVisit(int period)
    {
        _cost = catalogue.Instance.Crew.VisitCost;
        Take(rows.Place(period), -catalogue.Instance.PlacesPerVisit);
        for (var m = 0; m < rows.Links.Length / catalogue.Horizon; m++)
        {
            Take(rows.LinkOf(m, period), -1);
        }

        return Finish();
    }

    /// <summary>The pinned lots, and shares of some hours that are kept back, by period.</summary>
    public Bid OfSettled(IEnumerable<(int Type, double[] Hours, double Share)> reserved)
    {
        foreach (var (type, hours, share) in reserved)
        {
            for (var k = 0; k < hours.Length; k++)
            {
                Take(rows.Hours(type, k), share * hours[k]);
            }
        }

        foreach (var lot in catalogue.Pinned.Where(lot => lot.Units > 0))
        {
            _cost += lot.Way.SetupCost;
            Take(rows.Hours(lot.Way.Type, lot.Period), lot.Hours);
            TakePast(lot.Way.Type, lot.Period, lot.Hours, sign: 1);
        }

        return Finish();
    }

    private void TakeSetup(Way way, int k, double length)
    {
        _cost += way.SetupCost;
        Take(rows.Hours(way.Type, k), way.SetupHours);
        TakePast(way.Type, k, length, sign: 1);
        Take(rows.Run(way, k), way.SetupHours - length);
    }

    private void TakePast(int type, int k, double hours, int sign)
    {
        var lengths = rows.Lengths(type, k);
        for (var l = 0; l < lengths.Length - 1; l++)
        {
            Take(rows.Past(type, k, l), sign * Math.Max(0, hours - lengths[l]));
        }
    }

    private void Take(int row, double amount)
    {
        if (amount != 0)
        {
            _takes[row] = _takes.GetValueOrDefault(row) + amount;
        }
    }

    private Bid Finish()
    {
        var bid = new Bid(_cost, [.. _takes.Keys], [.. _takes.Values]);
        _takes.Clear();
        _cost = 0;
        return bid;
    }
}
