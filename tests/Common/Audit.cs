namespace JointPm.Tests;

/// <summary>The model once more, written from its description and sharing no code with the product.</summary>
internal static class Audit
{
    /// <summary>A machine's cost and output, or null if its decisions break a rule.</summary>
    public static (double Cost, double[] Output)? Machine(
        Scenario scenario,
        Machine machine,
        IReadOnlyList<MachinePeriod> periods
    )
    {
        var type = scenario.MachineTypes.Single(type => type.Id == machine.Type);
        var lease = Contracts.LeaseOf(scenario, machine);
        var law = type.Failure;
        var full = type.RegularHours + type.OvertimeHours;
        var shape = machine.Failure?.Shape ?? law.Shape;
        var scale = machine.Failure?.ScaleHours ?? law.ScaleHours;
        var here = machine.Status != MachineStatus.Available;
        var age = machine.AgeHours;
        var cost = 0.0;
        var output = new double[periods.Count];
        var committedUntil = here ? machine.CommittedPeriods : 0;
        var notice = here ? lease?.Notice ?? int.MaxValue : 0;
        var serviceBy = here ? machine.ServiceBy : null;
        var pooledPeriods = machine.Allowance?.PeriodsLeft ?? 0;
        foreach (var (k, (onSite, hours, pm)) in periods.Index())
        {
            var open = scenario.Calendar.OpenShare[k] * (machine.AvailableShare?[k] ?? 1);
            if (
                ((!onSite || k < machine.DownPeriods) && (hours > 0 || pm))
                || (!onSite && here && (k < notice || (k < committedUntil && lease.EarlyReturnShare is null)))
                || (onSite && !here && k < lease.LeadTime)
                || hours % type.ShiftHours != 0
                || hours > open * full
            )
            {
                return null;
            }

            if (onSite != here)
            {
                var ofEarlyReturn = (lease.EarlyReturnShare ?? 0) * lease.Fee * Math.Max(0, committedUntil - k);
                cost += onSite ? lease.InstallCost : lease.ReturnCost + ofEarlyReturn;
                age = 0;
                serviceBy = null;
                committedUntil = k + lease.MinTerm;
                here = onSite;
            }

            age = pm ? 0 : age;
            serviceBy = pm ? null : serviceBy;
            if (hours > 0 && (age + hours > type.Pm.MaxHours + 1e-9 || k + 1 >= serviceBy))
            {
                return null;
            }

            var failures = law.Law switch
            {
                _ when !onSite => 0,
                WearLaw.Usage => Math.Pow((age + hours) / scale, shape) - Math.Pow(age / scale, shape),
                _ => (age * shape / scale * Math.Pow(full / scale, shape - 1))
                    + (hours / full * Math.Pow(full / scale, shape)),
            };
            var included = k < pooledPeriods ? hours : lease?.IncludedHours ?? hours;
            var overtime = Math.Max(0, hours - (open * type.RegularHours));
            cost +=
                (type.RegularHourCost * (hours - overtime))
                + (type.OvertimeHourCost * overtime)
                + (law.RepairCost * failures)
                + (pm ? type.Pm.Cost : 0)
                + (
                    onSite && lease is not null ? lease.Fee + (lease.ExcessHourCost * Math.Max(0, hours - included)) : 0
                );
            output[k] =
                type.UnitsPerHour * Math.Max(0, hours - (pm ? type.Pm.Hours : 0) - (law.RepairHours * failures));
            age += hours;
        }

        var pooled = periods.Take(pooledPeriods).Sum(period => period.Hours);
        return (
            cost + ((lease?.ExcessHourCost ?? 0) * Math.Max(0, pooled - (machine.Allowance?.HoursLeft ?? 0))),
            output
        );
    }

    /// <summary>The cost of the visits, or null if there are too many.</summary>
    public static double? Visits(Scenario scenario, IEnumerable<IReadOnlyList<MachinePeriod>> machines)
    {
        var visits = Enumerable
            .Range(0, scenario.Calendar.Horizon)
            .Select(k =>
                Math.Ceiling((double)machines.Count(periods => periods[k].Pm) / scenario.Maintenance.MachinesPerVisit)
            )
            .ToList();
        return visits.Where((count, k) => count > scenario.Maintenance.MaxVisits[k]).Any()
            ? null
            : visits.Sum() * scenario.Maintenance.VisitCost;
    }

