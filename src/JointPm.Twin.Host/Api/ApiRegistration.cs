using JointPm.Planning.Documents;

namespace JointPm.Twin.Host.Api;

internal static class ApiRegistration
{
    public static IServiceCollection AddApi(this IServiceCollection services) =>
        services
            .ConfigureHttpJsonOptions(json => JsonFormat.Configure(json.SerializerOptions))
            .AddProblems()
            .AddAdmission()
            .AddHealth();

    /// <summary>Has every GET of a group answer HEAD too. The server leaves the body out.</summary>
    public static RouteGroupBuilder AnsweringHead(this RouteGroupBuilder routes)
    {
        ((IEndpointConventionBuilder)routes).Finally(route =>
        {
            if (route.Metadata.OfType<HttpMethodMetadata>().LastOrDefault() is { HttpMethods: ["GET"] } onlyGet)
            {
                route.Metadata.Remove(onlyGet);
                route.Metadata.Add(new HttpMethodMetadata([HttpMethods.Get, HttpMethods.Head]));
            }
        });
        return routes;
    }

    /// <summary>
    /// Every route of a fleet. Each group maps its own, and the OpenAPI document lists them in this order.
    /// </summary>
    public static void MapFleetApi(this IEndpointRouteBuilder routes) =>
        routes
            .MapGroup(Requests.Root)
            .MapFleets()
            .MapTerms()
            .MapSetup()
            .MapStream()
            .MapEvents()
            .MapEntries()
            .MapUploads()
            .MapImports()
            .MapMappings()
            .MapState()
            .MapPlans()
            .MapSavings()
            .MapReplays()
            .MapWhatIfs();
}
