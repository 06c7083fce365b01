using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Alerts;

namespace JointPm.Twin.Storage.Alerts;

/// <summary>Each alert that has begun in a fleet, which of them still hold, and how many have been delivered.</summary>
internal sealed class AlertStore(RecordStore records)
{
    private const string AlertKind = "alert";
    private const string StateKind = "alerting";
    private const string Holding = "holding";
    private const string Delivered = "delivered";

    /// <summary>Files those of the alerts that did not hold at the last look.</summary>
    public async Task Note(int fleet, string name, List<Alert> holding, DateTimeOffset now)
    {
        var held = await Read(fleet, Holding, HeldAlerts.None);
        var begun = held.Begun(holding, name, now);
        if (begun.Count == 0 && holding.Count == held.Ids.Length)
        {
            return;
        }

        var state = new HeldAlerts(held.Raised + begun.Count, [.. holding.Select(alert => alert.Id)]);
        var filed = begun.Select(raised => (AlertKind, KeyOf(raised.Number), JsonFormat.Write(raised)));
        await records.Put(fleet, [.. filed, (StateKind, Holding, JsonFormat.Write(state))]);
    }

    /// <summary>The last alert up to a number that had been raised by a time.</summary>
    public async Task<FiledAlert?> LastRaisedBy(int fleet, long most, DateTimeOffset time)
    {
        var raised = (await Read(fleet, Holding, HeldAlerts.None)).Raised;
        for (var number = Math.Min(most, raised); number > 0; number--)
        {
            if (await After(fleet, number - 1, limit: 1) is [var alert] && alert.RaisedAt <= time)
            {
                return alert;
            }
        }

        return null;
    }

    /// <summary>The alerts after a number, in order.</summary>
    public async Task<List<FiledAlert>> After(int fleet, long number, int limit)
    {
        var bodies = await records.List(fleet, AlertKind, KeyOf(number), limit);
        return bodies.ConvertAll(FiledAlert.Of);
    }

    /// <summary>Null if all have been delivered.</summary>
    public async Task<FiledAlert?> NextToDeliver(int fleet) =>
        (await After(fleet, await Read(fleet, Delivered, 0L), limit: 1)).SingleOrDefault();

    public Task MarkDelivered(int fleet, long number) =>
        records.Put(fleet, StateKind, Delivered, JsonFormat.Write(number));

    /// <summary>Padded, so that the ids sort as the numbers do.</summary>
    private static string KeyOf(long number) => $"{number:D19}";

    private async Task<T> Read<T>(int fleet, string id, T otherwise) =>
        await records.Get(fleet, StateKind, id) is { } json ? JsonFormat.Read<T>(json) : otherwise;
}

/// <param name="Json">Of its <see cref="RaisedAlert"/>.</param>
internal sealed record FiledAlert(long Number, DateTimeOffset RaisedAt, string Json)
{
    public static FiledAlert Of(string json)
    {
        var raised = JsonFormat.Read<RaisedAlert>(json);
        return new(raised.Number, raised.RaisedAt, json);
    }
}
