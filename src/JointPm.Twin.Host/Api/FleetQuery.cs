using System.ComponentModel;
using Microsoft.AspNetCore.Mvc;

namespace JointPm.Twin.Host;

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

    public async Task<ReadPoint> Point() => new(await Time(AsOf, "asOf"), await Time(KnownAt, "knownAt"));

    public async Task<FleetAt> Open() => await Reader.Open(Fleet, await Point());

    /// <summary>For reads that need the log's position and no subject's state.</summary>
    public async Task<FleetAt> OpenLog() => await Reader.Open(Fleet, await Point(), streams: []);

    public async Task<FleetSnapshot> Snapshot() => await FleetSnapshot.Take(await Open());

    private async Task<DateTimeOffset?> Time(string? text, string name) =>
        text is null ? null : Words.ExactTime(text) ?? Words.Time(text, name, (await Reader.Open(Fleet, streams: [])).Calendar.Grid.Zone);
}

internal sealed class Paging
{
    [FromQuery(Name = "after"), Description("The last page's next.")]
    public string? After { get; init; }

    [FromQuery(Name = "limit"), Description("The most items on a page.")]
    public string? Limit { get; init; }

    public long AfterNumber => (long)(Words.Number(After, "after", 0, 9e15) ?? 0);

    public int Size(int usual, int most) => Math.Min(most, Words.Whole(Limit, "limit", 1, int.MaxValue) ?? usual);

    /// <summary>A page of a list that is held whole, in the list's own order.</summary>
    public Page<T> Of<T>(List<T> items, Func<T, string> id)
    {
        var first = After is null ? 0 : items.FindIndex(item => id(item) == After) + 1;
        return After is not null && first == 0
            ? throw new InvalidInputException("after", $"'{Spelling.Clip(After)}' is not in the list; use the last page's next")
            : Cut(items[first..], Size(int.MaxValue, int.MaxValue), id);
    }

    /// <param name="items">One more than the page holds, if there are more.</param>
    public static Page<T> Cut<T>(List<T> items, int size, Func<T, string> id) => items.Count > size ? new(items[..size], id(items[size - 1])) : new(items);
}
