using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Host.Api;

internal static class Requests
{
    public const string Root = "/api/v1/fleets";
    public const string WarningHeader = "JointPm-Warning";

    public static Task<byte[]> ReadBytes(this HttpRequest request) =>
        request.HttpContext.RequestServices.GetRequiredService<Admission>().Read(request);

    /// <summary>YAML or JSON, whatever the request's content type says: curl's default is a form.</summary>
    public static async Task<T> ReadDocument<T>(this HttpRequest request, Func<T, IEnumerable<InputProblem>> check)
        where T : class => request.DocumentIn(await request.ReadBytes(), check);

    /// <summary>The same, of a body that has been read already.</summary>
    public static T DocumentIn<T>(this HttpRequest request, byte[] body, Func<T, IEnumerable<InputProblem>> check)
        where T : class => Document.Read(request.TextIn(body), file: null, check, warn: request.Warn);

    public static async Task<string> ReadText(this HttpRequest request) => request.TextIn(await request.ReadBytes());

    public static string TextIn(this HttpRequest request, byte[] body) =>
        TextFile.Decode(body, request.Warn, "The body");

    /// <summary>Any answer can carry this header, whatever its body holds. Its text is percent-encoded.</summary>
    public static void Warn(this HttpRequest request, string warning) =>
        request.HttpContext.Response.Headers.Append(WarningHeader, Uri.EscapeDataString(warning).Replace("%20", " "));

    /// <summary>Cancelled when the caller hangs up, when the twin begins to stop, or by the given token.</summary>
    public static CancellationToken Ending(this HttpContext context, CancellationToken other = default)
    {
        var stopping = context.RequestServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping, other);
        context.Response.RegisterForDispose(ending);
        return ending.Token;
    }

    /// <summary>Routing leaves an escaped slash escaped, and an id may hold one.</summary>
    public static string Unescaped(string id) => id.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    public static string Address(string fleet, string route) => $"{Root}/{Uri.EscapeDataString(fleet)}{route}";
}