    /// <summary>Fails the test if the plan breaks a rule or misstates its cost.</summary>
    public static void Check(Scenario scenario, Plan plan)
    {
        Assert.Equal(
            scenario.Planning.LookAhead is { IsAuto: true }
                ? plan.LookAhead
                : scenario.Planning.LookAhead?.Periods ?? 0,
            plan.LookAhead
        );
        scenario = Contracts.Over(scenario, plan.LookAhead);
        Assert.Equal(scenario.Calendar.Horizon, plan.Periods.Count);
        var machines = scenario
            .Machines.Zip(plan.Machines, (machine, planned) => Machine(scenario, machine, planned.Periods))
            .ToList();
        Assert.DoesNotContain(null, machines);
        var cost =
            machines.Sum(machine => machine.Value.Cost)
            + Assert.NotNull(Visits(scenario, plan.Machines.Select(machine => machine.Periods)));
        var made = scenario
            .Machines.Select((machine, m) => Made(scenario, machine, plan.Machines[m], machines[m].Value.Output))
            .ToList();
        cost += made.Sum(ofMachine => ofMachine.Cost);
        foreach (var (product, store) in Contracts.Stores(scenario))
        {
            var stock = store.Stock;
            for (var k = 0; k < scenario.Calendar.Horizon; k++)
            {
                stock +=
                    made.Sum(ofMachine => ofMachine.Units[k].GetValueOrDefault(product))
                    - plan.Warehouses.Sum(warehouse => Cargo(warehouse.Periods[k]).GetValueOrDefault(product));
                Assert.True(stock > -1e-4, $"The store is at {stock}.");
                cost +=
                    (store.HoldingCost * Math.Max(0, stock))
                    + (store.ShortfallCost * Math.Max(0, store.Reserve.Units - stock));
            }
        }

        cost += scenario
            .Warehouses.Zip(plan.Warehouses, (warehouse, sent) => Warehouse(scenario, warehouse, sent))
            .Sum();
        Assert.Equal(cost, plan.Cost.Total, 1e-6 * (1 + cost));
    }

    private static IReadOnlyDictionary<string, double> Cargo(WarehousePeriod period) =>
        period.Cargo ?? new Dictionary<string, double> { [""] = period.Ship };

    /// <summary>A machine's units by period and product, and the cost of its set-ups.</summary>
    /// <param name="output">Under several products, its useful hours.</param>
    private static (List<IReadOnlyDictionary<string, double>> Units, double Cost) Made(
        Scenario scenario,
        Machine machine,
        MachinePlan planned,
        double[] output
    )
    {
        if (scenario.MachineTypes.Single(type => type.Id == machine.Type).Makes is not { } makes)
        {
            return ([.. output.Select(units => new Dictionary<string, double> { [""] = units })], 0);
        }

        var cost = 0.0;
        foreach (var (period, usefulHours) in planned.Periods.Zip(output))
        {
            var lots = period
                .Make.Select(lot => (Way: makes.Single(way => way.Product == lot.Key), Units: lot.Value))
                .ToList();
            Assert.All(lots, lot => Assert.True(lot.Units > 0));
            Assert.InRange(
                lots.Sum(lot => lot.Way.SetupHours + (lot.Units / lot.Way.UnitsPerHour)),
                0,
                usefulHours + 1e-4
            );
            cost += lots.Sum(lot => lot.Way.SetupCost);
        }

        return ([.. planned.Periods.Select(period => period.Make)], cost);
    }

    private static double Warehouse(Scenario scenario, Warehouse warehouse, WarehousePlan planned)
    {
        var lines = Contracts.Lines(warehouse);
        var cost = 0.0;
        foreach (var (k, period) in planned.Periods.Index())
        {
            Assert.All(Cargo(period), load => Assert.True(load.Value >= 0 && lines.ContainsKey(load.Key)));
            Assert.Equal(period.Ship, Cargo(period).Values.Sum(), 1e-6);
            var room = Cargo(period).Sum(load => Contracts.RoomOf(scenario, load.Key) * load.Value);
            cost += warehouse.VehicleCost * Math.Ceiling((room / warehouse.VehicleCapacity) - 1e-6);
            foreach (var (product, line) in lines)
            {
                var end = k + line.LeadTime + 1;
                var stock =
                    line.Stock
                    + line.InTransit.Take(end).Sum()
                    + planned.Periods.Take(k + 1).Sum(sent => Cargo(sent).GetValueOrDefault(product))
                    - Enumerable.Range(0, end).Sum(j => line.Demand.Mean[j]);
                cost +=
                    (line.HoldingCost * Math.Max(0, stock))
                    + (line.ShortfallCost * Math.Max(0, Contracts.SafetyStock(scenario, line, k) - stock));
            }
        }

        return cost;
    }

    /// <summary>Every schedule of a machine that obeys the rules.</summary>
    public static IEnumerable<(MachinePeriod[] Periods, double Cost, double[] Output)> AllSchedules(
        Scenario scenario,
        Machine machine
    )
    {
        var type = scenario.MachineTypes.Single(type => type.Id == machine.Type);
        MachinePeriod[] choices =
        [
            default,
            .. from shifts in Enumerable.Range(0, type.MostShifts + 1)
            from pm in (bool[])[false, true]
            select new MachinePeriod(true, shifts * type.ShiftHours, pm),
        ];
        IEnumerable<MachinePeriod[]> schedules =
        [
            [],
        ];
        for (var k = 0; k < scenario.Calendar.Horizon; k++)
        {
            schedules = schedules
                .SelectMany(start => choices.Select(choice => (MachinePeriod[])[.. start, choice]))
                .Where(periods => Machine(scenario, machine, periods) is not null);
        }

        return schedules.Select(periods =>
            Machine(scenario, machine, periods).Value is var (cost, output) ? (periods, cost, output) : default
        );
    }
}
