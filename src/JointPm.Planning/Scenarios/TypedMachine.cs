namespace JointPm.Planning.Scenarios;

/// <summary>A machine beside its type, with the machine's own terms already in that type.</summary>
internal readonly record struct TypedMachine(Machine Machine, MachineType Type)
{
    public string Id => Machine.Id;

    /// <summary>Null for an owned machine, which pays no lease whatever its type says.</summary>
    public LeaseTerms? Lease => Machine.IsOwned ? null : Type.Lease;
}
