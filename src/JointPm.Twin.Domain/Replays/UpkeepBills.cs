using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Snapshots;

namespace JointPm.Twin.Domain.Replays;

/// <summary>
/// What repairs and services really cost, and how often machines really fail, as known at a replay's end. The replayed
/// plant is charged by these, so that a hopeful price or law in the scenario cannot flatter it.
/// </summary>
internal sealed class UpkeepBills
{
    private readonly Dictionary<string, FailureTerms> _laws;
    private readonly Dictionary<string, Surcharges> _byType;

    public UpkeepBills(PeriodFacts[] actual, FleetSnapshot end)
    {
        var replayed = actual.SelectMany(period => period.Machines).ToLookup(facts => facts.Machine.Type.Id);
        _laws = end.Fleet.ToDictionary(machine => machine.Id, machine => end.Laws.Of(machine).Type.Failure);
        _byType = end
            .Fleet.GroupBy(machine => machine.Type.Id)
            .ToDictionary(type => type.Key, type => Of(replayed[type.Key], type));
    }

    /// <summary>What a replayed period's upkeep costs beyond what it was charged by the knowledge of its day.</summary>
    /// <param name="own">The fleet's own terms for the same period.</param>
    public CostBreakdown Correction(PeriodFacts replayed, Scenario own)
    {
        var ownOfMachine = own.TypedMachines().ToDictionary(typed => typed.Id, typed => typed.Type);
        var ownOfType = own.MachineTypes.ToDictionary(type => type.Id);
        return CostBreakdown.Sum(replayed.Machines.Where(facts => facts.OnSite).Select(CorrectionOf));

        CostBreakdown CorrectionOf(MachineFacts facts)
        {
            var typed = facts.Machine;
            var billed = Billed(
                typed,
                ownOfMachine.GetValueOrDefault(typed.Id) ?? ownOfType.GetValueOrDefault(typed.Type.Id)
            );
            return new(
                Preventive: (facts.Services * billed.Pm.Cost) - facts.ServiceCost,
                Corrective: billed.CostOfRepairs(billed.ExpectedFailures(facts.StartAge, facts.Hours))
                    - facts.RepairCost
            );
        }
    }

    /// <summary>From the replayed periods, or where they had no such work, from all the bills until then.</summary>
    private static Surcharges Of(IEnumerable<MachineFacts> replayed, IEnumerable<FleetMachine> machines)
    {
        var repairs = replayed.Select(facts => new Paid(
            new(facts.Failures, facts.RepairCost),
            facts.Machine.Type.Failure.RepairCost
        ));
        var services = replayed.Select(facts => new Paid(
            new(facts.Services, facts.ServiceCost),
            facts.Machine.Type.Pm.Cost
        ));
        var allRepairs = machines.Select(machine => new Paid(
            machine.State.RepairBills,
            machine.Type.Failure.RepairCost
        ));
        var allServices = machines.Select(machine => new Paid(machine.State.ServiceBills, machine.Type.Pm.Cost));
        return new(Repair: Over(repairs) ?? Over(allRepairs) ?? 0, Service: Over(services) ?? Over(allServices) ?? 0);
    }

    /// <summary>What was paid over the stated price, on average. Null if nothing was done.</summary>
    private static double? Over(IEnumerable<Paid> work)
    {
        var count = work.Sum(paid => paid.Bills.Count);
        return count > 0 ? work.Sum(paid => paid.Bills.Sum - (paid.Bills.Count * paid.StatedPrice)) / count : null;
    }

    /// <summary>Where other terms state another price, that is the question, and it stands.</summary>
    private static double Price(double replayed, double? own, double surcharge) =>
        replayed == own ? Math.Max(0, replayed + surcharge) : replayed;

    private MachineType Billed(TypedMachine typed, MachineType? own)
    {
        var type = typed.Type;
        var law = _laws.GetValueOrDefault(typed.Id, type.Failure);
        var surcharges = _byType.GetValueOrDefault(type.Id);
        return type with
        {
            Failure = type.Failure with
            {
                Shape = law.Shape,
                ScaleHours = law.ScaleHours,
                RepairCost = Price(type.Failure.RepairCost, own?.Failure.RepairCost, surcharges.Repair),
            },
            Pm = type.Pm with { Cost = Price(type.Pm.Cost, own?.Pm.Cost, surcharges.Service) },
        };
    }

    private readonly record struct Paid(Tally Bills, double StatedPrice);

    private readonly record struct Surcharges(double Repair, double Service);
}
