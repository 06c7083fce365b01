using System.ComponentModel;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Input;
using Microsoft.AspNetCore.Mvc;

namespace JointPm.Twin.Host.Api;

/// <summary>What every read takes: a fleet, and the point at which to read it.</summary>
internal sealed class FleetQuery
{
    [FromRoute(Name = "fleet")]
    public required string Fleet { get; init; }

    [FromQuery(Name = "asOf"), Description("The world at this time, by all that is known now.")]
    public string? AsOf { get; init; }

    [FromQuery(Name = "knownAt"), Description("Leave out what arrived after this time.")]
    public string? KnownAt { get; init; }

    [FromServices]
    public required FleetReader Reader { get; init; }

    [FromServices]
    public required Estimates Estimates { get; init; }

    public async Task<ReadPoint> Point() => new(await Time(AsOf, "asOf"), await Time(KnownAt, "knownAt"));

    public async Task<FleetAt> Open() => await Reader.Open(Fleet, await Point());

    /// <inheritdoc cref="FleetReader.OpenLog"/>
    public async Task<FleetAt> OpenLog() => await Reader.OpenLog(Fleet, await Point());

    public async Task<FleetEstimate> Estimate(bool withTools = false) => await Estimates.Of(await Open(), withTools);

    /// <summary>Only a time with no offset needs the fleet opened for its zone.</summary>
    private async Task<DateTimeOffset?> Time(string? text, string name) =>
        text is null
            ? null
            : Words.ExactTime(text) ?? Words.Time(text, name, (await Reader.OpenLog(Fleet)).Terms.Grid.Zone);
}
