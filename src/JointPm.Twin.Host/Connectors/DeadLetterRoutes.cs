using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Host.Api;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Connectors;

/// <param name="Taken">Those that have left the list.</param>
/// <param name="Left">Those that still cannot be taken.</param>
/// <param name="Next">The value of <c>after</c> that tries the rest, or null at the end.</param>
internal sealed record RetryTally(int Taken, int Left, string? Next);

internal static class DeadLetterRoutes
{
    private const string OnlyOne = "Only this connection's.";

    /// <summary>The released routes keep the tag that they were released with.</summary>
    public static void MapDeadLetters(this IEndpointRouteBuilder routes)
    {
        var letters = routes.MapGroup("/api/v1/dead-letters").WithTags("jointpm");
        letters
            .MapGet("", List)
            .WithName("listDeadLetters")
            .WithSummary("The messages that could not be taken, each with its reason.");
        letters
            .MapPost("/retry", RetryPage)
            .WithName("retryDeadLetters")
            .WithSummary("Try a page of them again, each page in the order in which they came.");
        letters
            .MapPost("/{id}/retry", Retry)
            .WithName("retryDeadLetter")
            .WithSummary("Try one again. It leaves the list if it is taken.");
        letters.MapDelete("/{id}", Discard).WithName("discardDeadLetter").WithSummary("Discard one.");
    }

    private static Task<Page<DeadLetter>> List(
        [Description(OnlyOne)] string? connection,
        [AsParameters] Paging paging,
        DeadLetters letters
    ) => letters.List(connection, paging);

    private static async Task<RetryTally> RetryPage(
        [Description(OnlyOne)] string? connection,
        [AsParameters] Paging paging,
        DeadLetters letters,
        IEnumerable<IProtocol> protocols
    )
    {
        var page = await letters.List(connection, paging);
        var taken = 0;
        foreach (var letter in page.Items.OrderBy(letter => letter.ReceivedAt))
        {
            taken += await Retake(letter, letters, protocols) is null ? 1 : 0;
        }

        return new(taken, page.Items.Count - taken, page.Next);
    }

    /// <exception cref="InvalidInputException">
    /// It still cannot be taken, and stays in the list with its new reason.
    /// </exception>
    private static async Task<NoContent> Retry(string id, DeadLetters letters, IEnumerable<IProtocol> protocols) =>
        await Retake(await letters.Get(id), letters, protocols) is { } reason
            ? throw new InvalidInputException("", reason)
            : TypedResults.NoContent();

    private static async Task<NoContent> Discard(string id, DeadLetters letters) =>
        await letters.Delete(id) ? TypedResults.NoContent() : throw DeadLetters.Missing();

    private static async Task<string?> Retake(DeadLetter letter, DeadLetters letters, IEnumerable<IProtocol> protocols)
    {
        var protocol = protocols.Single(own => letter.Connection.StartsWith(own.Name, StringComparison.Ordinal));
        var reason = await protocol.Retake(letter);
        await (reason is null ? letters.Delete(letter.Id) : letters.Put(letter with { Reason = reason }));
        return reason;
    }
}
