using Google.OrTools.LinearSolver;

namespace JointPm.Tests;

/// <summary>
/// The whole model as one mixed-integer programme, sharing no code with the planner. It is the tests' second opinion
/// and the benchmark's baseline.
/// </summary>
internal sealed class DirectMilp(Scenario scenario, string engine) : IDisposable
{
    private readonly Solver _solver = Solver.CreateSolver(engine);
    private readonly int _horizon = scenario.Calendar.Horizon + (scenario.Planning.LookAhead?.Periods ?? 0);
    private readonly Dictionary<string, Constraint[]> _stores = [];

    // The rows that the next machine's output goes to: the store's, or under several products its own useful hours.
    private Constraint[] _output;
    private Constraint[] _crew;

    /// <summary>
    /// Each machine is a path through (period, age, periods held). It is exact, and its relaxation is tight.
    /// </summary>
    public DirectMilp AsPaths() => Build(AddPaths);

    /// <summary>
    /// What a modeller would write first: an age variable, and tangents under the wear. It is far smaller, holds only
    /// for wear that grows with use, and slightly understates it.
    /// </summary>
    public DirectMilp WithAges() => Build(AddAges);

    /// <summary>The machines alone as paths, with their output sold at given prices and no limit on the crew.</summary>
    public DirectMilp AsPathsAtPrices(double[] unitPrices)
    {
        _output = Array.ConvertAll(unitPrices, price =>
        {
            var row = _solver.MakeConstraint(0, 0);
            row.SetCoefficient(Real(-price), -1);
            return row;
        });
        _crew = Array.ConvertAll(unitPrices, _ => _solver.MakeConstraint());
        return WithMachines(AddPaths);
    }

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
            ? (_solver.Objective().Value(), BestBound())
            : (null, 0);
    }

    public void Dispose() => _solver.Dispose();

    private static double Wear(FailureTerms law, double age) => Math.Pow(age / law.ScaleHours, law.Shape);

    private double BestBound() => engine == "GLOP" ? _solver.Objective().Value() : _solver.Objective().BestBound();

    private DirectMilp Build(Action<Machine, MachineType> addMachine, double[] output = null)
    {
        var crew = scenario.Maintenance;
        foreach (var (product, store) in Contracts.Stores(scenario))
        {
            _stores[product] = AddStore(store, output);
        }

        _output = _stores.GetValueOrDefault("");
        _crew = [.. Enumerable.Range(0, _horizon).Select(_ => _solver.MakeConstraint(double.NegativeInfinity, 0))];
        for (var k = 0; k < _horizon; k++)
        {
            _crew[k].SetCoefficient(Whole(crew.VisitCost, Math.Floor(crew.MaxVisits[k])), -crew.MachinesPerVisit);
        }

        scenario.Warehouses.ToList().ForEach(AddWarehouse);
        return WithMachines(addMachine);
    }

    private DirectMilp WithMachines(Action<Machine, MachineType> addMachine)
    {
        foreach (var machine in scenario.Machines)
        {
            var type = scenario.MachineTypes.Single(type => type.Id == machine.Type);
            var law = type.Failure;
            var own = machine.Failure ?? new();
            if (type.Makes is not null)
            {
                _output = [.. Enumerable.Range(0, _horizon).Select(k => AddLots(machine, type, k))];
            }

            addMachine(
                machine,
                type with
                {
                    Lease = Contracts.LeaseOf(scenario, machine),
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

    private static bool IsPooled(Machine machine, int k) => k < machine.Allowance?.PeriodsLeft;

    /// <summary>A row for the pooled hours, with a charge for those that the allowance does not cover.</summary>
    private Constraint AllowanceOf(Machine machine, LeaseTerms lease)
    {
        var row = _solver.MakeConstraint(double.NegativeInfinity, machine.Allowance?.HoursLeft ?? 0);
        row.SetCoefficient(Real(lease?.ExcessHourCost ?? 0), -1);
        return row;
    }

    private Constraint[] AddStore(Store store, double[] output)
    {
        var targets = Enumerable.Range(0, _horizon).Select(k => (k == 0 ? -store.Stock : 0) - (output?[k] ?? 0));
        var rows = targets.Select(target => _solver.MakeConstraint(target, target)).ToArray();
        for (var k = 0; k < _horizon; k++)
        {
            var stock = Real(store.HoldingCost);
            rows[k].SetCoefficient(stock, -1);
            rows.ElementAtOrDefault(k + 1)?.SetCoefficient(stock, 1);
            _solver.Add(stock + Real(store.ShortfallCost) >= store.Reserve.Units);
        }

        return rows;
    }

    /// <summary>A row for one machine's useful hours in a period, less the lots and set-ups that take them.</summary>
    private Constraint AddLots(Machine machine, MachineType type, int k)
    {
        var hours = _solver.MakeConstraint(0, double.PositiveInfinity);
        foreach (var way in type.Makes)
        {
            var units = Real(0);
            var setup = Whole(way.SetupCost, 1);
            var most = way.UnitsPerHour * Math.Max(0, type.RegularHours + type.OvertimeHours - way.SetupHours);
            _solver.Add(units <= most * setup);
            hours.SetCoefficient(units, -1 / way.UnitsPerHour);
            hours.SetCoefficient(setup, -way.SetupHours);
            _stores[way.Product][k].SetCoefficient(units, 1);
            if (
                scenario.Pins.FirstOrDefault(pin =>
                    (pin.Machine, pin.Product, pin.Period) == (machine.Id, way.Product, k + 1)
                ) is
                { } pin
            )
            {
                units.SetBounds(pin.Units.Value, pin.Units.Value);
            }
        }

        return hours;
    }

    private void AddWarehouse(Warehouse warehouse)
    {
        var vehicles = Enumerable
            .Range(0, _horizon)
            .Select(_ => _solver.MakeConstraint(double.NegativeInfinity, 0))
            .ToList();
        vehicles.ForEach(row => row.SetCoefficient(Whole(warehouse.VehicleCost, 1e4), -warehouse.VehicleCapacity));
        foreach (var (product, line) in Contracts.Lines(warehouse))
        {
            AddLine(product, line, vehicles);
        }
    }

    private void AddLine(string product, Warehouse line, List<Constraint> vehicles)
    {
        var level = line.Stock;
        var before = (LinearExpr)null;
        for (var k = 0; k < _horizon + line.LeadTime; k++)
        {
            level += line.InTransit.ElementAtOrDefault(k) - line.Demand.Mean[k];
            if (k >= line.LeadTime)
            {
                var safety = Contracts.SafetyStock(scenario, line, k - line.LeadTime);
                var ship = Real(0);
                var total = Real(0);
                _stores[product][k - line.LeadTime].SetCoefficient(ship, -1);
                vehicles[k - line.LeadTime].SetCoefficient(ship, Contracts.RoomOf(scenario, product));
                _solver.Add(total == (before is null ? 1 * ship : before + ship));
                _solver.Add(Real(line.HoldingCost) >= total + level);
                _solver.Add(Real(line.ShortfallCost) + total + level >= safety);
                before = 1 * total;
            }
        }
    }

    private void AddPaths(Machine machine, MachineType type)
    {
        var lease = machine.Status == MachineStatus.Owned ? null : type.Lease;
        var isHere = machine.Status != MachineStatus.Available;
        var first = new Node(
            isHere,
            machine.AgeHours,
            machine.CommittedPeriods,
            IsUnserviced: machine.ServiceBy is not null
        );
        var allowance = AllowanceOf(machine, lease);
        var layer = new Dictionary<Node, Constraint> { [first] = _solver.MakeConstraint(1, 1) };
        for (var k = 0; k < _horizon; k++)
        {
            var next = new Dictionary<Node, Constraint>();
            foreach (var (node, leaving) in layer)
            {
                foreach (var move in Moves(node, k, machine, type, lease))
                {
                    var arc = Whole(move.Cost, 1);
                    leaving.SetCoefficient(arc, 1);
                    _output[k].SetCoefficient(arc, move.Output);
                    _crew[k].SetCoefficient(arc, move.Service ? 1 : 0);
                    allowance.SetCoefficient(arc, IsPooled(machine, k) ? move.Hours : 0);
                    if (k + 1 < _horizon)
                    {
                        next[move.To] = next.GetValueOrDefault(move.To) ?? _solver.MakeConstraint(0, 0);
                        next[move.To].SetCoefficient(arc, -1);
                    }
                }
            }

            layer = next;
        }
    }

    private IEnumerable<Move> Moves(Node from, int k, Machine machine, MachineType type, LeaseTerms lease)
    {
        var isUnderNotice = machine.Status == MachineStatus.Leased && k < lease.Notice;
        if (
            lease is not null
            && (!from.OnSite || (!isUnderNotice && (from.Held == 0 || lease.EarlyReturnShare is not null)))
        )
        {
            var ofReturn = lease.ReturnCost + ((lease.EarlyReturnShare ?? 0) * lease.Fee * from.Held);
            yield return new Move(new Node(false, 0, 0), from.OnSite ? ofReturn : 0);
        }

        if (!from.OnSite && k < lease.LeadTime)
        {
            yield break;
        }

        var open = scenario.Calendar.OpenShare[k] * (machine.AvailableShare?[k] ?? 1);
        var down = k < machine.DownPeriods;
        var law = type.Failure;
        var full = type.RegularHours + type.OvertimeHours;
        var held = Math.Max(0, (from.OnSite ? from.Held : lease.MinTerm) - 1);
        var install = from.OnSite ? 0 : lease.InstallCost;
        foreach (var service in down ? [false] : new[] { false, true })
        {
            var age = service || !from.OnSite ? 0 : from.Age;
            var isUnserviced = from is { OnSite: true, IsUnserviced: true } && !service;
            var most =
                down || (isUnserviced && k + 1 >= machine.ServiceBy)
                    ? 0
                    : Math.Min(open * full, type.Pm.MaxHours - age ?? full) + 1e-9;
            for (var hours = 0.0; hours == 0 || hours <= most; hours += type.ShiftHours)
            {
                var failures =
                    law.Law == WearLaw.Usage
                        ? Wear(law, age + hours) - Wear(law, age)
                        : Wear(law, full) * ((law.Shape * age) + hours) / full;
                var regular = Math.Min(hours, open * type.RegularHours);
                var excess = IsPooled(machine, k) ? 0 : Math.Max(0, hours - (lease?.IncludedHours ?? hours));
                var rent = lease is null ? 0 : lease.Fee + (lease.ExcessHourCost * excess) + install;
                var labour = (type.RegularHourCost * regular) + (type.OvertimeHourCost * (hours - regular));
                var upkeep = (law.RepairCost * failures) + (service ? type.Pm.Cost : 0);
                var useful = Math.Max(0, hours - (service ? type.Pm.Hours : 0) - (law.RepairHours * failures));
                var to = new Node(true, Math.Round(age + hours, 9), held, isUnserviced);
                yield return new Move(to, rent + labour + upkeep, type.UnitsPerHour * useful, service, hours);
            }
        }
    }

    private void AddAges(Machine machine, MachineType type)
    {
        var lease = machine.Status == MachineStatus.Owned ? null : type.Lease;
        var law = type.Failure;
        var full = type.RegularHours + type.OvertimeHours;
        var most = Math.Max(machine.AgeHours, type.Pm.MaxHours ?? machine.AgeHours + (full * _horizon));
        var wasOnSite = Fixed(machine.Status == MachineStatus.Available ? 0 : 1);
        var oldAge = Fixed(machine.AgeHours);
        var oldWear = Fixed(Wear(law, machine.AgeHours));
        var installs = new List<Variable>();
        var renewals = new List<Variable>();
        var allowance = AllowanceOf(machine, lease);
        var committed = machine.Status == MachineStatus.Leased ? machine.CommittedPeriods : 0;
        for (var k = 0; k < _horizon; k++)
        {
            var open = scenario.Calendar.OpenShare[k] * (machine.AvailableShare?[k] ?? 1);
            var up = k < machine.DownPeriods ? 0 : 1;
            var onSite = Whole(lease?.Fee ?? 0, 1);
            var service = Whole(type.Pm.Cost, up);
            var shifts = Whole(type.RegularHourCost * type.ShiftHours, up * Math.Floor(open * full / type.ShiftHours));
            var install = Whole(lease?.InstallCost ?? 0, k < lease?.LeadTime ? 0 : 1);
            var leave = Whole(lease?.ReturnCost ?? 0, 1);
            var hours = type.ShiftHours * shifts;
            installs.Add(install);
            renewals.AddRange(install, service);
            onSite.SetLb(lease is null || (machine.Status == MachineStatus.Leased && k < lease.Notice) ? 1 : 0);
            _solver.Add(onSite - wasOnSite == install - leave);
            _solver.Add(install + wasOnSite <= 1);

            // An early return pays for each committed period that it misses. Those past the horizon are left out.
            var missed = Real(
                (lease?.EarlyReturnShare ?? 0) * (lease?.Fee ?? 0),
                lease?.EarlyReturnShare is null ? 0 : 2
            );
            var signed = installs.TakeLast(Math.Max(1, lease?.MinTerm ?? 1)).ToArray().Sum();
            _solver.Add(onSite + missed >= signed + (k < committed ? 1 : 0));
            if (k + 1 >= machine.ServiceBy)
            {
                _solver.Add(hours <= full * renewals.ToArray().Sum());
            }

            _solver.Add(service + install <= onSite);
            _solver.Add(hours <= open * full * onSite);
            _solver.Add(
                Real(type.OvertimeHourCost - type.RegularHourCost) >= hours - (open * type.RegularHours * onSite)
            );
            var included = IsPooled(machine, k) ? full : lease?.IncludedHours ?? full;
            _solver.Add(Real(lease?.ExcessHourCost ?? 0) >= hours - (included * onSite));
            allowance.SetCoefficient(shifts, IsPooled(machine, k) ? type.ShiftHours : 0);

            // Wear is the failures since the last renewal, and a renewal takes the old age and wear away.
            var age = Real(0, most);
            var wear = Real(0);
            var agedOff = Real(0);
            var wornOff = Real(0);
            var failures = Real(law.RepairCost);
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

            _output[k].SetCoefficient(shifts, type.UnitsPerHour * type.ShiftHours);
            _output[k].SetCoefficient(service, -type.UnitsPerHour * type.Pm.Hours);
            _output[k].SetCoefficient(failures, -type.UnitsPerHour * law.RepairHours);
            _crew[k].SetCoefficient(service, 1);
            wasOnSite = onSite;
            oldAge = age;
            oldWear = wear;
        }

        Variable Fixed(double value) => _solver.MakeNumVar(value, value, "");
    }

    /// <param name="Held">Periods for which it is still committed.</param>
    private sealed record Node(bool OnSite, double Age, int Held, bool IsUnserviced = false);

    private sealed record Move(Node To, double Cost, double Output = 0, bool Service = false, double Hours = 0);
}
