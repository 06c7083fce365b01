namespace JointPm.Tests;

/// <summary>Seeded scenarios that reach every rule of the model, the awkward corners often.</summary>
internal sealed class RandomScenarios(int seed, int horizon, int shifts)
{
    private const int ShiftHours = 10;

    /// <summary>Successive seeds take these in turn. Months from the 31st begin on different days.</summary>
    private static readonly (PeriodLength Length, DateOnly Start)[] Calendars =
    [
        (PeriodLength.Week, new(2027, 1, 4)),
        (PeriodLength.Month, new(2027, 1, 1)),
        (PeriodLength.Day, new(2027, 3, 26)),
        (PeriodLength.Month, new(2027, 1, 31)),
    ];

    private readonly Random _random = new(seed);
    private readonly Random _ofShares = new(~seed);

    public static Scenario Make(int seed, int machines, int warehouses, int horizon, int shifts) =>
        new RandomScenarios(seed, horizon, shifts).Scenario(machines, warehouses);

    /// <summary>
    /// The same, with machines on contracts of their own, and one period of the horizon often as look-ahead.
    /// </summary>
    /// <param name="longestTerm">Of a lease, in periods.</param>
    public static Scenario WithContracts(
        int seed,
        int machines,
        int warehouses,
        int horizon,
        int shifts,
        int longestTerm = 5
    )
    {
        var draw = new RandomScenarios(seed, horizon, shifts);
        var scenario = draw.Scenario(machines, warehouses);
        var ahead = draw.Maybe(0.5) ? 1 : 0;
        return scenario with
        {
            Calendar = scenario.Calendar with { Horizon = horizon - ahead },
            Machines = [.. scenario.Machines.Select(machine => draw.OnOwnContract(machine, longestTerm))],
            Planning = scenario.Planning with
            {
                LookAhead = ahead,
                Safety = draw.Maybe(0.4) ? SafetyRule.Economic : scenario.Planning.Safety,
            },
        };
    }

    private Machine OnOwnContract(Machine machine, int longestTerm)
    {
        machine = machine with { ServiceBy = Maybe(0.4) ? _random.Next(1, horizon + 1) : null };
        if (machine.Status == MachineStatus.Owned)
        {
            return machine;
        }

        var isQuotedByWeek = Maybe(0.3);
        var pooled = _random.Next(0, horizon + 2);
        return machine with
        {
            CommittedPeriods = _random.Next(longestTerm + 1),
            Allowance = Maybe(0.6)
                ? new() { HoursLeft = _random.Next(pooled * shifts * ShiftHours), PeriodsLeft = pooled }
                : null,
            Lease = (machine.Lease ?? new()) with
            {
                Fee = isQuotedByWeek || Maybe(0.5) ? _random.Next(0, 30 * shifts) : null,
                FeePer = isQuotedByWeek ? FeePeriod.Week : null,
                MinTerm = _random.Next(longestTerm / 2, longestTerm + 1),
                ExcessHourCost = Maybe(0.7) ? _random.Next(1, 6) : null,
                EarlyReturnShare = Maybe(0.6) ? _random.Next(0, 5) / 4.0 : null,
            },
        };
    }

    private Scenario Scenario(int machines, int warehouses)
    {
        MachineType[] types = [Type("T0"), Type("T1")];
        var load = machines * shifts * 15.0 / Math.Max(1, warehouses) * Busyness();
        var (length, start) = Calendars[seed % Calendars.Length];
        return new Scenario
        {
            Name = $"random {seed}",
            Currency = "EUR",
            Calendar = new()
            {
                Start = start,
                Period = length,
                Horizon = horizon,
                OpenShare = Series(() => Maybe(0.15) ? _random.Next(2) / 2.0 : 1),
            },
            MachineTypes = types,
            Machines = [.. Enumerable.Range(0, machines).Select(m => Machine($"M{m}", types[_random.Next(2)]))],
            Maintenance = new()
            {
                VisitCost = _random.Next(0, 40),
                MachinesPerVisit = _random.Next(1, 4),
                MaxVisits = Series(() => Maybe(0.15) ? 0 : _random.Next(1, 3)),
            },
            Store = new()
            {
                Stock = _random.Next(0, 20),
                HoldingCost = _random.Next(0, 4) / 10.0,
                Reserve = _random.Next(0, 12),
                ShortfallCost = _random.Next(0, 3),
            },
            Warehouses = [.. Enumerable.Range(0, warehouses).Select(w => Warehouse($"W{w}", load))],
            Planning = new() { Safety = Maybe(0.3) ? SafetyRule.OpenLoop : SafetyRule.Rolling, Effort = 0.2 },
        };
    }

