namespace JointPm.Twin.Grains.Interfaces;

/// <summary>Waits that grains and their callers share.</summary>
internal static class Waiting
{
    /// <summary>
    /// Waits for a task to end, however it does, but no longer than a while. Returns whether it has ended.
    /// </summary>
    public static async Task<bool> EndsWithin(this Task task, TimeSpan patience)
    {
        await task.WaitAsync(patience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        return task.IsCompleted;
    }

    /// <summary>Runs long work on a thread of its own, so that it holds none that serves requests.</summary>
    public static Task<T> OnOwnThread<T>(Func<T> work, CancellationToken cancellation) =>
        Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Returns once it is a caller's turn. Disposing the result ends the turn.</summary>
    public static async Task<IDisposable> TakeTurn(this SemaphoreSlim turns, CancellationToken cancellation)
    {
        await turns.WaitAsync(cancellation);
        return new Turn(turns);
    }

    private sealed class Turn(SemaphoreSlim turns) : IDisposable
    {
        public void Dispose() => turns.Release();
    }
}
