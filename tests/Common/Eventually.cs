namespace JointPm.Tests;

internal static class Eventually
{
    /// <summary>
    /// Waits for something that another thread or process is about to make true. The deadline only keeps a failure from
    /// hanging.
    /// </summary>
    public static async Task Holds(
        Func<Task<bool>> condition,
        [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(condition))] string text = ""
    )
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        using var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(25));
        while (!await condition())
        {
            Assert.False(deadline.IsCancellationRequested, $"This never came to hold: {text}");
            await ticks.WaitForNextTickAsync();
        }
    }
}
