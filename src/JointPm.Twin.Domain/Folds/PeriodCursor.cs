using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Folds;

/// <summary>A period grid that remembers its last answer, because events come in runs.</summary>
internal sealed class PeriodCursor(PeriodGrid grid)
{
    // One reference, so that a fold on another thread sees a whole answer.
    private Answer? _last;

    // These four are what a fold's basis records of the grid.
    public DateOnly Start => grid.Start;

    public int? DayOfMonth => grid.DayOfMonth;

    public PeriodLength Length => grid.Length;

    public string TimeZone => grid.TimeZone;

    public int PeriodOf(DateTimeOffset time) => Find(time).Period;

    /// <inheritdoc cref="PeriodGrid.PositionOf"/>
    public double PositionOf(DateTimeOffset time)
    {
        var (period, span) = Find(time);
        return period + span.ShareBefore(time);
    }

    public double HoursIn(double periods) => periods * grid.HoursPerPeriod;

    /// <summary>Of the period that holds a time.</summary>
    public PeriodSpan SpanAt(DateTimeOffset time) => Find(time).Span;

    /// <summary>When a report says that it begins. Null if it does not say, or names a time after its own.</summary>
    public DateTimeOffset? StartOf(DateOrTime? from, DomainEvent report) =>
        from?.In(grid.Zone) is { } start && start <= report.Time ? start : null;

    private Answer Find(DateTimeOffset time)
    {
        if (_last is { } last && last.Span.Holds(time))
        {
            return last;
        }

        var period = grid.PeriodOf(time);
        var answer = new Answer(period, grid.SpanOf(period));
        _last = answer;
        return answer;
    }

    private sealed record Answer(int Period, PeriodSpan Span);
}
