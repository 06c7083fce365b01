using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Snapshots;

namespace JointPm.Twin.Domain.Replays;

/// <summary>
/// What the replayed plant works under in one period. Other terms replace the prices, limits and machines on offer.
/// Forecasts, ages, stocks and the learned laws stay the fleet's own.
/// </summary>
/// <param name="snapshot">From just before the period.</param>
internal sealed class ReplayedTerms(FleetSnapshot snapshot, Scenario? otherTerms, Policy policy)
{
    private readonly Dictionary<string, FailureOverrides> _learned = snapshot.Fleet.ToDictionary(
        machine => machine.Id,
        machine => LawOf(snapshot.Laws.Of(machine).Type)
    );

    /// <param name="own">The fleet's own terms and state for that period.</param>
    public PeriodSetting SettingFor(Scenario own)
    {
        // The fleet's pins record what the real plant had settled, which the replayed one has not.
        var terms = otherTerms is null ? own with { Pins = [] } : Under(otherTerms, own);
        terms = terms with { Planning = terms.Planning with { Policy = policy } };

        // Machines fail as the events say that they do, whatever the plans are told.
        var trueTypes = terms
            .TypedMachines()
            .Where(typed => _learned.ContainsKey(typed.Id))
            .ToDictionary(
                typed => typed.Id,
                typed => typed.Type with { Failure = _learned[typed.Id].Over(typed.Type.Failure) }
            );
        return new PeriodSetting(terms, trueTypes);
    }

    private static FailureOverrides LawOf(MachineType type) =>
        new()
        {
            Shape = type.Failure.Shape,
            ScaleHours = type.Failure.ScaleHours,
            RepairHours = type.Failure.RepairHours,
        };

    /// <summary>A product that the real warehouse did not stock then has no stock and no demand.</summary>
    private static Warehouse AsItStands(Warehouse listed, Warehouse? real) =>
        listed with
        {
            Stock = real?.Stock ?? 0,
            InTransit = real?.InTransit ?? [],
            Demand = real?.Demand ?? new() { Mean = 0, StdDev = 0 },
        };

    private Scenario Under(Scenario other, Scenario own)
    {
        var terms = other.From(other.Calendar.PeriodOf(own.Calendar.Start));
        var ownMachines = own.Machines.ToDictionary(machine => machine.Id);
        var products = snapshot.At.Terms.Products;
        var ownLines = own.Lines().ToDictionary(line => products.KeyOf(line.Line));
        var ownStocks = own.Stores().ToDictionary(store => products.KeyOf(store.Product), store => store.Stock);
        var warehouses = terms.Warehouses.IntersectBy(own.Warehouses.Select(real => real.Id), listed => listed.Id);
        terms = (terms with { Warehouses = [.. warehouses] })
            .WithStores(store => store with { Stock = ownStocks.GetValueOrDefault(products.KeyOf(store.Product)) })
            .WithLines(listed => AsItStands(listed, ownLines.GetValueOrDefault(products.KeyOf(listed.Line))));
        return terms with
        {
            Calendar = terms.Calendar with { Start = own.Calendar.Start, TimeZone = own.Calendar.TimeZone },
            Machines =
            [
                .. terms.Machines.Select(listed =>
                    AsItStands(listed, ownMachines.GetValueOrDefault(listed.Id), terms.Planning.Learn)
                ),
            ],
        };
    }

    /// <summary>A machine that is new, or that the other terms buy or sell, is as they list it.</summary>
    private Machine AsItStands(Machine listed, Machine? real, bool learns)
    {
        if (real is null || real.IsOwned != listed.IsOwned)
        {
            return listed;
        }

        var machine = real.UnderTermsOf(listed);
        return learns
            ? machine with
            {
                Failure = _learned[listed.Id] with { RepairCost = listed.Failure?.RepairCost },
            }
            : machine;
    }
}
