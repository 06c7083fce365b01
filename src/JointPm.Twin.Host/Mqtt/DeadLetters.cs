using System.Text;

namespace JointPm.Twin.Host;

/// <summary>A message that could not be taken.</summary>
/// <param name="Id">From its topic and payload, so that a redelivery is the same letter.</param>
internal sealed record DeadLetter(string Id, string Topic, DateTimeOffset ReceivedAt, string Reason, byte[] PayloadBase64)
{
    /// <summary>The start of it, as text.</summary>
    public string Payload => Encoding.UTF8.GetString(PayloadBase64.AsSpan(0, Math.Min(PayloadBase64.Length, 2000)));
}

/// <summary>Bad messages, set aside so that they block nothing. They belong to no fleet, for their fleet may be what is wrong.</summary>
internal sealed class DeadLetters(RecordStore records, MessageIntake intake, TimeProvider clock)
{
    private const int NoFleet = RecordStore.NoFleet;
    private const string Kind = "dead letter";
    private const int LongestPayload = 1 << 20;

    public Task Add(string topic, byte[] payload, string reason)
    {
        var id = TermsEvents.Digest($"{topic}\n{Convert.ToBase64String(payload)}");
        var letter = payload.Length <= LongestPayload
            ? new DeadLetter(id, topic, clock.GetUtcNow(), reason, payload)
            : new DeadLetter(id, topic, clock.GetUtcNow(), $"{reason}\nOnly its first MiB is kept, so it has to be sent again.", payload[..LongestPayload]);
        return records.Put(NoFleet, [(Kind, id, JsonFormat.Write(letter))]);
    }

    public async Task<Page<DeadLetter>> List(Paging paging) => paging.Size(usual: 100, most: 1000) is var size
        ? Paging.Cut((await records.List(NoFleet, Kind, paging.After ?? "", size + 1)).ConvertAll(JsonFormat.Read<DeadLetter>), size, letter => letter.Id) : null!;

    /// <exception cref="InvalidInputException">It still cannot be taken, and stays in the list with its new reason.</exception>
    public async Task Retry(string id)
    {
        var letter = JsonFormat.Read<DeadLetter>(await records.Get(NoFleet, Kind, id) ?? throw Missing());
        if (await intake.Take(letter.Topic, letter.PayloadBase64) is { } reason)
        {
            await records.Put(NoFleet, [(Kind, id, JsonFormat.Write(letter with { Reason = reason }))]);
            throw new InvalidInputException("", reason);
        }

        await records.Delete(NoFleet, Kind, id);
    }

    public async Task Delete(string id) => _ = await records.Delete(NoFleet, Kind, id) ? id : throw Missing();

    private static NotFoundException Missing() => new("there is no such dead letter; GET the list for their ids");
}

internal static class DeadLetterRoutes
{
    public static void MapDeadLetters(this WebApplication app)
    {
        var letters = app.MapGroup("/api/v1/dead-letters");
        letters.MapGet("", ([AsParameters] Paging paging, DeadLetters list) => list.List(paging)).WithSummary("The MQTT messages that could not be taken, each with its reason.");
        letters.MapPost("/{id}/retry", (string id, DeadLetters list) => Done(list.Retry(id))).WithSummary("Try one again. It leaves the list if it is taken.");
        letters.MapDelete("/{id}", (string id, DeadLetters list) => Done(list.Delete(id))).WithSummary("Discard one.");
    }

    private static async Task<Microsoft.AspNetCore.Http.HttpResults.NoContent> Done(Task work)
    {
        await work;
        return TypedResults.NoContent();
    }
}
