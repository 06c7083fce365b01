using JointPm.Twin.Contracts;

namespace JointPm.Twin.Client.Events;

/// <summary>Its subject is a machine.</summary>
public abstract class MachineData : EventData
{
    private protected MachineData(string type)
        : base(type) { }

    /// <summary>The reading of its hour meter.</summary>
    public double? HoursCounter { get; init; }

    /// <summary>The reading of its part counter.</summary>
    public double? UnitsCounter { get; init; }
}

/// <summary>It is on site.</summary>
public sealed class MachineLeased() : MachineData(EventTypes.MachineLeased)
{
    /// <summary>Needed for a machine that the fleet does not know yet.</summary>
    public string? MachineType { get; init; }

    public double? AgeHours { get; init; }
}

/// <summary>It is off site.</summary>
public sealed class MachineReturned() : MachineData(EventTypes.MachineReturned);

/// <summary>It needs hours, units or a reading.</summary>
public sealed class MachineProduced() : MachineData(EventTypes.MachineProduced)
{
    public double? Hours { get; init; }

    public double? Units { get; init; }

    public string? Tool { get; init; }

    /// <summary>The start of the time that its hours and units cover.</summary>
    public DateTimeOffset? From { get; init; }

    public string? Product { get; init; }

    /// <summary>Whether nothing is known of the time from the last report up to that start.</summary>
    public bool? AfterSilence { get; init; }
}

/// <summary>It is down. While it is, another is the same failure.</summary>
public sealed class MachineFailed() : MachineData(EventTypes.MachineFailed)
{
    /// <summary>The plant's own word for the fault.</summary>
    public string? Code { get; init; }

    public DateTimeOffset? ExpectedUntil { get; init; }
}

/// <summary>It runs again.</summary>
public sealed class MachineRepaired() : MachineData(EventTypes.MachineRepaired)
{
    /// <summary>Whether it is as good as new.</summary>
    public bool? Renewed { get; init; }

    public double? Cost { get; init; }

    /// <summary>How long the work took.</summary>
    public double? Hours { get; init; }
}

/// <summary>It runs, at age 0.</summary>
public sealed class MachineServiced() : MachineData(EventTypes.MachineServiced)
{
    public double? Cost { get; init; }

    /// <summary>How long the work took.</summary>
    public double? Hours { get; init; }
}

/// <summary>Its subject is the machine.</summary>
public sealed class LeaseOrdered() : EventData(EventTypes.LeaseOrdered)
{
    /// <summary>The day on which it comes.</summary>
    public required DateOnly From { get; init; }
}

/// <summary>Its subject is the machine.</summary>
public sealed class LeaseNoticeGiven() : EventData(EventTypes.LeaseNoticeGiven)
{
    /// <summary>The first day on which it is gone.</summary>
    public required DateOnly From { get; init; }
}

/// <summary>Withdraws a machine's open order or notice.</summary>
public sealed class LeaseCancelled() : EventData(EventTypes.LeaseCancelled);
