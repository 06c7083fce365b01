namespace JointPm.Twin.Domain.Terms;

/// <summary>
/// States file each product under a key, which is its id but for these two. No id is blank, so neither can clash.
/// </summary>
internal static class ProductKey
{
    /// <summary>
    /// The product of a fleet that lists none, and the one that carries it on when a revision lists several.
    /// </summary>
    public const string Sole = "";

    /// <summary>Units of which nobody has said what they are.</summary>
    public const string Unknown = " ";
}
