using System.Net;
using System.Text;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Host.Connectors.MtConnect;

/// <summary>Asks one agent over HTTP. Every method throws <see cref="AgentException"/> if there is no answer.</summary>
internal sealed class AgentClient : IDisposable
{
    private const int MostObservations = 1000;

    // A full buffer loses its oldest entries all the time, so a start at the very oldest may come too late.
    private static readonly double[] SharesOfBufferSkipped = [0, 0.01, 0.1];

    private readonly HttpClient _http;
    private int _count = MostObservations;

    public AgentClient(Uri address)
    {
        _http = new(
            new SocketsHttpHandler { AllowAutoRedirect = false, AutomaticDecompression = DecompressionMethods.All }
        )
        {
            BaseAddress = address,
            Timeout = TimeSpan.FromSeconds(15),
            MaxResponseContentBufferSize = Document.MostBytes,
        };
        _http.DefaultRequestHeaders.Accept.ParseAdd("application/xml, text/xml");
        if (address.UserInfo.Length > 0)
        {
            var credentials = Encoding.UTF8.GetBytes(Uri.UnescapeDataString(address.UserInfo));
            _http.DefaultRequestHeaders.Authorization = new("Basic", Convert.ToBase64String(credentials));
        }
    }

    public async Task<AgentDocument> Probe(CancellationToken cancellation)
    {
        var probe = Accepted(await Get("probe", cancellation));
        _count = probe.Header.BufferSize > 0 ? Math.Min(MostObservations, probe.Header.BufferSize) : MostObservations;
        return probe;
    }

    public async Task<AgentDocument> Current(CancellationToken cancellation) =>
        Accepted(await Get("current", cancellation));

    /// <summary>It has an error if the agent's buffer does not hold that sequence.</summary>
    public Task<AgentDocument> Sample(long from, CancellationToken cancellation) =>
        Get($"sample?from={from}&count={_count}", cancellation);

    /// <summary>How things stood as early as the buffer still tells, and the sequence that follows on.</summary>
    public async Task<(AgentDocument Snapshot, long Next)> Earliest(
        AgentDocument current,
        CancellationToken cancellation
    )
    {
        var buffer = current.Header;
        foreach (var share in SharesOfBufferSkipped)
        {
            var at = buffer.First + (long)(share * (buffer.Last - buffer.First));
            var snapshot = await Get($"current?at={at}", cancellation);

            // Agents differ in the nextSequence that they give here, and some pass over "at".
            var next = snapshot.Observations.Select(seen => seen.Sequence).Append(at).Max() + 1;
            if (snapshot.Error is null && snapshot.Header.Instance == buffer.Instance && await Holds(next))
            {
                return (snapshot, next);
            }
        }

        return (current, buffer.Next);

        async Task<bool> Holds(long sequence) =>
            await Get($"sample?from={sequence}&count=1", cancellation) is { Error: null } sample
            && sample.Header.First <= sequence;
    }

    public void Dispose() => _http.Dispose();

    public static AgentDocument Accepted(AgentDocument answer) =>
        answer.Error is null ? answer : throw new AgentException($"the agent refused the request ({answer.Error})");

    private async Task<AgentDocument> Get(string request, CancellationToken cancellation)
    {
        try
        {
            using var response = await _http.GetAsync(request, cancellation);
            return Read(response, await response.Content.ReadAsStreamAsync(cancellation));
        }
        catch (Exception error)
            when (error is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            var cause =
                error is HttpRequestException ? error.GetBaseException().Message.TrimEnd('.') : "no answer in time";
            throw new AgentException($"the agent cannot be read ({cause})");
        }
    }

    /// <summary>An agent's own refusal is a document, whatever its status. A proxy's is not.</summary>
    private static AgentDocument Read(HttpResponseMessage response, Stream body)
    {
        try
        {
            return AgentDocument.Read(body);
        }
        catch (AgentException) when (!response.IsSuccessStatusCode)
        {
            throw new AgentException($"the agent answered {(int)response.StatusCode}; check its url and password");
        }
    }
}
