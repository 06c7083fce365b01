namespace JointPm.Models.Inputs;

/// <summary>Marks a key that is required unless another stands beside it, and is not written where that does.</summary>
/// <param name="property">The other key's property.</param>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class UnlessAttribute(string property) : Attribute
{
    public string Property => property;
}
