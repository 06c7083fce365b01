using JointPm.Planning.Documents;

namespace JointPm.Twin.Host.Api;

internal static class ApiRegistration
{
    public static IServiceCollection AddApi(this IServiceCollection services) =>
        services
            .ConfigureHttpJsonOptions(json => JsonFormat.Configure(json.SerializerOptions))
            .AddProblems()
            .AddOpenApi()
            .AddAdmission()
            .AddHealth();

    /// <summary>
    /// Every route of a fleet. Each group maps its own, and the OpenAPI document lists them in this order.
    /// </summary>
    public static void MapFleetApi(this WebApplication app) =>
        app.MapGroup(Requests.Root)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status404NotFound)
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
