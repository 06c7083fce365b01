using System.CommandLine;
using System.Net;
using System.Text.Json;

namespace JointPm.Twin.Host;

/// <summary>The options that name a fleet in a running twin.</summary>
internal sealed class FleetOptions
{
    private const string KeyVariable = "JOINTPM_KEY";

    private readonly Option<string> _fleet = new("--fleet") { Description = "The fleet's name.", Required = true, HelpName = "F" };
    private readonly Option<string> _server = new("--server") { Description = $"The twin's address. {TwinSettings.DefaultUrl} by default.", HelpName = "U" };
    private readonly Option<string> _key = new("--key") { Description = $"An API key, if the twin has keys. The variable {KeyVariable} keeps it off the command line.", HelpName = "KEY" };

    public FleetOptions(Command command) => Array.ForEach([_fleet, _server, _key], command.Options.Add);

    public TwinConnection Connect(ParseResult parsed, CancellationToken cancellation)
    {
        var (fleet, server) = (parsed.GetRequiredValue(_fleet), parsed.GetValue(_server) ?? TwinSettings.DefaultUrl);
        var key = (parsed.GetValue(_key) ?? Environment.GetEnvironmentVariable(KeyVariable) ?? "").Trim();
        return !FleetReader.IsName(fleet) ? throw new InvalidInputException(_fleet.Name, $"is not a fleet's name; use {FleetReader.NameRule}")
            : key.AsSpan().ContainsAnyExceptInRange('!', '~') ? throw new InvalidInputException(_key.Name, "is not a key; give the one word that jointpm keys create showed")
            : Uri.TryCreate(server.Contains("://", StringComparison.Ordinal) ? server : $"http://{server}", UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
                ? new TwinConnection(address, fleet, key, cancellation)
            : throw new InvalidInputException(_server.Name, $"is not an address; write it like {TwinSettings.DefaultUrl}");
    }
}

/// <summary>One fleet's routes, as the commands call them. Everything that they send is safe to send twice, so it is retried.</summary>
internal sealed class TwinConnection(Uri server, string fleet, string key, CancellationToken cancellation) : IDisposable
{
    // The waits between them add up to longer than a cluster takes to get over a lost silo.
    private const int Attempts = 9;

    private readonly HttpClient _client = new() { Timeout = TimeSpan.FromMinutes(10), DefaultRequestHeaders = { Authorization = key.Length > 0 ? new("Bearer", key) : null } };
    private bool _reached;

    public string Fleet => fleet;

    public async Task<T> Get<T>(string route) => JsonFormat.Read<T>((await Send(HttpMethod.Get, route))!);

    /// <summary>Null if the twin has no such thing.</summary>
    public async Task<T?> Find<T>(string route) => await Send(HttpMethod.Get, route, mayBeMissing: true) is { } json ? JsonFormat.Read<T>(json) : default;

    /// <exception cref="InvalidInputException">The twin refused the request.</exception>
    public async Task<string?> Send(HttpMethod method, string route, (string Text, string MediaType)? body = null, bool mayBeMissing = false)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                using var request = new HttpRequestMessage(method, $"{server.AbsoluteUri.TrimEnd('/')}{FleetRoutes.Root}/{Uri.EscapeDataString(fleet)}{route}");
                request.Content = body is var (text, mediaType) ? new StringContent(text, null, mediaType) : null;
                using var response = await _client.SendAsync(request, method == HttpMethod.Delete ? CancellationToken.None : cancellation);
                var answer = await response.Content.ReadAsStringAsync(CancellationToken.None);
                _reached = true;
                if (response.StatusCode is not (HttpStatusCode.TooManyRequests or HttpStatusCode.ServiceUnavailable) || attempt == Attempts)
                {
                    return response.IsSuccessStatusCode ? answer : mayBeMissing && response.StatusCode == HttpStatusCode.NotFound ? null : throw Refusal(response.StatusCode, answer);
                }
            }
            catch (HttpRequestException error) when (!_reached || attempt == Attempts)
            {
                throw new IOException($"The twin at {server.GetLeftPart(UriPartial.Authority)} does not answer ({error.Message}); start it with jointpm serve, or give --server");
            }
            catch (HttpRequestException)
            {
                // It answered before, so it may be restarting.
            }

            await Task.Delay(TimeSpan.FromSeconds(attempt), cancellation);
        }
    }

    public void Dispose() => _client.Dispose();

    private Exception Refusal(HttpStatusCode status, string answer)
    {
        var detail = $"{server.GetLeftPart(UriPartial.Authority)} answered {(int)status}; check that it is a twin";
        try
        {
            detail = JsonElement.Parse(answer) is { ValueKind: JsonValueKind.Object } problem && problem.TryGetProperty("detail", out var text) ? text.ToString() : detail;
        }
        catch (JsonException)
        {
            // Whatever answered is not a twin, which the first message says.
        }

        return (int)status is >= 400 and < 500 and not 429 ? new InvalidInputException("", detail) : new IOException(detail);
    }
}
