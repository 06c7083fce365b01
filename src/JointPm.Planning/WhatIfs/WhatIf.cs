using JointPm.Models.Inputs;
using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.WhatIfs;

/// <summary>Plans a scenario once, and weighs changes of it against that plan.</summary>
/// <param name="options">Their previous plan is where the first search starts.</param>
internal sealed class WhatIf(Scenario basis, PlannerOptions options, CancellationToken cancellation)
{
    public const int MostDifferences = 200;

    private readonly PlannerOptions _options = options with { Explain = false, KeepsToPrevious = false };
    private Plan? _base;

    /// <summary>
    /// The scenarios with one look-ahead, the longest, since costs compare only over the same periods.
    /// </summary>
    public static Scenario[] Aligned(IReadOnlyList<Scenario> scenarios)
    {
        var ahead = scenarios.Max(scenario => scenario.PeriodsToLookAhead());
        return
        [
            .. scenarios.Select(scenario => scenario with { Planning = scenario.Planning with { LookAhead = ahead } }),
        ];
    }

    /// <param name="asked">The report so far.</param>
    /// <param name="changed">With as many periods as the basis.</param>
    /// <exception cref="InvalidInputException">Its pins admit no plan.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled.</exception>
    public WhatIfReport Answer(WhatIfReport asked, Scenario changed)
    {
        _base ??= Solve(basis, _options);
        var after = Solve(changed, _options with { Previous = _base });
        var before = BaseInViewOf(after);
        var differences = Difference.Between(new Planned(basis, before), new Planned(changed, after));
        return asked with
        {
            Status = WhatIfStatus.Done,
            Currency = before.Currency,
            From = before.Periods[0].Start,
            Periods = before.Periods.Count,
            LookAhead = before.LookAhead,
            Base = WhatIfSide.Of(before),
            Changed = WhatIfSide.Of(after),
            Saving = ProvenSaving.Between(before, after),
            Differences = [.. differences.Take(MostDifferences)],
            DifferencesLeftOut = Math.Max(0, differences.Count - MostDifferences),
            Warnings = [.. Unpriced(changed), .. before.Warnings.Union(after.Warnings)],
        };
    }

    private Plan Solve(Scenario scenario, PlannerOptions own)
    {
        var plan = Planner.Solve(scenario, own, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return plan;
    }

    /// <summary>
    /// The second search went on from the first, and may have found what would have served the basis too. That is no
    /// saving of the change's, so the basis gets it as well.
    /// </summary>
    private Plan BaseInViewOf(Plan after) =>
        Planner.Refit(basis, after) is { } refitted && refitted.Cost.Total < _base!.Cost.Total
            ? refitted with
            {
                LowerBound = Math.Min(_base.LowerBound, refitted.Cost.Total),
                Warnings = _base.Warnings,
            }
            : _base!;

    /// <summary>A change can make things so for nothing, which the plant could not.</summary>
    private IEnumerable<string> Unpriced(Scenario changed)
    {
        var was = basis.Machines.ToDictionary(machine => machine.Id);
        var dropped = basis.Machines.ExceptBy(changed.Machines.Select(machine => machine.Id), machine => machine.Id);
        if (IdsOf(dropped.Where(machine => machine.Status == MachineStatus.Leased)) is { Count: > 0 } leased)
        {
            yield return $"The change takes out {Spelling.Some(leased)} with no notice and no cost of returning. "
                + "To price a return, pin the machine with onSite: false instead.";
        }

        var bought = changed.Machines.Where(machine =>
            machine.IsOwned && was.GetValueOrDefault(machine.Id)?.IsOwned is not true
        );
        if (IdsOf(bought) is { Count: > 0 } owned)
        {
            yield return $"The change makes {Spelling.Some(owned)} owned. Take the price of buying off the saving.";
        }

        var held = basis.TypedMachines().ToDictionary(typed => typed.Id, typed => typed.HeldPeriods());
        var freed = changed
            .TypedMachines()
            .Where(typed =>
                typed is { Machine.Status: MachineStatus.Leased, Lease.EarlyReturnShare: null }
                && typed.HeldPeriods() < held.GetValueOrDefault(typed.Id)
            );
        if (IdsOf(freed.Select(typed => typed.Machine)) is { Count: > 0 } released)
        {
            yield return $"The change lets {Spelling.Some(released)} go back sooner for nothing. "
                + "Take what the lessor asks for that off the saving.";
        }

        static List<string> IdsOf(IEnumerable<Machine> machines) => [.. machines.Select(machine => machine.Id)];
    }
}
