using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Host.Access;

namespace JointPm.Twin.Host.Api;

/// <summary>What a request that revises terms says of its sender, and of the terms that it expects to find.</summary>
internal static class TermsRequests
{
    public const string AuthorHeader = "JointPm-Author";

    private const string Any = "*";

    public static string TagOf(Revision revision) => $"\"{Uri.EscapeDataString(revision.Id)}\"";

    /// <summary>A key's name is proven. Only a twin with no keys takes the sender's word.</summary>
    public static string? Author(this HttpRequest request) =>
        request.HttpContext.Key() is { } key
            ? key.Name ?? $"key {key.Id}"
            : Uri.UnescapeDataString(request.Headers[AuthorHeader].ToString());

    /// <summary>
    /// How many revisions the fleet must still have when the request is applied. Null if any will do.
    /// </summary>
    /// <exception cref="BadHttpRequestException">It has been revised already.</exception>
    public static async Task<int?> RevisionsExpected(this HttpRequest request, string fleet, FleetReader reader)
    {
        if (request.Headers.IfNoneMatch == Any)
        {
            return 0;
        }

        if (request.Headers.IfMatch.Count == 0)
        {
            return null;
        }

        var terms = (await reader.OpenLog(fleet)).Terms;
        request.CheckExpected(terms);
        return request.Headers.IfMatch == Any ? null : terms.Revisions.Count;
    }

    /// <exception cref="BadHttpRequestException">Its If-Match names other terms than these.</exception>
    public static void CheckExpected(this HttpRequest request, FleetTerms terms)
    {
        // A proxy that compresses answers weakens their tags, and a shell may have taken the quotes.
        var expected = request
            .Headers.GetCommaSeparatedValues("If-Match")
            .Select(tag => tag.Replace("W/", "").Trim('"'));
        if (expected.Any() && !expected.Any(tag => tag == Any || Uri.UnescapeDataString(tag) == terms.Newest.Id))
        {
            throw request.Overtaken();
        }
    }

    public static BadHttpRequestException Overtaken(this HttpRequest request) =>
        new(
            request.Headers.IfNoneMatch == Any
                ? "there is a fleet of this name already, and it was left alone; choose another name"
                : "someone else has just changed the terms, so nothing was saved; preview your changes again",
            StatusCodes.Status412PreconditionFailed
        );
}
