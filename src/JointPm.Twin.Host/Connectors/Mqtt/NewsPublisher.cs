using JointPm.Planning.Documents;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.News;
using MQTTnet;
using MQTTnet.Protocol;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>Publishes every fleet's new plans and alerts to the broker.</summary>
internal sealed partial class NewsPublisher(
    Announcements announcements,
    EventLog log,
    RecordStore records,
    ILogger<NewsPublisher> logger
)
{
    private const string Kind = "mqtt";
    private const string Published = "published";
    private const string RetainedKind = "mqtt retained";

    // An MQTT 3.1.1 broker cannot say that it has no retained messages. It hangs up on each one.
    private const int HangUpsThatShow = 2;

    private int _hangUps;

    /// <summary>
    /// The mark moves only after the broker has the message, so a crash repeats one and never loses it.
    /// </summary>
    public async Task PublishNew(IMqttClient client, bool mayRetain, CancellationToken cancellation)
    {
        var fleets = await log.Fleets();
        mayRetain &= _hangUps < HangUpsThatShow;
        if (mayRetain)
        {
            await ClearRemoved(client, fleets, cancellation);
        }

        foreach (var fleet in fleets)
        {
            var mark = Bookmark.Parse(await records.Get(fleet.Id, Kind, Published) ?? "") ?? default;
            foreach (var news in await announcements.Since(fleet.Id, fleet.Name, mark))
            {
                var retain = mayRetain && news.Kind == Announcement.Plan;
                if (retain)
                {
                    await records.Put(RecordStore.NoFleet, RetainedKind, fleet.Name, JsonFormat.Write(fleet));
                }

                await Send(client, fleet.Name, news.Kind, news.Json, retain, cancellation);
                await records.Put(fleet.Id, Kind, Published, $"{news.Bookmark}");
            }
        }
    }

    /// <summary>Otherwise the broker would go on handing out a removed fleet's last plan.</summary>
    private async Task ClearRemoved(IMqttClient client, List<FleetRow> fleets, CancellationToken cancellation)
    {
        var retained = (await records.List(RecordStore.NoFleet, RetainedKind)).Select(JsonFormat.Read<FleetRow>);
        foreach (var removed in retained.ExceptBy(fleets.Select(fleet => fleet.Id), fleet => fleet.Id))
        {
            await Send(client, removed.Name, Announcement.Plan, json: "", retain: true, cancellation);
            await records.Delete(RecordStore.NoFleet, RetainedKind, removed.Name);
        }
    }

    private async Task Send(
        IMqttClient client,
        string fleet,
        string kind,
        string json,
        bool retain,
        CancellationToken cancellation
    )
    {
        // It counts as a hang-up unless an answer comes.
        _hangUps += retain ? 1 : 0;
        var sent = await client.PublishStringAsync(
            $"jointpm/{fleet}/{kind}s",
            json,
            MqttQualityOfServiceLevel.AtLeastOnce,
            retain,
            cancellation
        );
        _hangUps = retain ? 0 : _hangUps;
        if (!sent.IsSuccess)
        {
            LogUnpublished(logger, fleet, sent.ReasonCode);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Fleet}: the broker refused a plan or alert ({Reason}); check its access rules.")]
    private static partial void LogUnpublished(ILogger logger, string fleet, MqttClientPublishReasonCode reason);
}
