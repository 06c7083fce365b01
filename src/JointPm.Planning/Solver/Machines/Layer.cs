namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// One period's values for a machine that has been serviced or installed. As it is made, it holds the zeros that the
/// horizon's end is worth.
/// </summary>
internal sealed class Layer
{
    public Menu Menu { get; } = new();

    /// <summary>On site, and free to go back.</summary>
    public AgeRow Free { get; } = new();

    /// <summary>Off site at the period's start.</summary>
    public double Away { get; set; }

    /// <summary>Off site for this period, whether or not it was before.</summary>
    public double StayAway { get; set; }

    /// <summary>
    /// Being installed now. For a long term it is <see cref="LongTerms"/>' estimate, which is never too high.
    /// </summary>
    public double Install { get; set; }

    /// <summary>On site for as long as its rules allow, with nothing to come after that.</summary>
    public AgeRow Staying { get; } = new();

    /// <summary>The least by which <see cref="Free"/> exceeds <see cref="Staying"/> at any age.</summary>
    public double FreeOverStaying { get; set; }

    /// <summary>The same for <see cref="StayAway"/>.</summary>
    public double AwayOverStaying { get; set; }
}
