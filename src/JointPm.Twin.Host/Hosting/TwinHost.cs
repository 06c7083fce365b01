using Microsoft.Extensions.Options;

namespace JointPm.Twin.Host;

/// <summary>One process of the twin: a silo, its database and its routes.</summary>
internal static class TwinHost
{
    /// <param name="overrides">Configuration from the command line. Null values are left to the usual sources.</param>
    public static async Task<WebApplication> Start(Dictionary<string, string?> overrides, CancellationToken cancellation)
    {
        var builder = TwinSettings.Builder(overrides);
        var (addresses, place) = (new ListenAddresses(builder.Configuration), new DatabasePlace(builder.Configuration));
        builder.Logging.ClearProviders().AddSimpleConsole(console => (console.SingleLine, console.TimestampFormat) = (true, "HH:mm:ss "))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.WebHost.UseUrls(addresses.Urls);
        builder.Services.AddSingleton(_ => place.Open(cancellation: cancellation));
        builder.Services.ConfigureHttpJsonOptions(json => JsonFormat.Configure(json.SerializerOptions)).AddProblems().AddOpenApi().AddMqtt().AddAccess().AddAdmission().AddHealth();
        builder.AddSilo(place.Postgres);
        builder.AddTelemetry();

        var app = builder.Build();
        try
        {
            // Before the silo starts, so that a refusal is one line and not a log of a failed start.
            _ = app.Services.GetRequiredService<IOptions<TwinOptions>>().Value;
            app.Services.GetRequiredService<MqttSettings>();
            addresses.RefuseIfExposed(await app.Services.GetRequiredService<KeyRing>().Load());
            await app.CheckCluster();

            app.UseProblems();
            app.RefuseOtherSites();
            app.UseKeys();
            app.UseAdmission();
            app.MapGroup(FleetRoutes.Root).MapFleets().MapEvents().MapUploads().MapState().MapPlans().MapSavings().MapReplays();
            app.MapDeadLetters();
            app.MapSignIn();
            app.MapPages();
            app.MapHealth();
            app.MapOpenApi().AllowAnonymous();
            app.MapPrometheusScrapingEndpoint();
            await app.StartAsync(cancellation);
            return app;
        }
        catch (Exception error)
        {
            await app.DisposeAsync();
            if (error is OptionsValidationException or InvalidOperationException { InnerException: FormatException or OverflowException })
            {
                throw new InvalidInputException("", error.Message);
            }

            throw;
        }
    }
}
