using System.Text;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Host.Api;
using JointPm.Twin.Storage;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>A message that could not be taken.</summary>
/// <param name="Id">From its topic and payload, so that a redelivery is the same letter.</param>
internal sealed record DeadLetter(
    string Id,
    string Topic,
    DateTimeOffset ReceivedAt,
    string Reason,
    byte[] PayloadBase64
)
{
    private const int BytesShown = 2000;

    /// <summary>The start of it, as text.</summary>
    public string Payload =>
        Encoding.UTF8.GetString(PayloadBase64.AsSpan(0, Math.Min(PayloadBase64.Length, BytesShown)));
}

/// <summary>
/// Bad messages, set aside so that they block nothing. They belong to no fleet, which may be what is wrong.
/// </summary>
internal sealed class DeadLetters(RecordStore records, MessageIntake intake, TimeProvider clock)
{
    private const int NoFleet = RecordStore.NoFleet;
    private const string Kind = "dead letter";
    private const int LongestPayload = 1 << 20;
    private const int UsualPage = 100;
    private const int LongestPage = 1000;

    public Task Add(string topic, byte[] payload, string reason)
    {
        var id = Digest.Of($"{topic}\n{Convert.ToBase64String(payload)}");
        if (payload.Length > LongestPayload)
        {
            payload = payload[..LongestPayload];
            reason += "\nOnly its first MiB is kept, so it has to be sent again.";
        }

        return Put(new DeadLetter(id, topic, clock.GetUtcNow(), reason, payload));
    }

    public async Task<Page<DeadLetter>> List(Paging paging)
    {
        var size = paging.Size(UsualPage, LongestPage);
        var stored = await records.List(NoFleet, Kind, paging.After ?? "", size + 1);
        return Paging.Cut(stored.ConvertAll(JsonFormat.Read<DeadLetter>), size, letter => letter.Id);
    }

    /// <exception cref="InvalidInputException">
    /// It still cannot be taken, and stays in the list with its new reason.
    /// </exception>
    public async Task Retry(string id)
    {
        var letter = JsonFormat.Read<DeadLetter>(await records.Get(NoFleet, Kind, id) ?? throw Missing());
        if (await intake.Take(letter.Topic, letter.PayloadBase64) is { } reason)
        {
            await Put(letter with { Reason = reason });
            throw new InvalidInputException("", reason);
        }

        await records.Delete(NoFleet, Kind, id);
    }

    public async Task Delete(string id)
    {
        if (!await records.Delete(NoFleet, Kind, id))
        {
            throw Missing();
        }
    }

    private static NotFoundException Missing() => new("there is no such dead letter; GET the list for their ids");

    private Task Put(DeadLetter letter) => records.Put(NoFleet, Kind, letter.Id, JsonFormat.Write(letter));
}
