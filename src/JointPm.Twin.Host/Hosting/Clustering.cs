using System.Net;
using Orleans.Configuration;

namespace JointPm.Twin.Host;

/// <summary>The silo: alone over SQLite, or one of all those that share a PostgreSQL database.</summary>
internal static class Clustering
{
    private const string Npgsql = "Npgsql";
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(3);

    public static void AddSilo(this WebApplicationBuilder builder, PostgresAddress? postgres)
    {
        var ports = new SiloPorts(builder.Configuration);
        builder.Services.AddSingleton(_ => ports);
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = ("jointpm", "jointpm"))
                .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromMinutes(2))
                .ConfigureEndpoints(ports.Address, ports.Silo, ports.Gateway)
                .AddActivityPropagation()
                .AddTwin();
            if (postgres is null)
            {
                silo.UseDevelopmentClustering(new IPEndPoint(ports.Address, ports.Silo)).UseInMemoryReminderService();
                return;
            }

            silo.UseAdoNetClustering(table => (table.Invariant, table.ConnectionString) = (Npgsql, postgres.ForOrleans))
                .UseAdoNetReminderService(table => (table.Invariant, table.ConnectionString) = (Npgsql, postgres.ForOrleans))
                .Configure<ClusterMembershipOptions>(NoticeDeathsSoon)
                .Configure<ClusterMembershipOptions>(builder.Configuration.GetSection("Twin:Membership"));
        });
    }

    /// <summary>Silos on two machines cannot find each other at 127.0.0.1, and each would have the other declared dead.</summary>
    public static async Task CheckCluster(this WebApplication app)
    {
        var (database, here, since) = (app.Services.GetRequiredService<Database>(), app.Services.GetRequiredService<SiloPorts>().Address, TimeProvider.System.GetUtcNow() - (3 * Heartbeat));
        var others = database.IsShared ? await database.Read(session => OrleansTables.LiveSilos(session, since)) : [];
        if (others.Find(other => other.Host != Dns.GetHostName() && (IPAddress.IsLoopback(here) || IPAddress.IsLoopback(IPAddress.Parse(other.Address)))).Host is { } elsewhere)
        {
            throw new InvalidInputException("--advertise", $"a silo of this cluster runs on {elsewhere}, so none can listen on loopback; give every silo its address on their private network");
        }
    }

    /// <summary>Orleans' defaults suit hundreds of silos, and take minutes to get over the death of all of a few.</summary>
    private static void NoticeDeathsSoon(ClusterMembershipOptions membership)
    {
        (membership.ProbeTimeout, membership.MinProbeTimeout, membership.MaxProbeTimeout) = (TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(4));
        (membership.IAmAliveTablePublishTimeout, membership.TableRefreshTimeout) = (Heartbeat, Heartbeat);
    }
}
