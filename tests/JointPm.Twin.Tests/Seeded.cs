namespace JointPm.Twin.Tests;

internal static class Seeded
{
    /// <summary>
    /// Tries a property under the seeds from 1 up, the same in every run. A failure's output ends with its seed.
    /// </summary>
    public static async Task Times(int count, Func<int, Task> property)
    {
        for (var seed = 1; seed <= count; seed++)
        {
            TestContext.Current.TestOutputHelper?.WriteLine($"seed {seed}");
            await property(seed);
        }
    }
}
