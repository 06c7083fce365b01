using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Production;

/// <summary>What one machine can make at some time, in a fleet that has listed products.</summary>
internal readonly record struct Repertoire(FleetProducts Products, MachineType Type)
{
    /// <summary>Its highest rate, which no counter can much exceed.</summary>
    public double Fastest =>
        Type.Makes is { Count: > 0 } makes ? makes.Max(making => making.UnitsPerHour) : Type.UnitsPerHour;

    public IEnumerable<string> Keys =>
        Type.Makes?.Select(making => making.Product).Select(Products.KeyOf) ?? [ProductKey.Sole];

    /// <inheritdoc cref="FleetProducts.Attribute"/>
    public string Attribute(string? named) => Products.Attribute(named, Type.Makes, making => making.Product);

    /// <summary>The mean rate stands in for a product that is not known, or not its own.</summary>
    public double RateOf(string key) =>
        Type.WayToMake(key == ProductKey.Sole ? Products.Succession?.Heir ?? key : key)?.UnitsPerHour ?? Type.UsualRate;
}
