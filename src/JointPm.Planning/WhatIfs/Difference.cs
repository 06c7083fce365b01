using JointPm.Models.Inputs;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.WhatIfs;

public enum DifferenceKind
{
    Lease,
    Return,
    Visit,
    Service,
    Hours,
    Shipments,
    Setups,
}

/// <summary>One plan's side of a difference: the dates of a decision, or a total.</summary>
public sealed record Decided(IReadOnlyList<DateOnly>? Dates = null, double? Total = null);

/// <summary>A decision in which two plans differ, within the horizon.</summary>
/// <param name="Subject">The machine, warehouse or product. Null for visits.</param>
public sealed record Difference(DifferenceKind Kind, string? Subject, Decided Base, Decided Changed)
{
    // Totals that differ by less than this share are the same decision, rounded another way.
    private const double LeastShare = 0.02;
    private const int MostDatesInWords = 4;

    public string Message =>
        Kind switch
        {
            DifferenceKind.Lease => InWords(Subject, "comes"),
            DifferenceKind.Return => InWords(Subject, "goes back"),
            DifferenceKind.Visit => InWords("The crew", "comes"),
            DifferenceKind.Service => InWords(Subject, "gets a service"),
            DifferenceKind.Hours => $"{Subject} runs {Changed.Total:N0} hours, instead of {Base.Total:N0}.",
            DifferenceKind.Setups => $"{Subject} is set up {Changed.Total:N0} times, instead of {Base.Total:N0}.",
            _ => $"{Subject} is sent {Changed.Total:N0} units, instead of {Base.Total:N0}.",
        };

    /// <summary>In the order of their kinds. A machine or warehouse that one side lacks does nothing there.</summary>
    internal static List<Difference> Between(Planned before, Planned after)
    {
        var (was, now) = (DecisionsOf(before), DecisionsOf(after));
        var differences =
            from key in was.Keys.Union(now.Keys)
            let nothing = key.Kind >= DifferenceKind.Hours ? new Decided(Total: 0) : new Decided(Dates: [])
            let difference = new Difference(
                key.Kind,
                key.Subject,
                was.GetValueOrDefault(key, nothing),
                now.GetValueOrDefault(key, nothing)
            )
            where difference.Matters()
            orderby key.Kind
            select difference;
        return [.. differences];
    }

    private static OrderedDictionary<(DifferenceKind Kind, string? Subject), Decided> DecisionsOf(Planned side)
    {
        var plan = side.Plan.UpToHorizon();
        var decisions = new OrderedDictionary<(DifferenceKind, string?), Decided>
        {
            [(DifferenceKind.Visit, null)] = When(k => plan.Periods[k].Visits > 0),
        };
        foreach (var (listed, (id, periods)) in side.Scenario.Machines.Zip(plan.Machines))
        {
            decisions[(DifferenceKind.Lease, id)] = When(k => periods[k].OnSite && !WasOnSite(k));
            decisions[(DifferenceKind.Return, id)] = When(k => !periods[k].OnSite && WasOnSite(k));
            decisions[(DifferenceKind.Service, id)] = When(k => periods[k].Pm);
            decisions[(DifferenceKind.Hours, id)] = new(Total: periods.Sum(period => period.Hours));

            bool WasOnSite(int k) => k == 0 ? listed.IsOnSite : periods[k - 1].OnSite;
        }

        foreach (var (id, periods) in plan.Warehouses)
        {
            decisions[(DifferenceKind.Shipments, id)] = new(Total: periods.Sum(period => period.Ship));
        }

        foreach (var product in side.Scenario.Products ?? [])
        {
            var setups = plan.Periods.Sum(period => period.Products![product.Id].Setups);
            decisions[(DifferenceKind.Setups, product.Id)] = new(Total: setups);
        }

        return decisions;

        Decided When(Func<int, bool> holds) =>
            new(Dates: [.. Enumerable.Range(0, plan.Periods.Count).Where(holds).Select(k => plan.Periods[k].Start)]);
    }

    private static string Listed(IEnumerable<DateOnly> dates) =>
        Spelling.Some([.. dates.Select(date => $"{date:O}")], MostDatesInWords);

    private bool Matters() =>
        (Base.Total, Changed.Total) is ({ } was, { } now)
            ? Math.Abs(now - was) > LeastShare * Math.Max(now, was)
            : !Base.Dates!.SequenceEqual(Changed.Dates!);

    /// <summary>Only the dates that differ.</summary>
    private string InWords(string? who, string does)
    {
        var added = Changed.Dates!.Except(Base.Dates!).ToList();
        var dropped = Base.Dates!.Except(Changed.Dates!).ToList();
        return (added, dropped) switch
        {
            (_, []) => $"{who} {does} on {Listed(added)}, which is new.",
            ([], _) => $"{who} no longer {does} on {Listed(dropped)}.",
            _ => $"{who} {does} on {Listed(added)}, instead of {Listed(dropped)}.",
        };
    }
}

/// <summary>A plan beside its input.</summary>
internal sealed record Planned(Scenario Scenario, Plan Plan);
