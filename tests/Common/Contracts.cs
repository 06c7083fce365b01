using MathNet.Numerics.Distributions;

namespace JointPm.Tests;

/// <summary>What a scenario's terms come to, read from their description for the audit and the direct MILP.</summary>
internal static class Contracts
{
    private static readonly Dictionary<string, double> Days = new()
    {
        ["Day"] = 1,
        ["Week"] = 7,
        ["Month"] = 365.25 / 12,
        ["Year"] = 365.25,
    };

    /// <summary>The machine's own terms over its type's, with the fee for one period. Null if it is owned.</summary>
    public static LeaseTerms LeaseOf(Scenario scenario, Machine machine)
    {
        if (machine.Status == MachineStatus.Owned)
        {
            return null;
        }

        var type = scenario.MachineTypes.Single(type => type.Id == machine.Type).Lease;
        var own = machine.Lease ?? new();
        var period = $"{scenario.Calendar.Period}";
        return new()
        {
            Fee = (own.Fee ?? type.Fee) * Days[period] / Days[(own.FeePer ?? type?.FeePer)?.ToString() ?? period],
            InstallCost = own.InstallCost ?? type?.InstallCost ?? 0,
            ReturnCost = own.ReturnCost ?? type?.ReturnCost ?? 0,
            MinTerm = own.MinTerm ?? type?.MinTerm ?? 1,
            LeadTime = own.LeadTime ?? type?.LeadTime ?? 0,
            Notice = own.Notice ?? type?.Notice ?? 0,
            IncludedHours = own.IncludedHours ?? type?.IncludedHours,
            ExcessHourCost = own.ExcessHourCost ?? type?.ExcessHourCost ?? 0,
            EarlyReturnShare = own.EarlyReturnShare ?? type?.EarlyReturnShare,
        };
    }

    /// <summary>At the end of the period in which a shipment arrives.</summary>
    public static double SafetyStock(Scenario scenario, Warehouse warehouse, int sent)
    {
        var rule = scenario.Planning.Safety;
        var variance = Enumerable
            .Range(0, sent + warehouse.LeadTime + 1)
            .Skip(rule == SafetyRule.OpenLoop ? 0 : sent)
            .Sum(k => Math.Pow(warehouse.Demand.StdDev[k], 2));
        var paying = warehouse.ShortfallCost / (warehouse.ShortfallCost + warehouse.HoldingCost);
        var level =
            rule == SafetyRule.Economic && warehouse.ShortfallCost > 0
                ? Math.Max(warehouse.ServiceLevel, Math.Min(0.999, paying))
                : warehouse.ServiceLevel;
        return Normal.InvCDF(0, 1, level) * Math.Sqrt(variance);
    }

    /// <summary>Each product's part of the store. With no products there is one, named "".</summary>
    public static Dictionary<string, Store> Stores(Scenario scenario) =>
        scenario.Products?.ToDictionary(
            product => product.Id,
            product => new Store
            {
                Stock = product.Store?.Stock ?? 0,
                Reserve = product.Store?.Reserve ?? 0,
                HoldingCost = product.Store?.HoldingCost ?? scenario.Store.HoldingCost,
                ShortfallCost = product.Store?.ShortfallCost ?? scenario.Store.ShortfallCost,
            }
        ) ?? new() { [""] = scenario.Store };

    /// <summary>A warehouse's terms by product, named likewise.</summary>
    public static Dictionary<string, Warehouse> Lines(Warehouse warehouse) =>
        warehouse.Products?.ToDictionary(
            line => line.Product,
            line =>
                warehouse with
                {
                    Stock = line.Stock,
                    InTransit = line.InTransit,
                    Demand = line.Demand,
                    HoldingCost = line.HoldingCost ?? warehouse.HoldingCost,
                    ServiceLevel = line.ServiceLevel ?? warehouse.ServiceLevel,
                    ShortfallCost = line.ShortfallCost ?? warehouse.ShortfallCost,
                }
        ) ?? new() { [""] = warehouse };

    public static double RoomOf(Scenario scenario, string product) =>
        scenario.Products?.Single(listed => listed.Id == product).Room ?? 1;

    /// <summary>The scenario with so many periods of look-ahead as part of its horizon.</summary>
    public static Scenario Over(Scenario scenario, int lookAhead) =>
        scenario with
        {
            Calendar = scenario.Calendar with { Horizon = scenario.Calendar.Horizon + lookAhead },
            Planning = scenario.Planning with { LookAhead = null },
        };
}
