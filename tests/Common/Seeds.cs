namespace JointPm.Tests;

internal static class Seeds
{
    /// <summary>The quick run of CONTRIBUTING.md leaves out the tests that have this trait set to "true".</summary>
    public const string Slow = "Slow";

    private const int InQuickRun = 3;

    /// <summary>The seeds from 1 up, the same in every run.</summary>
    public static IEnumerable<TheoryDataRow<int>> UpTo(int count) =>
        Enumerable
            .Range(1, count)
            .Select(seed => new TheoryDataRow<int>(seed).WithTrait(Slow, seed > InQuickRun ? "true" : "false"));
}
