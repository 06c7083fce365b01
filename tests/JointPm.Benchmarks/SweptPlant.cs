namespace JointPm.Benchmarks;

/// <summary>
/// An invented plant with costs in the proportions of the example scenarios. Its seed draws its periods, horizon, size,
/// shifts, load, crew and contracts.
/// </summary>
internal sealed class SweptPlant
{
    private const double DaysPerMonth = 365.25 / 12;

    private readonly int _seed;
    private readonly Random _random;
    private readonly PeriodLength _period;
    private readonly double _weeks;
    private readonly int _horizon;
    private readonly int _machines;
    private readonly double _shiftHours;
    private readonly double _load;
    private readonly bool _hasLongLeases;

    public SweptPlant(int seed)
    {
        _seed = seed;
        _random = new Random(seed * 7919);
        _period = OneOf(PeriodLength.Day, PeriodLength.Week, PeriodLength.Week, PeriodLength.Month);
        (_weeks, _horizon) = _period switch
        {
            PeriodLength.Day => (1 / 7.0, OneOf(14, 28, 60, 90, 180, 365)),
            PeriodLength.Week => (1, OneOf(8, 13, 26, 52, 78, 104)),
            _ => (DaysPerMonth / 7, OneOf(6, 12, 24, 36)),
        };
        _machines = OneOf(3, 5, 8, 12, 20, 30, 60, 150);
        _shiftHours = OneOf(1, 4, 8, 8, 12);
        _load = OneOf(0.3, 0.6, 0.8, 0.9, 1, 1.2, 1.6);
        _hasLongLeases = Maybe(0.5);
    }

    public override string ToString() =>
        $"{_machines} machines, {_horizon} {_period.ToString().ToLowerInvariant()}s, {_shiftHours} h shifts, "
        + $"load {_load}, {(_hasLongLeases ? "long" : "short")} leases";

    public Scenario Make()
    {
        MachineType[] types = [.. Enumerable.Range(0, _random.Next(1, 4)).Select(Type)];
        var weekly = types.Average(type => type.UnitsPerHour) * 80 * _machines;
        var warehouses = Math.Min(_machines, _random.Next(1, 7));
        var perVisit = OneOf(2, 4, 8, 8, 20);
        var visits = Math.Ceiling(_machines * _weeks / OneOf(2, 4, 6) / perVisit);
        return new Scenario
        {
            Name = $"sweep {_seed}",
            Currency = "EUR",
            Calendar = new()
            {
                Start = new(2027, 1, 4),
                Period = _period,
                Horizon = _horizon,
                OpenShare = OpenShares(),
            },
            MachineTypes = types,
            Machines = [.. Enumerable.Range(0, _machines).Select(m => Machine(m, types[m % types.Length]))],
            Maintenance = new()
            {
                VisitCost = OneOf(0, 600, 1800, 1800, 4000),
                MachinesPerVisit = perVisit,
                MaxVisits = visits,
            },
            Store = new()
            {
                Stock = Math.Round(0.15 * weekly),
                HoldingCost = 0.05 * _weeks,
                Reserve = OneOf(0, Math.Round(0.05 * weekly)),
                ShortfallCost = 2 * _weeks,
            },
            Warehouses =
            [
                .. Enumerable.Range(0, warehouses).Select(w => Warehouse(w, 0.8 * _load * weekly / warehouses)),
            ],
            Planning = new()
            {
                LookAhead = _hasLongLeases && Maybe(0.7) ? LookAhead.Auto : null,
                Safety = OneOf(SafetyRule.Rolling, SafetyRule.Rolling, SafetyRule.Economic, SafetyRule.OpenLoop),
            },
        };
    }

    private T OneOf<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    private bool Maybe(double chance) => _random.NextDouble() < chance;

    private double Between(double least, double most) => least + ((most - least) * _random.NextDouble());

    private int PeriodsIn(double weeks) => (int)Math.Round(weeks / _weeks);

    /// <summary>Days have weekends, and some plants close for a time in summer.</summary>
    private Series OpenShares()
    {
        var closesInSummer = Maybe(0.3);
        var shares = Enumerable.Range(0, ScenarioLimits.MostPeriodsPlanned);
        return new Series(shares.Select(ShareOf));

        double ShareOf(int k)
        {
            if (_period == PeriodLength.Day && k % 7 >= 5)
            {
                return 0;
            }

            return closesInSummer && k * _weeks % 52 is >= 30 and < 33 ? 0.5 : 1;
        }
    }

