using System.Net.ServerSentEvents;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Host.Api;

/// <summary>
/// How far the work on an uploaded file has come. A sender who accepts server-sent events is told of it until the
/// answer is ready, and gets that as the last event: a <c>result</c>, or a <c>problem</c>.
/// </summary>
internal sealed class UploadProgress(HttpRequest request, TimeProvider clock)
{
    private static readonly TimeSpan BetweenNotices = TimeSpan.FromMilliseconds(250);

    private volatile int _rows;
    private volatile int _mostRows;

    /// <summary>A file is read several times over, and the first time tells how many rows it has.</summary>
    public void OnRow(int count)
    {
        _mostRows = count < _rows ? Math.Max(_mostRows, _rows) : _mostRows;
        _rows = count;
    }

    public async Task<IResult> Answer<T>(Func<Task<T>> work)
    {
        if (!request.Headers.Accept.ToString().Contains(EventStream.MediaType, StringComparison.OrdinalIgnoreCase))
        {
            return TypedResults.Ok(await work());
        }

        return new EventStream(Notices(Task.Run(work)));
    }

    private static SseItem<string> Item<T>(string kind, T body) => new(JsonFormat.Write(body), kind);

    /// <summary>
    /// It outlasts the work even if the sender hangs up, since the file is deleted when the request ends.
    /// </summary>
    private async IAsyncEnumerable<SseItem<string>> Notices<T>(Task<T> working)
    {
        try
        {
            while (await Task.WhenAny(working, Task.Delay(BetweenNotices, clock)) != working)
            {
                yield return Item("progress", new { Rows = _rows, Of = _mostRows > 0 ? _mostRows : (int?)null });
            }

            yield return working.Exception?.InnerException is { } error && Problems.IsExpected(error)
                ? Item("problem", Problems.Of(error))
                : Item("result", await working);
        }
        finally
        {
            await ((Task)working).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