    private double Busyness()
    {
        if (Maybe(0.2))
        {
            return 1.5;
        }

        return Maybe(0.2) ? 0.1 : 0.6;
    }

    private MachineType Type(string id)
    {
        var rate = _random.Next(1, 3);
        var regularShifts = _random.Next(1, shifts + 1);
        return new MachineType
        {
            Id = id,
            UnitsPerHour = rate,
            ShiftHours = ShiftHours,
            RegularHours = ShiftHours * regularShifts,
            OvertimeHours = ShiftHours * (shifts - regularShifts),
            RegularHourCost = _random.Next(1, 4),
            OvertimeHourCost = _random.Next(2, 7),
            Lease = new()
            {
                Fee = _random.Next(0, 30 * shifts),
                InstallCost = _random.Next(0, 30),
                ReturnCost = _random.Next(0, 20),
                MinTerm = _random.Next(0, 5),
                LeadTime = _random.Next(0, 3),
                Notice = _random.Next(0, 3),
                IncludedHours = Maybe(0.5) ? ShiftHours : null,
                ExcessHourCost = _random.Next(0, 3),
            },
            Failure = new()
            {
                Shape = Maybe(0.2) ? 0.7 : 1 + (2 * _random.NextDouble()),
                ScaleHours = shifts * _random.Next(10, 60),
                RepairCost = _random.Next(0, 80),
                RepairHours = Maybe(0.2) ? 30 : _random.Next(0, 4),
                Law = Maybe(0.3) ? WearLaw.Additive : WearLaw.Usage,
            },
            Pm = new()
            {
                Cost = _random.Next(0, 15),
                Hours = Maybe(0.1) ? 15 : _random.Next(0, 4),
                MaxHours = Maybe(0.7) ? _random.Next(5, 40 * shifts) : null,
            },
        };
    }

    private Machine Machine(string id, MachineType type) =>
        new()
        {
            Id = id,
            Type = type.Id,
            Status = (MachineStatus)_random.Next(3),
            AgeHours = Math.Round(_random.NextDouble() * 30 * shifts, 1),
            CommittedPeriods = _random.Next(3),
            DownPeriods = Maybe(0.15) ? 1 : 0,
            AvailableShare =
                _ofShares.Next(4) == 0 ? Series(() => _ofShares.GetItems([0, 0.5, 0.8, 1, 1], 1)[0]) : null,
            Failure = Maybe(0.2) ? new() { ScaleHours = shifts * _random.Next(10, 60) } : null,
            Lease = Maybe(0.2) ? new() { LeadTime = _random.Next(3), Notice = _random.Next(3) } : null,
        };

    private Warehouse Warehouse(string id, double load) =>
        new()
        {
            Id = id,
            Stock = _random.Next(-5, 20),
            LeadTime = _random.Next(0, 3),
            InTransit = [.. Enumerable.Repeat(Math.Round(load), _random.Next(0, 3))],
            HoldingCost = _random.Next(0, 6) / 10.0,
            ServiceLevel = Maybe(0.1) ? 0.3 : 0.9,
            ShortfallCost = _random.Next(2, 12),
            VehicleCapacity = _random.Next(5, 15 * shifts),
            VehicleCost = _random.Next(0, 12),
            Demand = new()
            {
                Mean = Series(() => Math.Round(load * 2 * _random.NextDouble())),
                StdDev = Math.Round(load / 8, 1),
            },
        };

    private bool Maybe(double chance) => _random.NextDouble() < chance;

    private Series Series(Func<double> draw) => new(Enumerable.Range(0, horizon).Select(_ => draw()));
}
