using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace JointPm.Twin.Grains;

internal static class TwinRegistration
{
    /// <summary>Adds all that the grains need but the <see cref="Database"/>, clustering and reminders.</summary>
    public static ISiloBuilder AddTwin(this ISiloBuilder silo)
    {
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.AddOptions<TwinOptions>().BindConfiguration(TwinOptions.Section).ValidateOnStart();
        silo.Services.AddSingleton<IValidateOptions<TwinOptions>, TwinOptionsValidator>()
            .AddSingleton<EventLog>().AddSingleton<PlanStore>().AddSingleton<RecordStore>().AddSingleton<ServiceTelemetry>()
            .AddSingleton<TermsCache>().AddSingleton<Projector>().AddSingleton<FleetReader>().AddSingleton<FleetViews>().AddSingleton<Histories>()
            .AddSingleton<Replanner>().AddSingleton<ReplayQueue>().AddSingleton<Webhook>().AddSingleton<Announcements>()
            .AddSingleton<Roles>().AddHostedService<PlannerWaker>()
            .AddSingleton<CheckpointWriter>().AddHostedService(services => services.GetRequiredService<CheckpointWriter>());
        return silo;
    }
}