    private MachineType Type(int index)
    {
        var rate = 40 + (12 * index);
        var hourCost = Between(0.85, 1.05) * rate;
        var regular = _period == PeriodLength.Day ? 16 : Math.Round(80 * _weeks);
        var monthly = Between(120, 220) * rate;
        return new MachineType
        {
            Id = $"T{index}",
            UnitsPerHour = rate,
            ShiftHours = _shiftHours,
            RegularHours = regular,
            OvertimeHours = Math.Round(regular / 2),
            RegularHourCost = hourCost,
            OvertimeHourCost = Between(1.3, 1.8) * hourCost,
            Lease = new()
            {
                Fee = monthly,
                FeePer = FeePeriod.Month,
                InstallCost = Between(2000, 3200),
                ReturnCost = Between(900, 1400),
                MinTerm = PeriodsIn(_hasLongLeases ? OneOf(26, 52, 52) : _random.Next(1, 9)),
                LeadTime = PeriodsIn(_random.Next(0, 4)),
                Notice = PeriodsIn(_random.Next(0, 5)),
                IncludedHours = Maybe(0.7) ? 1.2 * regular : null,
                ExcessHourCost = Between(12, 16),
                EarlyReturnShare = _hasLongLeases && Maybe(0.5) ? OneOf(0.25, 0.5, 0.8) : null,
            },
            Failure = new()
            {
                Shape = Maybe(0.1) ? OneOf(0.8, 1) : Between(1.5, 3.2),
                ScaleHours = Between(600, 1500),
                RepairCost = Between(3500, 6000),
                RepairHours = Between(6, 16),
                Law = Maybe(0.1) ? WearLaw.Additive : WearLaw.Usage,
            },
            Pm = new()
            {
                Cost = Between(400, 700),
                Hours = _random.Next(4, 9),
                MaxHours = Maybe(0.6) ? OneOf(700, 1000, 2000) : null,
            },
        };
    }

    private Machine Machine(int index, MachineType type)
    {
        var machine = new Machine
        {
            Id = $"M{index}",
            Type = type.Id,
            Status = MachineStatus.Available,
        };
        if (index >= 0.75 * _machines - 0.5)
        {
            return machine;
        }

        machine = machine with
        {
            AgeHours = Math.Round(Between(0, 550), 1),
            ServiceBy = Maybe(0.2) ? 1 + PeriodsIn(Between(1, 7)) : null,
        };
        if (index < 0.15 * _machines)
        {
            return machine with { Status = MachineStatus.Owned };
        }

        var pooled = Math.Max(1, PeriodsIn(Between(3, 16)));
        return machine with
        {
            Status = MachineStatus.Leased,
            CommittedPeriods = _random.Next(0, type.Lease.MinTerm + 1),
            Lease = Maybe(0.6) ? new() { Fee = Between(0.85, 1.2) * type.Lease.Fee } : null,
            Allowance = Maybe(0.25)
                ? new() { HoursLeft = Math.Round(Between(50, 100) * pooled * _weeks), PeriodsLeft = pooled }
                : null,
        };
    }

    private Warehouse Warehouse(int index, double weekly)
    {
        var mean = weekly * _weeks;
        var swing = OneOf(0, 0.15, 0.3);
        var phase = Between(0, 52);
        var leadTime = PeriodsIn(_random.Next(0, 3));
        var spread = 0.11 * weekly * Math.Sqrt(_weeks);
        var means = Enumerable
            .Range(0, _horizon + leadTime)
            .Select(k =>
                Math.Round(
                    mean * Between(0.95, 1.05) * (1 + (swing * Math.Sin(((k * _weeks) + phase) * Math.Tau / 52)))
                )
            )
            .ToList();
        return new Warehouse
        {
            Id = $"W{index}",
            Stock = Math.Round((2.6 * spread * Math.Sqrt(leadTime + 1)) + (0.1 * weekly)),
            LeadTime = leadTime,
            InTransit = means[..leadTime],
            HoldingCost = Between(0.04, 0.09) * _weeks,
            ServiceLevel = OneOf(0.9, 0.95, 0.99),
            ShortfallCost = OneOf(6, 12, 12, 20) * _weeks,
            VehicleCapacity = OneOf(500, 1500, 1500, 4000),
            VehicleCost = Between(180, 260),
            Demand = new() { Mean = new Series(means), StdDev = Math.Round(spread) },
        };
    }
}
