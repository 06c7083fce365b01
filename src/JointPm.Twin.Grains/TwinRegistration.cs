using JointPm.Twin.Grains.Alerts;
using JointPm.Twin.Grains.Cluster;
using JointPm.Twin.Grains.Fleets;
using JointPm.Twin.Grains.Plans;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Grains.Replays;
using JointPm.Twin.Grains.Settings;
using JointPm.Twin.Grains.Telemetry;
using JointPm.Twin.Grains.WhatIfs;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Alerts;
using JointPm.Twin.Storage.Checkpoints;
using JointPm.Twin.Storage.Imports;
using JointPm.Twin.Storage.Journal;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.News;
using JointPm.Twin.Storage.Plans;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Grains;

internal static class TwinRegistration
{
    /// <summary>Adds all that the grains need but the <see cref="Database"/>, clustering and reminders.</summary>
    public static ISiloBuilder AddTwin(this ISiloBuilder silo)
    {
        var services = silo.Services;
        services.TryAddSingleton(TimeProvider.System);
        services.AddOptions<TwinOptions>().BindConfiguration(TwinOptions.Section).ValidateOnStart();
        services.AddSingleton<IValidateOptions<TwinOptions>, TwinOptionsValidator>();
        services.AddSingleton<ServiceTelemetry>();

        services.AddSingleton<EventLog>().AddSingleton<TermsCache>().AddSingleton<Projector>();
        services.AddSingleton<PlanStore>().AddSingleton<AlertStore>().AddSingleton<RecordStore>();
        services.AddSingleton<Announcements>().AddSingleton<PlanTrails>().AddSingleton<ImportStore>();
        services
            .AddSingleton<Senders>()
            .AddSingleton<LossStore>()
            .AddSingleton<PlanRetention>()
            .AddSingleton<RemovedFleets>();

        services.AddSingleton<FleetReader>().AddSingleton<FleetViews>().AddSingleton<Histories>();
        services.AddSingleton<Estimates>().AddSingleton<Staleness>();
        services.AddSingleton<Replanner>().AddSingleton<Replayer>().AddSingleton<WhatIfRunner>().AddSingleton<Roles>();

        services.AddSingleton<FleetEdits>().AddSingleton<LossReports>();

        services.AddHostedService<PlannerWaker>();
        services.AddSingleton<FleetRemoval>().AddHostedService(provider => provider.GetRequiredService<FleetRemoval>());
        services
            .AddSingleton<CheckpointWriter>()
            .AddHostedService(provider => provider.GetRequiredService<CheckpointWriter>());
        return silo;
    }
}
