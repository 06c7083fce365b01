using JointPm.Models.Inputs;
using JointPm.Twin.Grains.Settings;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Host.Api;
using JointPm.Twin.Host.Description;
using JointPm.Twin.Host.Telemetry;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Host.Hosting;

/// <summary>One process of the twin: a silo, its database and its routes.</summary>
internal static class TwinHost
{
    /// <param name="overrides">Configuration from the command line. Null values are left to the usual sources.</param>
    public static async Task<WebApplication> Start(
        Dictionary<string, string?> overrides,
        CancellationToken cancellation
    )
    {
        var builder = TwinSettings.Builder(overrides);
        var addresses = new ListenAddresses(builder.Configuration);
        builder.WebHost.UseUrls(addresses.Urls);
        AddServices(builder, cancellation);

        var app = builder.Build();
        try
        {
            await CheckBeforeStart(app, addresses);
            MapRoutes(app);
            await app.StartAsync(cancellation);
            return app;
        }
        catch (Exception error)
        {
            await app.DisposeAsync();
            if (IsBadSetting(error))
            {
                throw new InvalidInputException("", error.Message);
            }

            throw;
        }
    }

    private static void AddServices(WebApplicationBuilder builder, CancellationToken cancellation)
    {
        builder
            .Logging.ClearProviders()
            .AddSimpleConsole(console =>
            {
                console.SingleLine = true;
                console.TimestampFormat = "HH:mm:ss ";
            });
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);

        var place = new DatabasePlace(builder.Configuration);
        builder.Services.AddSingleton(_ => place.Open(cancellation: cancellation));
        builder.Services.AddConnectors().AddAccess().AddApi().AddDescription();
        builder.AddSilo(isOnPostgres: place.Postgres is not null);
        builder.AddTelemetry();
    }

    /// <summary>Before the silo starts, so that a refusal is one line and not the log of a failed start.</summary>
    private static async Task CheckBeforeStart(WebApplication app, ListenAddresses addresses)
    {
        _ = app.Services.GetRequiredService<IOptions<TwinOptions>>().Value;
        app.CheckConnectors();
        var keys = app.Services.GetRequiredService<KeyRing>();
        await keys.Load();
        addresses.RefuseIfExposed(hasKeys: keys.IsGuarding);
        await app.CheckCluster();
    }

    private static void MapRoutes(WebApplication app)
    {
        // Every request passes these four, in this order.
        app.UseProblems();
        app.RefuseOtherSites();
        app.UseKeys();
        app.UseAdmission();

        var routes = app.MapGroup("").AnsweringHead();
        var api = routes.MapGroup("").ListingChanges();
        api.MapFleetApi();
        api.MapForms();
        api.MapConnectors();
        api.MapChanges();
        routes.MapSignIn();
        routes.MapPages();
        routes.MapHealth();
        routes.MapDescription();
        routes.MapPrometheusScrapingEndpoint();
    }

    private static bool IsBadSetting(Exception error) =>
        error
            is OptionsValidationException
                or InvalidOperationException { InnerException: FormatException or OverflowException };
}
