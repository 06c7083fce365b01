using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Folds;

/// <summary>A period grid that remembers its last answer, because events come in runs.</summary>
internal sealed class PeriodCursor(PeriodGrid grid)
{
    // One reference, so that a fold on another thread sees a whole answer.
    private Answer? _last;

    // These three are what a fold's basis records of the grid.
    public DateOnly Start => grid.Start;

    public PeriodLength Length => grid.Length;

    public string TimeZone => grid.TimeZone;

    public int PeriodOf(DateOnly date) => grid.PeriodOf(date);

    public int PeriodOf(DateTimeOffset time)
    {
        if (_last is { } last && last.Span.Holds(time))
        {
            return last.Period;
        }

        var period = grid.PeriodOf(time);
        _last = new Answer(period, grid.SpanOf(period));
        return period;
    }

    private sealed record Answer(int Period, PeriodSpan Span);
}
