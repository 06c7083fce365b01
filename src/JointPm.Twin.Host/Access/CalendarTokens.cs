using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace JointPm.Twin.Host.Access;

/// <summary>
/// Calendar programs can send a secret only in the address, which ASP.NET Core logs and traces before any middleware
/// runs. So the token is taken out of the query as the request is created.
/// </summary>
internal sealed class CalendarTokens(IServiceProvider services) : IHttpContextFactory
{
    private const string Parameter = "token";

    private readonly DefaultHttpContextFactory _usual = new(services);

    public static string? Of(HttpContext context) => context.Features.Get<Token>()?.Secret;

    public HttpContext Create(IFeatureCollection featureCollection)
    {
        var request = featureCollection.GetRequiredFeature<IHttpRequestFeature>();
        var query = QueryHelpers.ParseNullableQuery(request.QueryString);
        if (query is not null && query.Remove(Parameter, out var token))
        {
            featureCollection.Set(new Token(token.ToString()));
            request.QueryString = QueryString.Create(query).ToString();
            request.RawTarget = request.RawTarget.Split('?')[0] + request.QueryString;
        }

        return _usual.Create(featureCollection);
    }

    public void Dispose(HttpContext httpContext) => _usual.Dispose(httpContext);

    private sealed record Token(string Secret);
}
