namespace JointPm.Twin.Host.Connectors;

internal static class Together
{
    /// <summary>Runs loops side by side. Whichever ends first ends them all, with its error if it has one.</summary>
    public static async Task UntilOneEnds(Func<CancellationToken, Task>[] loops, CancellationToken cancellation)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var running = Array.ConvertAll(loops, loop => loop(ended.Token));
        var first = await Task.WhenAny(running);
        await ended.CancelAsync();
        await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await first;
    }
}
