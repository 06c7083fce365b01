using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace JointPm.Twin.Host;

internal static class TelemetryRegistration
{
    private static readonly string[] Signals = ["", "TRACES_", "METRICS_", "LOGS_"];

    /// <summary>Prometheus is always served. Nothing is traced or sent anywhere unless an OTLP endpoint is set.</summary>
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        var telemetry = builder.Services.AddSingleton<FleetGauges>().AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("jointpm").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(ServiceTelemetry.Name, "Microsoft.Orleans", "System.Runtime", "Microsoft.AspNetCore.Hosting")
                .AddInstrumentation(services => services.GetRequiredService<FleetGauges>())
                .AddView(instrument => instrument.Name.StartsWith("jointpm.machine.", StringComparison.Ordinal)
                    ? new MetricStreamConfiguration { CardinalityLimit = ScenarioLimits.MostMachines * (instrument.Name == FleetGauges.MachineStatus ? 3 : 1) } : null)
                .AddPrometheusExporter());
        if (Array.Exists(Signals, signal => builder.Configuration[$"OTEL_EXPORTER_OTLP_{signal}ENDPOINT"] is { Length: > 0 }))
        {
            telemetry.WithTracing(tracing => tracing.AddAspNetCoreInstrumentation().AddSource(ServiceTelemetry.Name, "Microsoft.Orleans.Application")).WithLogging().UseOtlpExporter();
        }
    }
}
