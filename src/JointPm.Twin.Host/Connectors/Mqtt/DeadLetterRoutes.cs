using JointPm.Twin.Host.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Connectors.Mqtt;

internal static class DeadLetterRoutes
{
    public static void MapDeadLetters(this WebApplication app)
    {
        var letters = app.MapGroup("/api/v1/dead-letters");
        letters
            .MapGet("", ([AsParameters] Paging paging, DeadLetters list) => list.List(paging))
            .WithSummary("The MQTT messages that could not be taken, each with its reason.");
        letters
            .MapPost("/{id}/retry", (string id, DeadLetters list) => Done(list.Retry(id)))
            .WithSummary("Try one again. It leaves the list if it is taken.");
        letters.MapDelete("/{id}", (string id, DeadLetters list) => Done(list.Delete(id))).WithSummary("Discard one.");
    }

    private static async Task<NoContent> Done(Task work)
    {
        await work;
        return TypedResults.NoContent();
    }
}
