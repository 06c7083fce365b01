using System.Net;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Host.Api;

namespace JointPm.Twin.Host.Remote;

/// <summary>
/// One fleet's routes, as the commands call them. All that they send is safe to send twice, so it is retried.
/// </summary>
/// <param name="key">Empty for none.</param>
internal sealed class TwinConnection(Uri server, string fleet, string key, CancellationToken cancellation) : IDisposable
{
    // The waits between them add up to longer than a cluster takes to get over a lost silo.
    private const int Attempts = 9;

    private readonly HttpClient _client = new()
    {
        Timeout = TimeSpan.FromMinutes(10),
        DefaultRequestHeaders = { Authorization = key.Length > 0 ? new("Bearer", key) : null },
    };
    private bool _hasAnswered;

    public string Fleet => fleet;

    private string Authority => server.GetLeftPart(UriPartial.Authority);

    /// <exception cref="InvalidInputException">The twin refused the request.</exception>
    public async Task<T> Get<T>(string route) => Read<T>(await Send(HttpMethod.Get, route, cancellation));

    /// <summary>Null if the twin has no such thing.</summary>
    public async Task<T?> Find<T>(string route)
    {
        var answer = await Send(HttpMethod.Get, route, cancellation);
        return answer.Status == HttpStatusCode.NotFound ? default : Read<T>(answer);
    }

    /// <inheritdoc cref="Get"/>
    public async Task<T> Post<T>(string route, string body, string mediaType) =>
        Read<T>(await Send(HttpMethod.Post, route, cancellation, () => new StringContent(body, null, mediaType)));

    /// <inheritdoc cref="Get"/>
    public async Task<T> Delete<T>(string route) => Read<T>(await Send(HttpMethod.Delete, route, cancellation));

    /// <summary>This tidies up after a cancellation, so it is not itself cancelled.</summary>
    public async Task Delete(string route) =>
        Read<JsonElement>(await Send(HttpMethod.Delete, route, CancellationToken.None));

    /// <summary>The fleet's log as CloudEvents, a page at a time.</summary>
    /// <param name="query">Further parameters of the events route.</param>
    /// <param name="mayBeMissing">Whether a fleet that does not exist counts as an empty one.</param>
    public async IAsyncEnumerable<Page<JsonElement>> LogPages(string query, bool mayBeMissing = false)
    {
        var after = "0";
        while (after is not null)
        {
            var route = $"/events?after={after}&{query}";
            var page = mayBeMissing
                ? await Find<Page<JsonElement>>(route) ?? new([])
                : await Get<Page<JsonElement>>(route);
            yield return page;
            after = page.Next;
        }
    }

    public void Dispose() => _client.Dispose();

    /// <summary>Null if whatever answered is not a twin.</summary>
    private static string? DetailOf(string body)
    {
        try
        {
            return
                JsonElement.Parse(body) is { ValueKind: JsonValueKind.Object } problem
                && problem.TryGetProperty("detail", out var detail)
                ? detail.ToString()
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private T Read<T>(Answer answer)
    {
        if (answer.IsSuccess)
        {
            return JsonFormat.Read<T>(answer.Body);
        }

        var detail = DetailOf(answer.Body) ?? $"{Authority} answered {(int)answer.Status}; check that it is a twin";
        throw answer.IsRefusal ? new InvalidInputException("", detail) : new IOException(detail);
    }

    private async Task<Answer> Send(
        HttpMethod method,
        string route,
        CancellationToken sending,
        Func<HttpContent>? content = null
    )
    {
        var address = server.AbsoluteUri.TrimEnd('/') + Requests.Address(fleet, route);
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                using var request = new HttpRequestMessage(method, address) { Content = content?.Invoke() };
                using var response = await _client.SendAsync(request, sending);
                var answer = new Answer(
                    response.StatusCode,
                    await response.Content.ReadAsStringAsync(CancellationToken.None)
                );
                _hasAnswered = true;
                if (!answer.AsksToWait || attempt == Attempts)
                {
                    return answer;
                }
            }
            catch (HttpRequestException error) when (!_hasAnswered || attempt == Attempts)
            {
                throw new IOException(
                    $"The twin at {Authority} does not answer ({error.Message}); "
                        + "start it with jointpm serve, or give --server"
                );
            }
            catch (HttpRequestException)
            {
                // It answered before, so it may be restarting.
            }

            await Task.Delay(TimeSpan.FromSeconds(attempt), cancellation);
        }
    }

    private sealed record Answer(HttpStatusCode Status, string Body)
    {
        public bool IsSuccess => Status is >= HttpStatusCode.OK and < HttpStatusCode.MultipleChoices;

        public bool AsksToWait => Status is HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable;

        /// <summary>Whether the request itself was at fault.</summary>
        public bool IsRefusal =>
            Status is >= HttpStatusCode.BadRequest and < HttpStatusCode.InternalServerError && !AsksToWait;
    }
}
