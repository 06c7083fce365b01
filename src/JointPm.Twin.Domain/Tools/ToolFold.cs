using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Production;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Tools;

/// <summary>What each event of a tool, and of the machines that have used it, does to the tool.</summary>
internal sealed class ToolFold : IFold<ToolState>
{
    private readonly string _id;
    private readonly SortedDictionary<string, Workplace> _users = new(StringComparer.Ordinal);
    private readonly DateTimeOffset _opening;
    private readonly DateTimeOffset _fleetOpening;

    // Null for a tool that only events have introduced.
    private readonly double? _openingUnits;

    public ToolFold(string id, FleetTerms terms)
    {
        _id = id;
        foreach (var machine in terms.UsersOf(id))
        {
            _users[machine] = new Workplace(machine, terms);
        }

        _fleetOpening = terms.Opening;
        Earliest = WrongClocks.Earliest(terms);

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

    public IReadOnlyList<string> Streams => [.. _users.Keys.Append(_id).Distinct()];

    public DateTimeOffset Earliest { get; }

    public object Basis =>
        new
        {
            _users,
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
            MachineEvent ofUser when _users.ContainsKey(e.Subject) => AfterUser(state, ofUser),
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

    private static ToolState Used(ToolState state, MachineProduced e, double units) =>
        state with
        {
            Seen = true,
            Units = Math.Max(0, state.Units + units),
            TotalUnits = Math.Max(0, state.TotalUnits + units),
            Oddities = OddIfFailed(state, e, "it was used after it failed"),
        };

    private static ToolState Named(ToolState state, ToolEvent e) =>
        state with
        {
            Seen = true,
            Type = e.ToolType ?? state.Type,
        };

    private static Oddities OddIfFailed(ToolState state, DomainEvent e, string what) =>
        state.Oddities.With(e, state.Condition == ToolCondition.Failed ? what : null);

    /// <summary>
    /// The machine's reports are weighed as its own fold weighs them, and the tool that a report names is credited with
    /// the change in the machine's units. That is a fall where the report overturns an earlier one.
    /// </summary>
    private ToolState AfterUser(ToolState state, MachineEvent e)
    {
        var user = state.Users.GetValueOrDefault(e.Subject) ?? new(null, Ledger.New(ageHours: 0), Credited: 0);
        var leasedType = (e as MachineLeased)?.MachineType ?? user.LeasedType;
        var keeper = new Bookkeeper(user.Ledger, _users[e.Subject], leasedType);
        if (user.Ledger.Until is null && e.Time >= _fleetOpening)
        {
            keeper.Open(_fleetOpening, ageHours: null, Standing.Up);
        }

        keeper.PassTo(e.Time, Standing.Up);
        keeper.Enter(e);
        user = new ToolUser(leasedType, keeper.Finish(), user.Credited);

        // Where hours and parts come apart, the hours wait for the parts, unless they name the tool themselves.
        if (
            e is not MachineProduced report
            || (report is { Tool: null, Units: null, UnitsCounter: null } && user.Ledger.HasTwoSources())
        )
        {
            return state with { Users = state.Users.SetItem(e.Subject, user) };
        }

        var units = keeper.Close().Books.Units;
        state = state with { Users = state.Users.SetItem(e.Subject, user with { Credited = units }) };
        return report.Tool == _id ? Used(state, report, units - user.Credited) : state;
    }
}
