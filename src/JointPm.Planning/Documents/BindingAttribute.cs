namespace JointPm.Planning.Documents;

/// <summary>Marks a type that has a spelling of its own in documents, such as a number or a word.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct)]
internal abstract class BindingAttribute : Attribute
{
    /// <summary>The value, or null once the binder has been told what is wrong.</summary>
    public abstract object? Bind(Binder binder, Node node, string path);
}
