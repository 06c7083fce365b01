using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>Puts what was set aside or assumed about one machine into a planner's words.</summary>
internal sealed class MachineDoubts(MachineEstimate estimate, FleetSnapshot snapshot, RecentPast past)
{
    // A repair is a wait for something at this many times the usual one.
    private const double TimesUsualRepair = 10;

    // A machine that should have failed this often, and never has, does not report its failures.
    private const double FailuresThatMustShow = 20;

    // Fewer failures than this just after a repair are bad luck.
    private const int RelapsesThatShow = 5;

    // Totals that come to this many times a full load, over so many periods, may hold the same work twice.
    private const double TimesFullLoad = 1.25;
    private const double PeriodsThatShow = 2;

    private readonly DateTimeOffset _now = past.At.Now;
    private readonly string _id = estimate.Machine.Id;
    private readonly MachineState _state = estimate.Machine.State;
    private readonly MachineType _type = estimate.Machine.Type;

    public IEnumerable<Doubt> All()
    {
        var notes = _state
            .Ledger.Notes.Concat(_state.Notes)
            .Where(note =>
                !note.HasLapsed(_now) && note is not { Kind: DoubtKind.RepeatedFailure, Count: < RelapsesThatShow }
            );
        Doubt?[] others = [HoursNotReported(), AboveFullLoad(), LongRepair(), FailuresNotReported(), ProductNotNamed()];
        return notes.Select(Of).Concat(others.OfType<Doubt>());
    }

    private Doubt Of(Note note)
    {
        var (message, assumed) = note.Kind switch
        {
            DoubtKind.ImpossibleReading => (
                $"{_id} reported {note.Example}. Undo that entry, or check the meter.",
                "It is set aside, and the other reports count."
            ),
            DoubtKind.MeterRestarted => (
                $"{_id} showed {note.Example}. If the meter was not reset or replaced, undo that entry.",
                "The meter is taken to count on from there."
            ),
            DoubtKind.ReportedTwice => (
                $"{_id} has the same total on {note.Example}. Have only one of them send it.",
                "It counts once."
            ),
            DoubtKind.RepeatedFailure => (
                $"{_id} failed again just after a repair on {note.Example}. Send only the alarms that need a repair.",
                "It is taken for the same fault, and teaches nothing of wear."
            ),
            DoubtKind.RepairNotLogged => (
                $"{_id} failed on {note.Example} and has produced since, but no repair is on record. "
                    + "Report the repair.",
                "It is taken to be repaired, in a time that is not known."
            ),
            _ => (
                $"{_id} produced on {note.Example}, while it was off site. Report its lease, or undo that entry.",
                "Its hours and units count, and plans do not rely on it."
            ),
        };
        var others = note.Count > 1 ? $" That is the latest of {note.Count:N0} like it." : "";
        return new(_id, note.Kind, message + others, assumed) { Count = note.Count, Events = note.Events };
    }

    private Doubt? HoursNotReported()
    {
        var late = estimate.Work.Where(work => work.Silence.IsLate && Matters(work)).ToList();
        var hours = late.Sum(work => work.Hours);
        if (hours < _type.ShiftHours && !late.Exists(work => work.IsGuess))
        {
            return null;
        }

        var how = late.TrueForAll(work => work.IsPlanned)
            ? "as planned"
            : "by its usual pace and what has been shipped";
        var until = late[^1].Silence.IsOpen ? "on" : $"to {late[^1].Time.To:yyyy-MM-dd}";
        return new(
            _id,
            DoubtKind.HoursNotReported,
            $"No hours are on record for {_id} from {late[0].Time.From:yyyy-MM-dd} {until}. "
                + "Record a meter reading, or the hours for that time, even if they are 0.",
            hours > 0 ? $"It is taken to have run {hours:N0} hours, {how}." : "It is taken to have stood still."
        )
        {
            Count = late.DistinctBy(work => work.Period).Count(),
            Events = _state.Ledger.LastReport is { } last ? [last] : [],
        };
    }

    /// <summary>A service and a count settle the hours before them, and an old standstill needs no answer.</summary>
    private bool Matters(AssumedWork work) =>
        (work.Time.To > _state.Books.RenewedAt || work.Time.To > AllCountedAt())
        && (work.Hours > 0 || (work.IsGuess && _state.IsOnSite() && _now - work.Time.To <= Note.Life));

    /// <summary>By when the store had been counted for all that the machine makes.</summary>
    private DateTimeOffset? AllCountedAt() =>
        _type.Makes is null
            ? _state.Books.CountedAt
            : _type.Makes.Min(making => (DateTimeOffset?)snapshot.StoreOf(making.Product).CountedAt);

    private Doubt? ProductNotNamed()
    {
        var unknown = _state.Books.Of(ProductKey.Unknown);
        return unknown.SinceCount >= 1 && _type.Makes is not null
            ? new(
                _id,
                DoubtKind.ProductNotNamed,
                $"{_id} has made {unknown.SinceCount:N0} units up to {unknown.LastMade:yyyy-MM-dd} "
                    + "with no product named. "
                    + "Undo those reports and record them with their product, or count its products in the store.",
                "Its hours count, and those units are in no product's stock."
            )
            {
                Count = Math.Max(1, _state.Ledger.Unnamed.Length),
                Events = _state.Ledger.Unnamed,
            }
            : null;
    }

    private Doubt? AboveFullLoad()
    {
        if (!_state.IsOnSite() || _state.Ledger.HourMeter is not null)
        {
            return null;
        }

        var pace = _state.Books.Pace;
        var periods = pace.WorkingHours / past.WorkingHoursPerPeriod;
        if (periods < PeriodsThatShow || pace.Hours / periods <= TimesFullLoad * _type.FullLoadHours)
        {
            return null;
        }

        return new(
            _id,
            DoubtKind.AboveFullLoad,
            $"{_id} reports {pace.Hours / periods:N0} hours a period, "
                + $"and the scenario allows it {_type.FullLoadHours:N0}. "
                + "See whether two systems report the same work, or raise its hours in the scenario.",
            "The reports are believed."
        )
        {
            Events = _state.Ledger.LastReport is { } last ? [last] : [],
        };
    }

    private Doubt? LongRepair()
    {
        var usual = snapshot.Laws.Of(_type).Failure.RepairHours;
        if (_state.LongestRepair is not { } repair || _now - repair.Time > Note.Life)
        {
            return null;
        }

        return repair.Hours > TimesUsualRepair * Math.Max(usual, _type.ShiftHours)
            ? new(
                _id,
                DoubtKind.LongRepair,
                $"{_id} was down for {repair.Hours:N0} hours until {repair.Time:yyyy-MM-dd}, where a repair takes "
                    + $"about {usual:N0}. Undo the repair, and record it again with the hours that the work took.",
                "That is taken for a wait, and left out of the usual repair time."
            )
            {
                Events = [repair.Event],
            }
            : null;
    }

    private Doubt? FailuresNotReported()
    {
        if (_state.Failures > 0 || snapshot.Laws.GroupOf(_type) is not { IsLearned: true, Law.Failures: 0 })
        {
            return null;
        }

        var expected = _state.Evidence().ExpectedFailures(_type.Failure.Weibull);
        return expected >= FailuresThatMustShow
            ? new(
                _id,
                DoubtKind.FailuresNotReported,
                $"No failure is on record for {_id}, where the stated law gives {expected:N0}. "
                    + "Record its failures, or set planning.learn to false if they are not recorded.",
                "It is taken not to have failed, which makes the learned law more hopeful."
            )
            : null;
    }
}
