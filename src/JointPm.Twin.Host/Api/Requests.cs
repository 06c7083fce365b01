namespace JointPm.Twin.Host;

internal static class Requests
{
    public static Task<byte[]> Bytes(this HttpRequest request) => request.HttpContext.RequestServices.GetRequiredService<Admission>().Read(request);

    /// <summary>Cancelled when the caller hangs up, when the twin begins to stop, or by the given token.</summary>
    public static CancellationToken Ending(this HttpContext context, CancellationToken other = default)
    {
        var ending = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, context.RequestServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping, other);
        context.Response.RegisterForDispose(ending);
        return ending.Token;
    }

    /// <summary>YAML or JSON, whatever the request's content type says: curl's default is a form.</summary>
    public static async Task<T> Document<T>(this HttpRequest request, Func<T, IEnumerable<InputProblem>> check)
        where T : class => Planning.Documents.Document.Read(TextFile.Decode(await request.Bytes()), null, check);

    /// <summary>Routing leaves an escaped slash escaped, and an id may hold one.</summary>
    public static string Unescaped(string id) => id.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    public static string Address(string fleet, string route) => $"{FleetRoutes.Root}/{Uri.EscapeDataString(fleet)}{route}";
}
