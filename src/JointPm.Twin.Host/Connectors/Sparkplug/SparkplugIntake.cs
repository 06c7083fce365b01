using System.Text;
using System.Text.Json;
using JointPm.Planning.Documents;
using JointPm.Twin.Grains.Alerts;
using JointPm.Twin.Host.Connectors.Mapping;

namespace JointPm.Twin.Host.Connectors.Sparkplug;

/// <summary>Stores what edge nodes have sent, and what they have lost.</summary>
internal sealed class SparkplugIntake(
    SparkplugSettings settings,
    MappedIntake mapped,
    LossReports losses,
    DeadLetters deadLetters
)
{
    public const string Name = "sparkplug";

    public async Task Store(Harvest harvest)
    {
        foreach (
            var (moment, reason) in (await mapped.Take(Name, harvest.Moments)).DistinctBy(refusal => refusal.Moment)
        )
        {
            await deadLetters.Add(Name, moment.Origin.Place, Written(moment), reason);
        }

        foreach (var (topic, payload, reason) in harvest.Unreadable)
        {
            await deadLetters.Add(Name, topic, payload, reason);
        }

        foreach (var (feed, loss) in harvest.Losses)
        {
            await losses.Add(feed.Fleet, feed.Subject, loss);
        }

        foreach (var (feed, from) in harvest.Refills)
        {
            await losses.Withdraw(feed.Fleet, feed.Subject, from);
        }
    }

    /// <summary>By the rules as they are now. A payload that could not be read stays as it is.</summary>
    public Task<string?> Retake(DeadLetter letter) =>
        Refusals.ReasonOf(async () =>
        {
            if (NodeTopic.Read(letter.Topic) is not null)
            {
                return letter.Reason;
            }

            var metrics = JsonSerializer.Deserialize<Metric[]>(letter.PayloadBase64, JsonFormat.Options)!;
            var moments = Moment.AllOf(settings.RulesFor(letter.Topic), letter.Topic, metrics);
            if (moments.Count == 0)
            {
                return "no rule of the Sparkplug mapping names these metrics; add one, or discard the message";
            }

            return await mapped.Take(Name, moments) is [var first, ..] ? first.Reason : null;
        });

    /// <summary>By their names, since aliases mean nothing after the next birth. Standing words go with them.</summary>
    private static byte[] Written(Moment moment)
    {
        var standing = moment.Standing?.Where(value => value.Key is "product" or "tool" or "code") ?? [];
        var metrics = moment
            .Values.UnionBy(standing, value => value.Key)
            .Select(value => value.Value with { Time = moment.Time });
        return Encoding.UTF8.GetBytes(JsonFormat.Write(metrics.DistinctBy(metric => metric.Name)));
    }
}
