namespace JointPm.Models.Inputs;

/// <summary>The numbers that a property admits. Validation and the JSON Schema both read it.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal class WithinAttribute(double least, double most) : Attribute
{
    /// <summary>Keeps sums of products far from overflow.</summary>
    public const double Largest = 1e12;

    /// <summary>Stands for "above 0", and is large enough to divide by.</summary>
    public const double LeastPositive = 1e-9;

    public double Least { get; } = least;

    public double Most { get; } = most;

    /// <summary>Whether both ends are left out.</summary>
    public bool Open { get; init; }

    public string? Objection(double value) => Admits(value) ? null : $"is {value}; use a number {Wanted(value)}";

    private bool Admits(double value) => Open ? value > Least && value < Most : value >= Least && value <= Most;

    /// <summary>An upper limit that only guards against overflow is mentioned only to one who passes it.</summary>
    private string Wanted(double value)
    {
        if (Most >= Largest && value < Most)
        {
            return Least == LeastPositive ? "above 0" : $"of at least {Least}";
        }

        return Open ? $"above {Least} and below {Most}" : $"from {Least} to {Most}";
    }
}

/// <summary>Zero or more.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class AmountAttribute() : WithinAttribute(0, Largest);

/// <summary>More than zero, and large enough to divide by.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class PositiveAttribute() : WithinAttribute(LeastPositive, Largest);

/// <summary>Of either sign.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class SignedAttribute() : WithinAttribute(-Largest, Largest);
