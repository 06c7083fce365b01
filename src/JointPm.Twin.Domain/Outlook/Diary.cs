using JointPm.Planning.Plans;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// Makes a new plan's decisions follow on from the last plan's: each keeps its id and its contract's deadline, and
/// those of the running period stay until it ends.
/// </summary>
/// <param name="running">Null for a plan that is made on a boundary.</param>
internal sealed class Diary(FleetSnapshot snapshot, IEnumerable<Arrangement> arrangements, PeriodWork? running)
{
    private readonly FleetMoment _at = snapshot.At;
    private readonly DateOnly _periodStart = snapshot.At.Grid.DateOf(snapshot.At.Period);
    private readonly Dictionary<string, FleetMachine> _fleet = snapshot.Fleet.ToDictionary(machine => machine.Id);
    private readonly ILookup<string, Arrangement> _arranged = arrangements
        .Where(move => move.Binds)
        .ToLookup(move => move.Machine);

    /// <param name="earlier">Those of the plan in force. Null if there is none.</param>
    public List<Decision> Enter(Decision[] decided, Decision[]? earlier)
    {
        var dated = Array.ConvertAll(decided, decision =>
            decision.Kind == DecisionKind.Visit ? decision : ByContract(decision)
        );
        if (earlier is null)
        {
            return [.. dated];
        }

        var named = DecisionIds.Carried(dated, Array.FindAll(earlier, decision => !IsCarriedOut(decision)));
        var kept = earlier
            .ExceptBy(named.Select(decision => decision.Id), decision => decision.Id)
            .Where(StaysInRunningPeriod);
        return [.. kept.Select(decision => decision with { Period = 0 }), .. named];
    }

    /// <summary>The solver counts a wait from its own scenario's start, which would slide with each plan.</summary>
    private Decision ByContract(Decision move)
    {
        var id = move.Machines[0];
        var period = _at.Grid.PeriodOf(move.Date);
        var first = running is null ? _at.NextPeriod : _at.Period;
        var arranged = _arranged[id]
            .FirstOrDefault(own => own.Is(move) && Math.Max(first, own.PeriodIn(_at.Grid)) == period);
        var date = arranged?.From ?? move.Date;
        return move with
        {
            Date = date,
            DecideBy = Arrangements.Deadline(_fleet[id].Stated.Lease!, move.Kind, date, _at.Grid),
            Arranged = arranged?.How,
        };
    }

    private bool StaysInRunningPeriod(Decision decision)
    {
        if (running is null || _at.Grid.PeriodOf(decision.Date) > _at.Period)
        {
            return false;
        }

        var isAwaited = _arranged[decision.Machines[0]].Any(move => move.Is(decision) && move.From == decision.Date);
        return isAwaited || (decision.Date >= _periodStart && IsCarriedOut(decision));
    }

    private bool IsCarriedOut(Decision decision)
    {
        if (decision.Kind != DecisionKind.Visit)
        {
            var state = snapshot.Machines.GetValueOrDefault(decision.Machines[0]);
            var movedAt = decision.Kind == DecisionKind.Lease ? state?.LeasedAt : state?.ReturnedAt;
            return movedAt >= _at.Grid.StartOf(decision.DecideBy);
        }

        // A visit is under way until its period ends, or it has serviced all its machines.
        var since = _at.Grid.StartOf(decision.Date);
        return decision.Date < _periodStart ? decision.Machines.Any(IsOnRecord) : decision.Machines.All(IsServiced);

        bool IsOnRecord(string id) => snapshot.Machines.GetValueOrDefault(id)?.WasServicedSince(since) is true;

        bool IsServiced(string id) =>
            decision.Date == _periodStart && running?.Machines.GetValueOrDefault(id)?.WasServiced is true;
    }
}
