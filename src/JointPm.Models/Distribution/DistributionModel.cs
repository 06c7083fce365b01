using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using JointPm.Models.Reliability;
using MathNet.Numerics.Distributions;

namespace JointPm.Models.Distribution;

/// <summary>Production, delivery and services for several warehouses, after Hajej, Turki and Rezg.</summary>
public sealed class DistributionModel
{
    private const int MostVariables = 800;
    private const double UnitsTolerance = 1e-9;

    private readonly DistributionParameters _p;
    private readonly int _horizon;

    /// <exception cref="InvalidInputException">The parameters are not valid.</exception>
    public DistributionModel(DistributionParameters parameters)
    {
        InvalidInputException.ThrowIfAny(InputShape.OutOfRange(parameters));
        var warehouses = parameters.Warehouses.Select(warehouse =>
            warehouse with
            {
                LeadTime = parameters.LeadTime ?? warehouse.LeadTime,
            }
        );
        _p = parameters with { Warehouses = [.. warehouses] };
        _horizon = _p.Warehouses.Count > 0 ? _p.Warehouses[0].Demand.Count : 0;
        InvalidInputException.ThrowIfAny(Objections().Take(1));
    }

    /// <summary>
    /// The chance-constrained quadratic programme's optimum, then the best number of services for its production.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// No plan meets the service levels. It names the warehouse or the period.
    /// </exception>
    public DistributionResult Solve()
    {
        InvalidInputException.ThrowIfAny(UncoveredLeadTimes().Concat(CapacityShortages()).Take(1));
        var (production, shipments) = BestFlows();
        var maintenance = Enumerable
            .Range(1, Math.Max(_horizon, _p.PmCount ?? 0))
            .Select(count => MaintenanceCost(production, count))
            .ToList();
        var count = _p.PmCount ?? (maintenance.IndexOf(maintenance.Min()) + 1);
        var cost = Cost(production, shipments).Cost;
        return new DistributionResult(cost, count, maintenance[count - 1], production, shipments, maintenance);
    }

    /// <summary>Equation 15: N − 1 services, and the failures of the additive law between them.</summary>
    public double MaintenanceCost(IReadOnlyList<double> production, int count)
    {
        var loads = production.Select(units => (double?)units / _p.MaxProduction).ToList();
        var interval = (double)production.Count / count;
        var failures = AdditiveWear.Failures(new Reliability.Weibull(_p.Shape, _p.Scale), loads, interval);
        return ((count - 1) * _p.ServiceCost) + (_p.RepairCost * failures);
    }

    /// <summary>Equation 12 for any plan, feasible or not, and the lowest stock that it leaves in the store.</summary>
    public (double Cost, double LowestStoreStock) Cost(
        IReadOnlyList<double> production,
        IReadOnlyList<IReadOnlyList<double>> shipments
    )
    {
        var made = Running(production);
        var sent = shipments.Select(Running).ToList();
        var ofOnePeriod = _p.Warehouses.Sum(warehouse => warehouse.HoldingCost * warehouse.StdDev * warehouse.StdDev);
        var ofVariance = _horizon * (_horizon + 1) / 2.0 * ofOnePeriod;
        var ofMeans = Squares(made, sent).Sum(square => square.Weight * Math.Pow(square.Value.Constant, 2));
        return (ofVariance + ofMeans, Enumerable.Range(0, _horizon + 1).Min(k => StoreStock(made, sent, k).Constant));

        static Affine[] Running(IReadOnlyList<double> amounts) =>
            [.. Enumerable.Range(0, amounts.Count + 1).Select(k => (Affine)amounts.Take(k).Sum())];
    }

    /// <summary>
    /// The total that must have arrived by the end of period k for P(stock ≥ 0) to reach the service level.
    /// </summary>
    private static double Need(DistributionWarehouse warehouse, int k) =>
        warehouse.Demand.Take(k).Sum()
        + (Normal.InvCDF(0, 1, warehouse.ServiceLevel) * warehouse.StdDev * Math.Sqrt(k))
        - warehouse.Stock;

    private static Affine By(Affine[] totals, int k) => totals[Math.Clamp(k, 0, totals.Length - 1)];

