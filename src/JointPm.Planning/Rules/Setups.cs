using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>
/// Each product that a machine makes in a period takes a set-up and its running time. No set-up carries over.
/// </summary>
internal static class Setups
{
    /// <summary>The useful hours that some lots take. Infinite if the type cannot make one of them.</summary>
    public static double HoursToMake(this MachineType type, IReadOnlyDictionary<string, double>? make) =>
        make?.Where(lot => lot.Value != 0).Sum(lot => HoursOf(type.WayToMake(lot.Key), lot.Value)) ?? 0;

    public static double CostOfSetups(this MachineType type, IReadOnlyDictionary<string, double>? make) =>
        make?.Where(lot => lot.Value > 0).Sum(lot => type.WayToMake(lot.Key)?.SetupCost ?? 0) ?? 0;

    /// <summary>
    /// Some lots in more or fewer useful hours than they take. Their set-ups stay, and their runs share the rest.
    /// </summary>
    public static Dictionary<string, double> FittedTo(
        this MachineType type,
        IReadOnlyDictionary<string, double>? make,
        double usefulHours
    )
    {
        var lots = make?.Where(lot => lot.Value > 0 && type.WayToMake(lot.Key) is not null).ToDictionary() ?? [];
        var ofSetups = lots.Keys.Sum(product => type.WayToMake(product)!.SetupHours);
        var share = (usefulHours - ofSetups) / (type.HoursToMake(lots) - ofSetups);
        return share > 0 ? lots.ToDictionary(lot => lot.Key, lot => share * lot.Value) : [];
    }

    /// <summary>Lots that may have been set up already, cut alike until their runs fit into some hours.</summary>
    public static Dictionary<string, double> RunsWithin(
        this MachineType type,
        IEnumerable<KeyValuePair<string, double>> make,
        double hours
    )
    {
        var lots = make.Where(lot => lot.Value > 0 && type.WayToMake(lot.Key) is not null).ToList();
        var share = Math.Min(1, hours / lots.Sum(lot => lot.Value / type.WayToMake(lot.Key)!.UnitsPerHour));
        return share > 0 ? lots.ToDictionary(lot => lot.Key, lot => share * lot.Value) : [];
    }

    private static double HoursOf(Making? making, double units) =>
        making is null || units < 0 ? double.PositiveInfinity : making.HoursFor(units);
}
