namespace JointPm.Benchmarks;

/// <summary>Scenarios that are made from the examples, by the names that the benchmarks take.</summary>
internal static class LargeFleets
{
    public const string UnderContracts = "group-contracts";
    public const string Largest = "group-20000";

    /// <summary>The path of an example, or of a file that is written for one of these.</summary>
    public static string PathOf(string name)
    {
        var made = name switch
        {
            UnderContracts => WithContracts(Scenario.Load(Measured.Scenario("group"))),
            Largest => PlanBenchmarks.Resized(20_000),
            _ => null,
        };
        if (made is null)
        {
            return Measured.Scenario(name);
        }

        var path = Path.Combine(Path.GetTempPath(), $"jointpm-bench-{name}.json");
        File.WriteAllText(path, made.ToJson());
        return path;
    }

    /// <summary>
    /// Terms like those of the <c>contracts</c> example: a year's lease by the month, each at its own fee.
    /// </summary>
    private static Scenario WithContracts(Scenario scenario)
    {
        const double MonthlyPerWeekly = 3;
        var random = new Random(1);
        var types = scenario
            .MachineTypes.Select(
                (type, index) =>
                    type with
                    {
                        Lease = type.Lease with
                        {
                            Fee = Math.Round(MonthlyPerWeekly * type.Lease.Fee),
                            FeePer = FeePeriod.Month,
                            MinTerm = 52,
                            LeadTime = 2,
                            Notice = 4,
                            EarlyReturnShare = index % 2 == 0 ? 0.5 : null,
                        },
                    }
            )
            .ToDictionary(type => type.Id);
        return scenario with
        {
            MachineTypes = [.. types.Values],
            Machines =
            [
                .. scenario.Machines.Select(machine => OnOwnTerms(machine, types[machine.Type].Lease.Fee, random)),
            ],
            Planning = scenario.Planning with { LookAhead = 52 },
        };
    }

    private static Machine OnOwnTerms(Machine machine, double fee, Random random)
    {
        var pooled = random.Next(3, 17);
        return machine.Status switch
        {
            MachineStatus.Leased => machine with
            {
                CommittedPeriods = random.Next(4, 51),
                Lease = new() { Fee = Math.Round(fee * (0.9 + (0.3 * random.NextDouble()))) },
                Allowance =
                    random.Next(3) == 0
                        ? new() { HoursLeft = pooled * random.Next(50, 96), PeriodsLeft = pooled }
                        : null,
                ServiceBy = random.Next(3) == 0 ? random.Next(2, 8) : null,
            },
            MachineStatus.Available when random.Next(3) == 0 => machine with
            {
                Lease = new()
                {
                    Fee = Math.Round(1.6 * fee),
                    MinTerm = 4,
                    Notice = 0,
                },
            },
            _ => machine,
        };
    }
}
