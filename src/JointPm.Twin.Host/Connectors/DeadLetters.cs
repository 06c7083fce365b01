using System.Text;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Host.Api;
using JointPm.Twin.Storage;

namespace JointPm.Twin.Host.Connectors;

/// <summary>A message that could not be taken.</summary>
/// <param name="Id">From its content, so that a redelivery is the same letter.</param>
/// <param name="Topic">For MTConnect, the device.</param>
internal sealed record DeadLetter(
    string Id,
    string Topic,
    DateTimeOffset ReceivedAt,
    string Reason,
    byte[] PayloadBase64
)
{
    /// <summary>The connection of every letter that was stored before there were others.</summary>
    public const string OfMqtt = "mqtt";

    private const int BytesShown = 2000;

    public string Connection { get; init; } = OfMqtt;

    /// <summary>The attributes of a CloudEvent in binary mode.</summary>
    public IReadOnlyDictionary<string, string>? Attributes { get; init; }

    /// <summary>The start of it, as text.</summary>
    public string Payload =>
        Encoding.UTF8.GetString(PayloadBase64.AsSpan(0, Math.Min(PayloadBase64.Length, BytesShown)));
}

/// <summary>
/// Bad messages, set aside so that they block nothing. They belong to no fleet, which may be what is wrong.
/// </summary>
internal sealed class DeadLetters(RecordStore records, TimeProvider clock)
{
    public const int LongestPage = 1000;

    private const int NoFleet = RecordStore.NoFleet;
    private const string Kind = "dead letter";
    private const int LongestPayload = 1 << 20;
    private const int UsualPage = 100;

    public Task Add(
        string connection,
        string topic,
        byte[] payload,
        string reason,
        IReadOnlyDictionary<string, string>? attributes = null
    )
    {
        var content =
            $"{topic}\n{Convert.ToBase64String(payload)}{(attributes is null ? "" : JsonFormat.Write(attributes))}";
        if (payload.Length > LongestPayload)
        {
            payload = payload[..LongestPayload];
            reason += "\nOnly its first MiB is kept, so it has to be sent again.";
        }

        var id = IdsOf(connection).After + Digest.Of(content);
        return Put(
            new(id, topic, clock.GetUtcNow(), reason, payload) { Connection = connection, Attributes = attributes }
        );
    }

    /// <param name="connection">Null for all.</param>
    public async Task<Page<DeadLetter>> List(string? connection, Paging paging)
    {
        var size = paging.Size(UsualPage, LongestPage);
        var ids = IdsOf(connection);
        var after = string.CompareOrdinal(paging.After, ids.After) > 0 ? paging.After! : ids.After;
        var stored = await records.List(NoFleet, Kind, (after, ids.Before), size + 1);
        return Paging.Cut(stored.ConvertAll(JsonFormat.Read<DeadLetter>), size, letter => letter.Id);
    }

    public Task<long> Count(string connection) => records.Count(NoFleet, Kind, IdsOf(connection));

    public async Task<DeadLetter> Get(string id) =>
        await records.Read<DeadLetter>(NoFleet, Kind, id) ?? throw Missing();

    public Task Put(DeadLetter letter) => records.Put(NoFleet, Kind, letter.Id, JsonFormat.Write(letter));

    public Task<bool> Delete(string id) => records.Delete(NoFleet, Kind, id);

    public static NotFoundException Missing() => new("there is no such dead letter; GET the list for their ids");

    /// <summary>
    /// A connection's ids lie together. MQTT's are bare hexadecimal digests, and the others begin with their name.
    /// </summary>
    private static (string After, string Before) IdsOf(string? connection) =>
        connection switch
        {
            null => ("", "~"),
            DeadLetter.OfMqtt => ("", "g"),
            _ => ($"{connection}.", $"{connection}/"),
        };
}
