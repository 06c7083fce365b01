using JointPm.Twin.Storage.Plans;

namespace JointPm.Twin.Host.Api;

/// <summary>Answers with a stored document, unpacking it as the caller takes it.</summary>
/// <param name="CreatedAt">Its address, if this request has made it.</param>
internal sealed record StoredJson(PackedJson Document, string? CreatedAt = null) : IResult
{
    public Task ExecuteAsync(HttpContext httpContext)
    {
        if (CreatedAt is not null)
        {
            httpContext.Response.StatusCode = StatusCodes.Status201Created;
            httpContext.Response.Headers.Location = CreatedAt;
        }

        return TypedResults.Stream(Document.Open(), "application/json").ExecuteAsync(httpContext);
    }
}
