namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// What the rest of the horizon costs a machine on site, by its age in shifts at one period's start. From some age on
/// it is best serviced, returned or left idle, and the value no longer changes. Only the ages before that are stored.
/// </summary>
internal sealed class AgeRow
{
    private double[] _values = [];

    /// <summary>How many ages have a value of their own.</summary>
    public int Length { get; private set; }

    /// <summary>The value of every older age. Where age only hurts, no age's value is higher.</summary>
    public double Beyond { get; private set; }

    /// <summary>The value of a service or a return, whichever is less, as both are the same at any age.</summary>
    public double Escape { get; set; }

    public double this[int age] => age < Length ? _values[age] : Beyond;

    /// <summary>Room for so many ages and a vector's overrun. What has been written stays.</summary>
    public Span<double> Room(int ages)
    {
        if (_values.Length < ages + AgeGrid.Padding)
        {
            Array.Resize(ref _values, ages + (ages / 2) + AgeGrid.Padding);
        }

        return _values;
    }

    public void End(int length, double beyond)
    {
        Length = length;
        Beyond = beyond;
    }

    /// <summary>The values from an age on, as many as the target holds.</summary>
    public void CopyTo(int firstAge, Span<double> target)
    {
        var stored = Math.Clamp(Length - firstAge, 0, target.Length);
        _values.AsSpan(stored > 0 ? firstAge : 0, stored).CopyTo(target);
        target[stored..].Fill(Beyond);
    }

    /// <summary>The least by which this exceeds another row, among so many first ages.</summary>
    public double LeastExcessOver(AgeRow other, int ages)
    {
        var least = double.PositiveInfinity;
        var distinct = Math.Min(ages, Math.Max(Length, other.Length) + 1);
        for (var age = 0; age < distinct; age++)
        {
            least = double.MinNative(least, this[age] - other[age]);
        }

        return least;
    }
}
