namespace JointPm.Planning.Scenarios;

/// <summary>A machine beside its type, with the machine's own terms already in that type.</summary>
internal readonly record struct TypedMachine(Machine Machine, MachineType Type)
{
    public string Id => Machine.Id;

    /// <summary>Null for an owned machine, which pays no lease whatever its type says.</summary>
    public LeaseTerms? Lease => Machine.IsOwned ? null : Type.Lease;

    /// <summary>With the allowance as it stands at the calendar's start.</summary>
    public OpenHours HoursIn(PlanCalendar calendar, int period)
    {
        var open =
            period == 0 && Machine.HoursLeft is { } left
                ? left
                : OpenHours.Of(Type, calendar.OpenShare[period] * (Machine.AvailableShare?[period] ?? 1));
        return period < Machine.Allowance?.PeriodsLeft ? open with { Allowed = Machine.Allowance.HoursLeft } : open;
    }
}
