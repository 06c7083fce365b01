using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;

namespace JointPm.Planning.Solver.Explanations;

/// <summary>
/// Explains a plan's decisions. Each is moved a period either way, the machine's hours are chosen again, and the output
/// gained or lost is valued at the relaxation's prices: what the rest of the fleet would charge to make it up.
/// </summary>
internal sealed class Reasons(Instance instance, Plan plan, Prices prices)
{
    private const string FirstPeriod = "calendar.start";

    // Less than this rounds to no money at all in a sentence.
    private const double HalfCoin = 0.5;

    // Of a visit to more machines, a sample stands for them all.
    private const int MostMachinesCosted = 48;

    private readonly double[] _freeServices = new double[instance.Horizon];
    private readonly Step[][] _steps =
    [
        .. instance.Machines.Zip(plan.Machines, (machine, planned) => planned.Periods.Select(machine.ToStep).ToArray()),
    ];

    // By machine, and NaN until it is needed. Threads may both compute one, and get the same number.
    private readonly double[] _plannedValues = [.. instance.Machines.Select(_ => double.NaN)];

    /// <summary>Each lease, return and visit, in order of date.</summary>
    public Decision[] Decisions(int threads)
    {
        var choices = instance.Periods.SelectMany(ChoicesIn).Where(IsAdvice).ToList();
        var decisions = new Decision[choices.Count];
        using var programmes = new ThreadLocal<MachineProgramme>(() => new MachineProgramme(instance.Horizon));
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = threads };
        Parallel.For(0, choices.Count, parallel, i => decisions[i] = Explain(choices[i], programmes.Value!));
        return decisions;
    }

    private static Alternative Blocked(string rule) => new(ExtraCost: null, rule);

    /// <summary>The pattern after the move, with no hours. Past the horizon's end, a move drops the decision.</summary>
    private static Step[] Moved(Step[] steps, Choice choice, int to)
    {
        var from = choice.Period;
        var moved = Array.ConvertAll(steps, step => step with { Shifts = 0 });
        if (choice.Kind != DecisionKind.Visit)
        {
            // An earlier lease or a later return adds a period on site, and the other two take one away.
            var staysLonger = choice.Kind == DecisionKind.Lease ? to < from : to > from;
            moved[Math.Min(from, to)] = staysLonger ? Step.Running(0) : Step.Away;
            return moved;
        }

        // A machine that is not there on the new date goes without: it is about to leave, or will arrive serviced.
        moved[from] = moved[from] with { Service = false };
        if (to < moved.Length)
        {
            moved[to] = moved[to] with { Service = moved[to].OnSite };
        }

        return moved;
    }

    private IEnumerable<Choice> ChoicesIn(int k)
    {
        var machines = Enumerable.Range(0, _steps.Length);
        foreach (
            var m in machines.Where(m => _steps[m][k].OnSite != instance.Machines[m].WasOnSiteBefore(_steps[m], k))
        )
        {
            yield return new Choice(_steps[m][k].OnSite ? DecisionKind.Lease : DecisionKind.Return, k, [m]);
        }

        if (plan.Periods[k].Services > 0)
        {
            yield return new Choice(DecisionKind.Visit, k, [.. machines.Where(m => _steps[m][k].Service)]);
        }
    }

    /// <summary>
    /// Advice stops at the horizon, but for a move whose wait is so long that it must be arranged at once.
    /// </summary>
    private bool IsAdvice(Choice choice) =>
        choice.Period < instance.Scenario.PeriodsInHorizon
        || (
            choice.Kind != DecisionKind.Visit
            && DeadlineOf(choice) <= instance.Calendar.DateOf(instance.Scenario.PeriodsBegun)
        );

    private Decision Explain(Choice choice, MachineProgramme programme)
    {
        var (kind, k, machines) = choice;
        var earlier = Move(choice, k - 1, programme);
        var later = Move(choice, k + 1, programme);
        string[] ids = [.. machines.Select(m => instance.Machines[m].Id)];
        return new Decision(kind, k + 1, instance.Calendar.DateOf(k), DeadlineOf(choice), ids)
        {
            Earlier = earlier,
            Later = later,
            Reason = $"A period earlier {Describe(earlier)}; a period later {Describe(later)}. " + PriceInWords(choice),
        };
    }

    private string PriceInWords(Choice choice)
    {
        var type = instance.Machines[choice.Machines[0]].Type.Id;
        return prices.Products?.ByType[type].Useful[choice.Period] is { } ofHour
            ? $"A useful hour of {type} is worth {ofHour:N0} {plan.Currency} then."
            : $"A unit costs {prices.Unit[choice.Period]:0.00##} {plan.Currency} then.";
    }

    private DateOnly DeadlineOf(Choice choice)
    {
        if (choice.Kind == DecisionKind.Visit)
        {
            return instance.Crew.BookBy(instance.Calendar.DateOf(choice.Period));
        }

        var lease = instance.Machines[choice.Machines[0]].Kind.Lease!;
        return instance.Calendar.DateOf(
            choice.Period - lease.PeriodsToArrange(arriving: choice.Kind == DecisionKind.Lease)
        );
    }

    private string Describe(Alternative move) =>
        move.ExtraCost switch
        {
            null => $"is ruled out by {move.BlockedBy}",
            >= HalfCoin => $"costs {move.ExtraCost:N0} {plan.Currency} more",
            _ => "costs about the same",
        };

    private Alternative Move(Choice choice, int to, MachineProgramme programme)
    {
        if (to < 0)
        {
            return Blocked(FirstPeriod);
        }

        if (choice.Kind == DecisionKind.Visit && instance.Rules.LeastVisits[choice.Period] > 0)
        {
            return Blocked(PlanRules.Pinned);
        }

        var extraCost = 0.0;
        var services = plan.Periods.Select(period => period.Services).ToArray();
        var every = 1 + (choice.Machines.Length / (MostMachinesCosted + 1));
        var sampled = (choice.Machines.Length + every - 1) / every;
        foreach (var (place, m) in choice.Machines.Index())
        {
            var moved = Moved(_steps[m], choice, to);
            var isSampled = place % every == 0;
            if (isSampled || IsRestrictedAround(m, choice.Period) || MissesItsDate(m, choice, to))
            {
                if (instance.Machines[m].BrokenRule(moved, instance.Calendar) is { } rule)
                {
                    return Blocked(rule);
                }

                if (MissesItsDate(m, choice, to))
                {
                    return Blocked(PlanRules.ServiceBy);
                }

                var value = ValueOf(m, moved, programme);
                if (!double.IsFinite(value))
                {
                    return Blocked(PlanRules.Pinned);
                }

                extraCost += isSampled ? (value - PlannedValueOf(m, programme)) * choice.Machines.Length / sampled : 0;
            }

            for (var k = 0; k < services.Length; k++)
            {
                services[k] += (moved[k].Service ? 1 : 0) - (_steps[m][k].Service ? 1 : 0);
            }
        }

        return WithVisits(extraCost, services, to);
    }

    /// <summary>Whether the move puts a machine's first service past the date from which it could not run.</summary>
    private bool MissesItsDate(int m, Choice choice, int to) =>
        choice.Kind == DecisionKind.Visit
        && to > choice.Period
        && choice.Period >= instance.Machines[m].ServiceDue
        && _steps[m][choice.Period].Shifts > 0
        && instance.Machines[m].StartsOnSite
        && Array.TrueForAll(_steps[m][..choice.Period], step => step is { OnSite: true, Service: false });

    /// <summary>Whether anything but its presence is settled for a machine in a period, or next to it.</summary>
    private bool IsRestrictedAround(int m, int period) =>
        instance
            .Rules.Machines[m]
            .Take(Math.Max(0, period - 1)..(period + 2))
            .Any(rule => rule != StepRule.Free && rule != StepRule.OnSite);

    private Alternative WithVisits(double extraCost, int[] services, int to)
    {
        var visits = Array.ConvertAll(services, instance.Crew.VisitsFor);
        if (to < visits.Length && visits[to] > instance.Rules.MostVisits[to])
        {
            return Blocked(PlanRules.MaxVisits);
        }

        var extraVisits = visits.Sum() - plan.Periods.Sum(period => period.Visits);
        return Priced(extraCost + instance.Crew.CostOfVisits(extraVisits));
    }

    /// <summary>
    /// Unit costs leave out whole shifts and vehicles, so a move can look like a saving. The joint search had that move
    /// and found none in it, and its gap limits what it can have missed. Another policy's rule did not allow the move.
    /// </summary>
    private Alternative Priced(double extraCost) =>
        extraCost < -HalfCoin && plan.Policy != Policy.Joint
            ? Blocked(PlanRules.OfPolicy)
            : new Alternative(Math.Max(0, extraCost), BlockedBy: null);

    private double PlannedValueOf(int m, MachineProgramme programme)
    {
        if (double.IsNaN(_plannedValues[m]))
        {
            _plannedValues[m] = ValueOf(m, _steps[m], programme);
        }

        return _plannedValues[m];
    }

    /// <summary>The machine's least priced cost with these leases and services.</summary>
    private double ValueOf(int m, Step[] pattern, MachineProgramme programme)
    {
        var machine = instance.Machines[m];
        programme.Begin(prices.OfferTo(machine.Kind, rough: true) with { ServicePrices = _freeServices });
        return programme.Solve(machine, instance.Rules.Machines[m].And(k => StepRule.PatternOf(pattern[k])));
    }

    /// <summary>A decision that has yet to be explained.</summary>
    private sealed record Choice(DecisionKind Kind, int Period, int[] Machines);
}
