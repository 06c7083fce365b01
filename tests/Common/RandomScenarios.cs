namespace JointPm.Tests;

/// <summary>Seeded scenarios that reach every rule of the model, the awkward corners often.</summary>
internal static class RandomScenarios
{
    public static Scenario Make(int seed, int machines, int warehouses, int horizon, int shifts)
    {
        var random = new Random(seed);
        var types = Enumerable
            .Range(0, 2)
            .Select(i => new MachineType
            {
                Id = $"T{i}",
                UnitsPerHour = random.Next(1, 3),
                ShiftHours = 10,
                RegularHours = 10 * random.Next(1, shifts + 1),
                OvertimeHours = 0,
                RegularHourCost = random.Next(1, 4),
                OvertimeHourCost = random.Next(2, 7),
                Lease = new()
                {
                    Fee = random.Next(0, 30 * shifts),
                    InstallCost = random.Next(0, 30),
                    ReturnCost = random.Next(0, 20),
                    MinTerm = random.Next(0, 5),
                    LeadTime = random.Next(0, 3),
                    Notice = random.Next(0, 3),
                    IncludedHours = Maybe(0.5) ? 10 : null,
                    ExcessHourCost = random.Next(0, 3),
                },
                Failure = new()
                {
                    Shape = Maybe(0.2) ? 0.7 : 1 + (2 * random.NextDouble()),
                    ScaleHours = shifts * random.Next(10, 60),
                    RepairCost = random.Next(0, 80),
                    RepairHours = Maybe(0.2) ? 30 : random.Next(0, 4),
                    Law = Maybe(0.3) ? WearLaw.Additive : WearLaw.Usage,
                },
                Pm = new()
                {
                    Cost = random.Next(0, 15),
                    Hours = Maybe(0.1) ? 15 : random.Next(0, 4),
                    MaxHours = Maybe(0.7) ? random.Next(5, 40 * shifts) : null,
                },
            })
            .Select(type => type with { OvertimeHours = (10 * shifts) - type.RegularHours })
            .ToArray();

        var load =
            machines
            * shifts
            * 15.0
            / Math.Max(1, warehouses)
            * (
                Maybe(0.2) ? 1.5
                : Maybe(0.2) ? 0.1
                : 0.6
            );
        return new Scenario
        {
            Name = $"random {seed}",
            Currency = "EUR",
            Calendar = new()
            {
                Start = new(2027, 1, 4),
                Period = PeriodLength.Week,
                Horizon = horizon,
                OpenShare = Series(() => Maybe(0.15) ? random.Next(2) / 2.0 : 1),
            },
            MachineTypes = types,
            Machines =
            [
                .. Enumerable
                    .Range(0, machines)
                    .Select(m => new Machine
                    {
                        Id = $"M{m}",
                        Type = types[random.Next(2)].Id,
                        Status = (MachineStatus)random.Next(3),
                        AgeHours = Math.Round(random.NextDouble() * 30 * shifts, 1),
                        CommittedPeriods = random.Next(3),
                        DownPeriods = Maybe(0.15) ? 1 : 0,
                        Failure = Maybe(0.2) ? new() { ScaleHours = shifts * random.Next(10, 60) } : null,
                    }),
            ],
            Maintenance = new()
            {
                VisitCost = random.Next(0, 40),
                MachinesPerVisit = random.Next(1, 4),
                MaxVisits = Series(() => Maybe(0.15) ? 0 : random.Next(1, 3)),
            },
            Store = new()
            {
                Stock = random.Next(0, 20),
                HoldingCost = random.Next(0, 4) / 10.0,
                Reserve = random.Next(0, 12),
                ShortfallCost = random.Next(0, 3),
            },
            Warehouses =
            [
                .. Enumerable
                    .Range(0, warehouses)
                    .Select(w => new Warehouse
                    {
                        Id = $"W{w}",
                        Stock = random.Next(-5, 20),
                        LeadTime = random.Next(0, 3),
                        InTransit = [.. Enumerable.Range(0, random.Next(0, 3)).Select(_ => Math.Round(load))],
                        HoldingCost = random.Next(0, 6) / 10.0,
                        ServiceLevel = Maybe(0.1) ? 0.3 : 0.9,
                        ShortfallCost = random.Next(2, 12),
                        VehicleCapacity = random.Next(5, 15 * shifts),
                        VehicleCost = random.Next(0, 12),
                        Demand = new()
                        {
                            Mean = Series(() => Math.Round(load * 2 * random.NextDouble())),
                            StdDev = Math.Round(load / 8, 1),
                        },
                    }),
            ],
            Planning = new() { Safety = Maybe(0.3) ? SafetyRule.OpenLoop : SafetyRule.Rolling, Effort = 0.2 },
        };

        bool Maybe(double chance) => random.NextDouble() < chance;

        Series Series(Func<double> draw) => new(Enumerable.Range(0, horizon).Select(_ => draw()));
    }
}
