using System.Text;

namespace JointPm.EndToEnd.Tests;

/// <summary>A POST that the twin has begun to read, and whose last byte comes only when the test says.</summary>
internal sealed class SlowUpload(byte[] body) : HttpContent
{
    private readonly TaskCompletionSource _begun = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task<HttpResponseMessage> _response;

    public static async Task<SlowUpload> Begin(TwinProcess twin, string route, string body)
    {
        var upload = new SlowUpload(Encoding.UTF8.GetBytes(body));
        upload._response = twin.Http.SendAsync(
            new(HttpMethod.Post, route) { Content = upload, Headers = { ExpectContinue = true } }
        );
        await upload._begun.Task.WaitAsync(TimeSpan.FromSeconds(90));
        return upload;
    }

    public Task<HttpResponseMessage> Finish()
    {
        _released.SetResult();
        return _response;
    }

    protected override async Task SerializeToStreamAsync(Stream stream, TransportContext context)
    {
        await stream.WriteAsync(body.AsMemory(..^1));
        await stream.FlushAsync();
        _begun.SetResult();
        await _released.Task;
        await stream.WriteAsync(body.AsMemory(^1..));
    }

    protected override bool TryComputeLength(out long length) => (length = body.Length) > 0;
}
