using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Tools;

/// <summary>What each event of a tool, and of the machines that have used it, does to the tool.</summary>
internal sealed class ToolFold : IFold<ToolState>
{
    private readonly string _id;
    private readonly SortedDictionary<string, MachineRates> _rates = new(StringComparer.Ordinal);
    private readonly DateTimeOffset _opening;

    // Null for a tool that only events have introduced.
    private readonly double? _openingUnits;

    public ToolFold(string id, FleetTerms terms)
    {
        _id = id;
        foreach (var machine in terms.UsersOf(id))
        {
            _rates[machine] = MachineRates.Of(machine, terms);
        }

        if (
            terms.Revisions.Find(revision => revision.Tools.ContainsKey(id)) is { } first
            && !first.KnownTools.Contains(id)
        )
        {
            var tool = first.Tools[id];
            _opening = terms.OpeningOf(first);
            _openingUnits = tool.Uses * first.Scenario.ToolTypes.Single(type => type.Id == tool.Type).UnitsPerUse;
        }
    }

    public IReadOnlyList<string> Streams => [.. _rates.Keys.Append(_id).Distinct()];

    public object Basis =>
        new
        {
            _rates,
            _opening,
            _openingUnits,
        };

    public ToolState Initial => new() { Units = _openingUnits ?? 0 };

    public ToolState At(ToolState state, DateTimeOffset time) =>
        state.Opened || time < _opening ? state : state with { Opened = true, Units = _openingUnits ?? state.Units };

    public ToolState Apply(ToolState state, DomainEvent e) =>
        e switch
        {
            ToolFailed failed when e.Subject == _id => Failed(state, failed),
            ToolReplaced replaced when e.Subject == _id => Replaced(state, replaced),
            MachineLeased leased when _rates.ContainsKey(e.Subject) => UserLeased(state, leased),
            MachineProduced produced when _rates.ContainsKey(e.Subject) => UserProduced(state, produced),
            _ => state,
        };

    private static ToolState Failed(ToolState state, ToolFailed e) =>
        Named(state, e) with
        {
            Condition = ToolCondition.Failed,
            Failures = state.Failures + 1,
            Oddities = OddIfFailed(state, e, "it failed again without being replaced"),
        };

    private static ToolState Replaced(ToolState state, ToolReplaced e) =>
        Named(state, e) with
        {
            Condition = ToolCondition.InUse,
            Units = 0,
            Replacements = state.Replacements + 1,
        };

    /// <summary>A machine that has just been leased has new counters.</summary>
    private static ToolState UserLeased(ToolState state, MachineLeased e)
    {
        var leasedType = e.MachineType ?? state.Users.GetValueOrDefault(e.Subject).LeasedType;
        return state with { Users = state.Users.SetItem(e.Subject, new ToolUser(leasedType, Counters: default)) };
    }

    private static ToolState Named(ToolState state, ToolEvent e) =>
        state with
        {
            Seen = true,
            Type = e.ToolType ?? state.Type,
        };

    private static Oddities OddIfFailed(ToolState state, DomainEvent e, string what) =>
        state.Oddities.With(e, state.Condition == ToolCondition.Failed ? what : null);

    private ToolState UserProduced(ToolState state, MachineProduced e)
    {
        var user = state.Users.GetValueOrDefault(e.Subject);
        var made = user.Counters.Read(e, _rates[e.Subject].At(e.Time, user.LeasedType));
        if (made.After != user.Counters)
        {
            state = state with { Users = state.Users.SetItem(e.Subject, user with { Counters = made.After }) };
        }

        if (e.Tool != _id)
        {
            return state;
        }

        return state with
        {
            Seen = true,
            Units = state.Units + made.Units,
            TotalUnits = state.TotalUnits + made.Units,
            Oddities = OddIfFailed(state, e, "it was used after it failed"),
        };
    }
}
