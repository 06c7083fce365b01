namespace JointPm.Twin.Host;

/// <summary>Answers with a stored document, unpacking it as the caller takes it.</summary>
/// <param name="CreatedAt">Its address, if this request has made it.</param>
internal sealed record StoredJson(PackedJson Document, string? CreatedAt = null) : IResult
{
    public Task ExecuteAsync(HttpContext httpContext)
    {
        if (CreatedAt is not null)
        {
            (httpContext.Response.StatusCode, httpContext.Response.Headers.Location) = (StatusCodes.Status201Created, CreatedAt);
        }

        return TypedResults.Stream(Document.Open(), "application/json").ExecuteAsync(httpContext);
    }
}
