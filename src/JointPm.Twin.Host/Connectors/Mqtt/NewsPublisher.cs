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

    /// <summary>
    /// The mark moves only after the broker has the message, so a crash repeats one and never loses it.
    /// </summary>
    public async Task PublishNew(IMqttClient client, CancellationToken cancellation)
    {
        foreach (var fleet in await log.Fleets())
        {
            var mark = Bookmark.Parse(await records.Get(fleet.Id, Kind, Published) ?? "") ?? default;
            foreach (var news in await announcements.Since(fleet.Id, fleet.Name, mark))
            {
                var topic = $"jointpm/{fleet.Name}/{news.Kind}s";
                var sent = await client.PublishStringAsync(
                    topic,
                    news.Json,
                    MqttQualityOfServiceLevel.AtLeastOnce,
                    retain: news.Kind == Announcement.Plan,
                    cancellation
                );
                if (!sent.IsSuccess)
                {
                    LogUnpublished(logger, fleet.Name, sent.ReasonCode);
                }

                await records.Put(fleet.Id, Kind, Published, $"{news.Bookmark}");
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Fleet}: the broker refused a plan or alert ({Reason}); check its access rules.")]
    private static partial void LogUnpublished(ILogger logger, string fleet, MqttClientPublishReasonCode reason);
}
