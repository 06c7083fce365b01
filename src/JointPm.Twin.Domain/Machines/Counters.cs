using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Machines;

/// <summary>What one report of production comes to.</summary>
/// <param name="After">The readings that the next report is measured from.</param>
internal readonly record struct Production(double Hours, double Units, Counters After);

/// <summary>A machine's last readings of its running totals.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Counters")]
internal readonly record struct Counters([property: Id(0)] double? Hours, [property: Id(1)] double? Units)
{
    /// <summary>Where a report gives only hours or only units, the machine's rate supplies the other.</summary>
    public Production Read(MachineProduced e, double unitsPerHour)
    {
        var hours = e.Hours ?? Since(Hours, e.HoursCounter);
        var units = e.Units ?? Since(Units, e.UnitsCounter);
        return new Production(
            Hours: hours ?? (units / unitsPerHour) ?? 0,
            Units: units ?? (hours * unitsPerHour) ?? 0,
            After: new Counters(e.HoursCounter ?? Hours, e.UnitsCounter ?? Units)
        );
    }

    /// <summary>A first reading only sets the base, and one that falls has restarted from 0.</summary>
    private static double? Since(double? last, double? reading) => reading < last ? reading : reading - last;
}
