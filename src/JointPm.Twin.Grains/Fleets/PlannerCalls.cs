using JointPm.Twin.Grains.Interfaces;

namespace JointPm.Twin.Grains.Fleets;

/// <summary>
/// Tells a fleet's planner of commits: a few times a second however many there are, and again if a call is lost. It is
/// used only in its grain's turns.
/// </summary>
internal sealed class PlannerCalls(IPlannerGrain planner)
{
    // After this many failures in a row it is left to the planner's reminder.
    private const int MostAttempts = 20;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan AfterFailure = TimeSpan.FromSeconds(1);

    private bool _hasNews;
    private bool _needsPlan;
    private bool _isTelling;

    /// <param name="needsPlan">False for routine reports.</param>
    public void Tell(bool needsPlan)
    {
        _hasNews = true;
        _needsPlan |= needsPlan;
        if (!_isTelling)
        {
            TellAll().Ignore();
        }
    }

    private async Task TellAll()
    {
        _isTelling = true;
        var failures = 0;
        while (_hasNews && failures < MostAttempts)
        {
            failures = await TryToTell() ? 0 : failures + 1;
            await Task.Delay(failures > 0 ? AfterFailure : Pause);
        }

        _isTelling = false;
    }

    private async Task<bool> TryToTell()
    {
        var needsPlan = _needsPlan;
        _hasNews = false;
        _needsPlan = false;
        try
        {
            await (needsPlan ? planner.Nudge() : planner.Glance());
            return true;
        }
        catch (Exception)
        {
            _hasNews = true;
            _needsPlan |= needsPlan;
            return false;
        }
    }
}
