using JointPm.Models.Inputs;
using JointPm.Models.Numerics;
using JointPm.Models.Reliability;
using MathNet.Numerics.Distributions;

namespace JointPm.Models.Distribution;

/// <summary>Production, delivery and services for several warehouses, after Hajej, Turki and Rezg.</summary>
public sealed class DistributionModel
{
    private const int MostVariables = 800;

    private readonly DistributionParameters _p;
    private readonly int _horizon;

    /// <exception cref="InvalidInputException">The parameters are not valid.</exception>
    public DistributionModel(DistributionParameters parameters)
    {
        InvalidInputException.ThrowIfAny(InputShape.OutOfRange(parameters));
        _p = parameters with
        {
            Warehouses =
            [
                .. parameters.Warehouses.Select(warehouse =>
                    warehouse with
                    {
                        LeadTime = parameters.LeadTime ?? warehouse.LeadTime,
                    }
                ),
            ],
        };
        _horizon = _p.Warehouses.Count > 0 ? _p.Warehouses[0].Demand.Count : 0;
        var objection =
            _horizon == 0 ? new InputProblem("warehouses", "needs a warehouse with a period of demand")
            : _p.Warehouses.Any(warehouse => warehouse.Demand.Count != _horizon)
                ? new("warehouses", "have demands of different lengths; give each one entry a period")
            : _horizon * (1 + _p.Warehouses.Count) > MostVariables
                ? new(
                    "warehouses",
                    $"make more than {MostVariables} decisions, periods × (warehouses + 1); "
                        + "use jointpm plan for this size"
                )
            : _p.MinProduction > _p.MaxProduction
                ? new InputProblem("minProduction", "is above maxProduction; lower it")
            : null;
        InvalidInputException.ThrowIfAny(objection is null ? [] : [objection]);
    }

    /// <summary>
    /// The chance-constrained quadratic programme's optimum, then the best number of services for its production.
    /// </summary>
    /// <exception cref="InvalidInputException">
    /// No plan meets the service levels. It names the warehouse or the period.
    /// </exception>
    public DistributionResult Solve()
    {
        InvalidInputException.ThrowIfAny(Obstacles().Take(1));

        // The variables are running totals, so that every row has few entries.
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
                programme.RequireAtLeast(totals[k - warehouse.LeadTime], totals[k - warehouse.LeadTime - 1]);
                programme.RequireAtLeast(totals[k - warehouse.LeadTime], Need(warehouse, k));
            }
        }

        var values = programme.Solve()?.Values
            ?? throw new InvalidInputException("maxProduction", "leaves no room for a plan; raise it");
        var production = Amounts(made);
        var shipments = sent.ConvertAll(Amounts);
        var maintenance = Enumerable
            .Range(1, Math.Max(_horizon, _p.PmCount ?? 0))
            .Select(count => MaintenanceCost(production, count))
            .ToList();
        var count = _p.PmCount ?? (maintenance.IndexOf(maintenance.Min()) + 1);
        return new DistributionResult(
            Cost(production, shipments).Cost,
            count,
            maintenance[count - 1],
            production,
            shipments,
            maintenance
        );

        Affine[] Totals(int periods) =>
            [0, .. Enumerable.Range(0, Math.Max(0, periods)).Select(_ => programme.AddVariable(_p.MaxProduction))];

        double[] Amounts(Affine[] totals) =>
            [.. totals.Skip(1).Zip(totals, (after, before) => Math.Max(0, (after - before).At(values)))];
    }

    /// <summary>Equation 15: N − 1 services, and the failures of the additive law between them.</summary>
    public double MaintenanceCost(IReadOnlyList<double> production, int count) =>
        ((count - 1) * _p.ServiceCost)
        + (
            _p.RepairCost
            * AdditiveWear.Failures(
                new Reliability.Weibull(_p.Shape, _p.Scale),
                [.. production.Select(units => (double?)units / _p.MaxProduction)],
                (double)production.Count / count
            )
        );

    /// <summary>Equation 12 for any plan, feasible or not, and the lowest stock that it leaves in the store.</summary>
    public (double Cost, double LowestStoreStock) Cost(
        IReadOnlyList<double> production,
        IReadOnlyList<IReadOnlyList<double>> shipments
    )
    {
        var made = Running(production);
        var sent = shipments.Select(Running).ToList();
        var variance =
            _horizon
            * (_horizon + 1)
            / 2.0
            * _p.Warehouses.Sum(warehouse => warehouse.HoldingCost * warehouse.StdDev * warehouse.StdDev);
        return (
            variance + Squares(made, sent).Sum(square => square.Weight * Math.Pow(square.Value.Constant, 2)),
            Enumerable.Range(0, _horizon + 1).Min(k => StoreStock(made, sent, k).Constant)
        );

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
                yield return (
                    warehouse.HoldingCost,
                    warehouse.Stock + By(totals, k - warehouse.LeadTime) - warehouse.Demand.Take(k).Sum()
                );
                yield return (_p.DeliveryCost, 1 / _p.VehicleCapacity * (By(totals, k) - By(totals, k - 1)));
            }
        }
    }

    private IEnumerable<InputProblem> Obstacles()
    {
        for (var k = 1; k <= _horizon; k++)
        {
            foreach (
                var (index, warehouse) in _p
                    .Warehouses.Index()
                    .Where(entry => k <= entry.Item.LeadTime && Need(entry.Item, k) > 1e-9)
            )
            {
                yield return new(
                    $"warehouses[{index}].stock",
                    $"{warehouse.Stock:0.##} units cannot cover the lead time of {warehouse.LeadTime}: "
                        + $"{warehouse.Id} is "
                        + $"{Need(warehouse, k):0.##} short of its service level in period {k}, "
                        + "before anything can arrive; raise its stock, or shorten the lead time"
                );
            }
        }

        for (var k = 1; k <= _horizon; k++)
        {
            var needed = _p.Warehouses.Sum(warehouse =>
                Math.Max(
                    0,
                    Enumerable.Range(1, Math.Min(_horizon, k + warehouse.LeadTime)).Max(j => Need(warehouse, j))
                )
            );
            if (needed > _p.StoreStock + (k * _p.MaxProduction) + 1e-9)
            {
                yield return new(
                    "maxProduction",
                    $"demand is above capacity: {needed:0.##} units must leave by period {k}, and only "
                        + $"{_p.StoreStock + (k * _p.MaxProduction):0.##} can be there; "
                        + "raise it, or start with more stock"
                );
            }
        }
    }
}