    /// <summary>The variables are running totals, so that every row has few entries.</summary>
    private (double[] Production, List<double[]> Shipments) BestFlows()
    {
        var programme = new QuadraticProgramme();
        var made = Totals(_horizon);
        var sent = _p.Warehouses.Select(warehouse => Totals(_horizon - warehouse.LeadTime)).ToList();
        foreach (var (weight, value) in Squares(made, sent))
        {
            programme.AddSquare(weight, value);
        }

        for (var k = 1; k <= _horizon; k++)
        {
            programme.RequireAtLeast(made[k] - made[k - 1], _p.MinProduction);
            programme.RequireAtLeast(_p.MaxProduction, made[k] - made[k - 1]);
            programme.RequireAtLeast(StoreStock(made, sent, k), 0);
            foreach (var (warehouse, totals) in _p.Warehouses.Zip(sent).Where(pair => k > pair.First.LeadTime))
            {
                var arrived = totals[k - warehouse.LeadTime];
                programme.RequireAtLeast(arrived, totals[k - warehouse.LeadTime - 1]);
                programme.RequireAtLeast(arrived, Need(warehouse, k));
            }
        }

        var values = programme.Solve()?.Values
            ?? throw new InvalidInputException("maxProduction", "leaves no room for a plan; raise it");
        return (Amounts(made), sent.ConvertAll(Amounts));

        Affine[] Totals(int periods) =>
            [0, .. Enumerable.Range(0, Math.Max(0, periods)).Select(_ => programme.AddVariable(_p.MaxProduction))];

        double[] Amounts(Affine[] totals) =>
            [.. totals.Skip(1).Zip(totals, (after, before) => Math.Max(0, (after - before).At(values)))];
    }

    private Affine StoreStock(Affine[] made, List<Affine[]> sent, int k) =>
        sent.Aggregate(_p.StoreStock + made[k], (stock, totals) => stock - By(totals, k));

    private IEnumerable<(double Weight, Affine Value)> Squares(Affine[] made, List<Affine[]> sent)
    {
        for (var k = 0; k <= _horizon; k++)
        {
            yield return (_p.StoreHoldingCost, StoreStock(made, sent, k));
            yield return (_p.ProductionCost, made[k] - By(made, k - 1));
            foreach (var (warehouse, totals) in _p.Warehouses.Zip(sent))
            {
                var stock = warehouse.Stock + By(totals, k - warehouse.LeadTime) - warehouse.Demand.Take(k).Sum();
                var vehicles = 1 / _p.VehicleCapacity * (By(totals, k) - By(totals, k - 1));
                yield return (warehouse.HoldingCost, stock);
                yield return (_p.DeliveryCost, vehicles);
            }
        }
    }

    private IEnumerable<InputProblem> Objections()
    {
        if (_horizon == 0)
        {
            yield return new("warehouses", "needs a warehouse with a period of demand");
        }

        if (_p.Warehouses.Any(warehouse => warehouse.Demand.Count != _horizon))
        {
            yield return new("warehouses", "have demands of different lengths; give each one entry a period");
        }

        if (_horizon * (1 + _p.Warehouses.Count) > MostVariables)
        {
            yield return new(
                "warehouses",
                $"make more than {MostVariables} decisions, periods × (warehouses + 1); use jointpm plan for this size"
            );
        }

        if (_p.MinProduction > _p.MaxProduction)
        {
            yield return new("minProduction", "is above maxProduction; lower it");
        }
    }

    private IEnumerable<InputProblem> UncoveredLeadTimes() =>
        from k in Enumerable.Range(1, _horizon)
        from index in Enumerable.Range(0, _p.Warehouses.Count)
        let warehouse = _p.Warehouses[index]
        where k <= warehouse.LeadTime && Need(warehouse, k) > UnitsTolerance
        select new InputProblem(
            $"warehouses[{index}].stock",
            $"{warehouse.Stock:0.##} units cannot cover the lead time of {warehouse.LeadTime}: "
                + $"{warehouse.Id} is {Need(warehouse, k):0.##} short of its service level in period {k}, "
                + "before anything can arrive; raise its stock, or shorten the lead time"
        );

    private IEnumerable<InputProblem> CapacityShortages() =>
        from k in Enumerable.Range(1, _horizon)
        let needed = _p.Warehouses.Sum(warehouse => MustHaveLeft(warehouse, k))
        let available = _p.StoreStock + (k * _p.MaxProduction)
        where needed > available + UnitsTolerance
        select new InputProblem(
            "maxProduction",
            $"demand is above capacity: {needed:0.##} units must leave by period {k}, and only "
                + $"{available:0.##} can be there; raise it, or start with more stock"
        );

    private double MustHaveLeft(DistributionWarehouse warehouse, int k) =>
        Math.Max(0, Enumerable.Range(1, Math.Min(_horizon, k + warehouse.LeadTime)).Max(j => Need(warehouse, j)));
}
