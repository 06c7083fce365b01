using Google.OrTools.LinearSolver;
using MathNet.Numerics.Distributions;

namespace JointPm.Tests;

/// <summary>
/// The whole model as one mixed-integer programme, sharing no code with the planner. It is the tests' second opinion and the
/// benchmark's baseline.
/// </summary>
internal sealed class DirectMilp(Scenario scenario, string engine) : IDisposable
{
    private readonly Solver _solver = Solver.CreateSolver(engine);
    private readonly int _horizon = scenario.Calendar.Horizon;
    private Constraint[] _store;
    private Constraint[] _crew;

    /// <summary>Each machine is a path through (period, age, periods held). It is exact, and its relaxation is tight.</summary>
    public DirectMilp AsPaths() => Build(AddPaths);

    /// <summary>
    /// What a modeller would write first: an age variable, and tangents under the wear. It is far smaller, holds only for wear that
    /// grows with use, and slightly understates it.
    /// </summary>
    public DirectMilp WithAges() => Build(AddAges);

    /// <summary>Shipments alone, for given output.</summary>
    public DirectMilp WithOutput(double[] output) => Build((_, _) => { }, output);

    public DirectMilp WithLog()
    {
        _solver.EnableOutput();
        return this;
    }

    public (double? Cost, double Bound) Solve(TimeSpan limit, int threads = 1)
    {
        _solver.SetTimeLimit((long)limit.TotalMilliseconds);
        _solver.SetNumThreads(threads);
        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 1e-7);
        return _solver.Solve(parameters) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE
            ? (_solver.Objective().Value(), _solver.Objective().BestBound())
            : (null, 0);
    }

    public void Dispose() => _solver.Dispose();

    private static double Wear(FailureTerms law, double age) => Math.Pow(age / law.ScaleHours, law.Shape);

    private DirectMilp Build(Action<Machine, MachineType> addMachine, double[] output = null)
    {
        var (store, crew) = (scenario.Store, scenario.Maintenance);
        _store =
        [
            .. Enumerable
                .Range(0, _horizon)
                .Select(k => (k == 0 ? -store.Stock : 0) - (output?[k] ?? 0))
                .Select(target => _solver.MakeConstraint(target, target)),
        ];
        _crew = [.. _store.Select(_ => _solver.MakeConstraint(double.NegativeInfinity, 0))];
        for (var k = 0; k < _horizon; k++)
        {
            var stock = Real(store.HoldingCost);
            _store[k].SetCoefficient(stock, -1);
            _store.ElementAtOrDefault(k + 1)?.SetCoefficient(stock, 1);
            _solver.Add(stock + Real(store.ShortfallCost) >= store.Reserve.Units);
            _crew[k].SetCoefficient(Whole(crew.VisitCost, Math.Floor(crew.MaxVisits[k])), -crew.MachinesPerVisit);
        }

        scenario.Warehouses.ToList().ForEach(AddWarehouse);
        foreach (var machine in scenario.Machines)
        {
            var type = scenario.MachineTypes.Single(type => type.Id == machine.Type);
            var (law, own) = (type.Failure, machine.Failure ?? new());
            addMachine(
                machine,
                type with
                {
                    Failure = law with
                    {
                        Shape = own.Shape ?? law.Shape,
                        ScaleHours = own.ScaleHours ?? law.ScaleHours,
                    },
                }
            );
        }

        _solver.Objective().SetMinimization();
        return this;
    }

    private Variable Real(double cost, double most = double.PositiveInfinity) =>
        Priced(_solver.MakeNumVar(0, most, ""), cost);

    private Variable Whole(double cost, double most) => Priced(_solver.MakeIntVar(0, most, ""), cost);

    private Variable Priced(Variable variable, double cost)
    {
        _solver.Objective().SetCoefficient(variable, cost);
        return variable;
    }

    private void AddWarehouse(Warehouse warehouse)
    {
        var (level, before) = (warehouse.Stock, (LinearExpr)null);
        for (var k = 0; k < _horizon + warehouse.LeadTime; k++)
        {
            level += warehouse.InTransit.ElementAtOrDefault(k) - warehouse.Demand.Mean[k];
            if (k >= warehouse.LeadTime)
            {
                var first = scenario.Planning.Safety == SafetyRule.Rolling ? k - warehouse.LeadTime : 0;
                var safety =
                    Normal.InvCDF(0, 1, warehouse.ServiceLevel)
                    * Math.Sqrt(
                        Enumerable.Range(first, k - first + 1).Sum(j => Math.Pow(warehouse.Demand.StdDev[j], 2))
                    );
                var (ship, total) = (Real(0), Real(0));
                _store[k - warehouse.LeadTime].SetCoefficient(ship, -1);
                _solver.Add(total == (before is null ? 1 * ship : before + ship));
                _solver.Add(ship <= warehouse.VehicleCapacity * Whole(warehouse.VehicleCost, 1e4));
                _solver.Add(Real(warehouse.HoldingCost) >= total + level);
                _solver.Add(Real(warehouse.ShortfallCost) + total + level >= safety);
                before = 1 * total;
            }
        }
    }

    private void AddPaths(Machine machine, MachineType type)
    {
        var (lease, law, full) = (
            machine.Status == MachineStatus.Owned ? null : type.Lease,
            type.Failure,
            type.RegularHours + type.OvertimeHours
        );
        var layer = new Dictionary<(bool OnSite, double Age, int Held), Constraint>
        {
            [
                (
                    machine.Status != MachineStatus.Available,
                    machine.AgeHours,
                    Math.Max(machine.CommittedPeriods, lease?.Notice ?? 0)
                )
            ] = _solver.MakeConstraint(1, 1),
        };
        for (var k = 0; k < _horizon; k++)
        {
            var next = new Dictionary<(bool, double, int), Constraint>();
            foreach (var ((wasOnSite, oldAge, oldHeld), balance) in layer)
            {
                if (lease is not null && (!wasOnSite || oldHeld == 0))
                {
                    Arc(balance, (false, 0, 0), wasOnSite ? lease.ReturnCost : 0);
                }

                var (open, down) = (scenario.Calendar.OpenShare[k], k < machine.DownPeriods);
                foreach (
                    var service in !wasOnSite && k < lease.LeadTime ? []
                    : down ? [false]
                    : new[] { false, true }
                )
                {
                    var (age, held) = (service || !wasOnSite ? 0 : oldAge, wasOnSite ? oldHeld : lease.MinTerm);
                    for (
                        var hours = 0.0;
                        hours == 0
                            || (!down && hours <= (open * full) + 1e-9 && !(age + hours > type.Pm.MaxHours + 1e-9));
                        hours += type.ShiftHours
                    )
                    {
                        var failures =
                            law.Law == WearLaw.Usage
                                ? Wear(law, age + hours) - Wear(law, age)
                                : Wear(law, full) * ((law.Shape * age) + hours) / full;
                        var regular = Math.Min(hours, open * type.RegularHours);
                        var rent = lease is null
                            ? 0
                            : lease.Fee
                                + (lease.ExcessHourCost * Math.Max(0, hours - (lease.IncludedHours ?? hours)))
                                + (wasOnSite ? 0 : lease.InstallCost);
                        var arc = Arc(
                            balance,
                            (true, Math.Round(age + hours, 9), Math.Max(0, held - 1)),
                            rent
                                + (type.RegularHourCost * regular)
                                + (type.OvertimeHourCost * (hours - regular))
                                + (law.RepairCost * failures)
                                + (service ? type.Pm.Cost : 0)
                        );
                        _store[k]
                            .SetCoefficient(
                                arc,
                                type.UnitsPerHour
                                    * Math.Max(0, hours - (service ? type.Pm.Hours : 0) - (law.RepairHours * failures))
                            );
                        _crew[k].SetCoefficient(arc, service ? 1 : 0);
                    }
                }
            }

            layer = next;

            Variable Arc(Constraint from, (bool, double, int) to, double cost)
            {
                var arc = Whole(cost, 1);
                from.SetCoefficient(arc, 1);
                if (k + 1 < _horizon)
                {
                    (next.GetValueOrDefault(to) ?? (next[to] = _solver.MakeConstraint(0, 0))).SetCoefficient(arc, -1);
                }

                return arc;
            }
        }
    }

    private void AddAges(Machine machine, MachineType type)
    {
        var (lease, law, full) = (
            machine.Status == MachineStatus.Owned ? null : type.Lease,
            type.Failure,
            type.RegularHours + type.OvertimeHours
        );
        var most = Math.Max(machine.AgeHours, type.Pm.MaxHours ?? machine.AgeHours + (full * _horizon));
        var (wasOnSite, oldAge, oldWear) = (
            Fixed(machine.Status == MachineStatus.Available ? 0 : 1),
            Fixed(machine.AgeHours),
            Fixed(Wear(law, machine.AgeHours))
        );
        var installs = new List<Variable>();
        for (var k = 0; k < _horizon; k++)
        {
            var (open, up) = (scenario.Calendar.OpenShare[k], k < machine.DownPeriods ? 0 : 1);
            var (onSite, service, shifts) = (
                Whole(lease?.Fee ?? 0, 1),
                Whole(type.Pm.Cost, up),
                Whole(type.RegularHourCost * type.ShiftHours, up * Math.Floor(open * full / type.ShiftHours))
            );
            var (install, leave, hours) = (
                Whole(lease?.InstallCost ?? 0, k < lease?.LeadTime ? 0 : 1),
                Whole(lease?.ReturnCost ?? 0, 1),
                type.ShiftHours * shifts
            );
            installs.Add(install);
            onSite.SetLb(
                lease is null
                || (machine.Status == MachineStatus.Leased && k < Math.Max(machine.CommittedPeriods, lease.Notice))
                    ? 1
                    : 0
            );
            _solver.Add(onSite - wasOnSite == install - leave);
            _solver.Add(install + wasOnSite <= 1);
            _solver.Add(onSite >= installs.TakeLast(Math.Max(1, lease?.MinTerm ?? 1)).ToArray().Sum());
            _solver.Add(service + install <= onSite);
            _solver.Add(hours <= open * full * onSite);
            _solver.Add(
                Real(type.OvertimeHourCost - type.RegularHourCost) >= hours - (open * type.RegularHours * onSite)
            );
            _solver.Add(Real(lease?.ExcessHourCost ?? 0) >= hours - ((lease?.IncludedHours ?? full) * onSite));

            // Wear is the failures since the last renewal, and a renewal takes the old age and wear away.
            var (age, wear, agedOff, wornOff, failures) = (
                Real(0, most),
                Real(0),
                Real(0),
                Real(0),
                Real(law.RepairCost)
            );
            _solver.Add(agedOff <= most * (service + install));
            _solver.Add(agedOff <= oldAge);
            _solver.Add(wornOff <= Wear(law, most) * (service + install));
            _solver.Add(wornOff <= oldWear);
            _solver.Add(age == oldAge - agedOff + hours);
            _solver.Add(wear == oldWear - wornOff + failures);
            _solver.Add(oldWear - wornOff <= Wear(law, most) * (1 - service - install));
            foreach (var at in Enumerable.Range(1, 20).Select(i => i * most / 20))
            {
                _solver.Add(wear >= Wear(law, at) * (1 + (law.Shape / at * (age - at))));
            }

            _store[k].SetCoefficient(shifts, type.UnitsPerHour * type.ShiftHours);
            _store[k].SetCoefficient(service, -type.UnitsPerHour * type.Pm.Hours);
            _store[k].SetCoefficient(failures, -type.UnitsPerHour * law.RepairHours);
            _crew[k].SetCoefficient(service, 1);
            (wasOnSite, oldAge, oldWear) = (onSite, age, wear);
        }

        Variable Fixed(double value) => _solver.MakeNumVar(value, value, "");
    }
}
