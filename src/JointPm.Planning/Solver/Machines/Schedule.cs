namespace JointPm.Planning.Solver.Machines;

/// <summary>One machine's decisions in one period.</summary>
internal readonly record struct Step(bool OnSite, bool Service, short Shifts)
{
    public static Step Away => default;

    public Choices Choice =>
        this switch
        {
            { OnSite: false } => Choices.Away,
            { Service: true } => Choices.Serviced,
            _ => Choices.Unserviced,
        };

    /// <summary>1 or 0, for sums.</summary>
    public int Services => Service ? 1 : 0;

    public static Step Running(short shifts) => new(OnSite: true, Service: false, shifts);

    public static Step Serviced(short shifts) => new(OnSite: true, Service: true, shifts);

    /// <summary>A pattern is presence and service, whatever the hours.</summary>
    public bool SharesPatternWith(Step other) => OnSite == other.OnSite && Service == other.Service;
}

/// <summary>One machine's decisions over the horizon, with their cost and the output of each period.</summary>
internal sealed record Schedule(Step[] Steps, double Cost, double[] Output)
{
    public bool SharesPatternWith(Schedule other)
    {
        for (var k = 0; k < Steps.Length; k++)
        {
            if (!Steps[k].SharesPatternWith(other.Steps[k]))
            {
                return false;
            }
        }

        return true;
    }
}
