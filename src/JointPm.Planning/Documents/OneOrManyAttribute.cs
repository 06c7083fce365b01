namespace JointPm.Planning.Documents;

/// <summary>Marks a list whose only item may be written without the brackets.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OneOrManyAttribute : Attribute;
