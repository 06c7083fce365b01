using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Grains.Telemetry;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace JointPm.Twin.Host.Telemetry;

internal static class TelemetryRegistration
{
    private const int MostFleets = 1000;

    private static readonly string[] Signals = ["", "TRACES_", "METRICS_", "LOGS_"];

    /// <summary>
    /// Prometheus is always served. Nothing is traced or sent anywhere unless an OTLP endpoint is set.
    /// </summary>
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<FleetReadings>().AddSingleton<FleetGauges>();
        var telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("jointpm").AddEnvironmentVariableDetector())
            .WithMetrics(AddMetrics);
        if (
            Array.Exists(Signals, signal =>
                builder.Configuration[$"OTEL_EXPORTER_OTLP_{signal}ENDPOINT"] is { Length: > 0 }
            )
        )
        {
            telemetry
                .WithTracing(tracing =>
                    tracing
                        .AddAspNetCoreInstrumentation()
                        .AddSource(ServiceTelemetry.Name, "Microsoft.Orleans.Application")
                )
                .WithLogging()
                .UseOtlpExporter();
        }
    }

    private static void AddMetrics(MeterProviderBuilder metrics) =>
        metrics
            .AddMeter(ServiceTelemetry.Name, "Microsoft.Orleans", "System.Runtime", "Microsoft.AspNetCore.Hosting")
            .AddInstrumentation(services => services.GetRequiredService<FleetGauges>())
            .AddView(instrument => RoomForEverySeries(instrument.Name))
            .AddPrometheusExporter();

    /// <summary>The usual limit on a metric's series, 2,000, is too low for these. Null for other metrics.</summary>
    private static MetricStreamConfiguration? RoomForEverySeries(string metric)
    {
        int? series = metric.Split('.') switch
        {
            ["jointpm", "machine", "status"] => ScenarioLimits.MostMachines * Enum.GetValues<MachineCondition>().Length,
            ["jointpm", "machine" or "warehouse", ..] => ScenarioLimits.MostMachines,
            ["jointpm", "doubts"] => MostFleets * Enum.GetValues<DoubtKind>().Length,
            _ => null,
        };
        return series is null ? null : new MetricStreamConfiguration { CardinalityLimit = series };
    }
}
