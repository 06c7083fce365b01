using System.Net;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Grains;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Postgres;
using Orleans.Configuration;

namespace JointPm.Twin.Host.Hosting;

/// <summary>The silo: alone over SQLite, or one of all those that share a PostgreSQL database.</summary>
internal static class Clustering
{
    private const string Npgsql = "Npgsql";

    // A silo counts as alive until it has missed this many.
    private const int MissedHeartbeats = 3;

    private static readonly TimeSpan LongestCall = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(3);

    public static void AddSilo(this WebApplicationBuilder builder, bool isOnPostgres)
    {
        var ports = new SiloPorts(builder.Configuration);
        builder.Services.AddSingleton(_ => ports);
        builder.UseOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(cluster =>
            {
                cluster.ClusterId = TwinCluster.Name;
                cluster.ServiceId = TwinCluster.Name;
            });
            silo.Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = LongestCall);
            silo.ConfigureEndpoints(ports.Address, ports.Silo, ports.Gateway).AddActivityPropagation().AddTwin();
            if (isOnPostgres)
            {
                JoinThroughPostgres(silo, builder.Configuration);
            }
            else
            {
                silo.UseDevelopmentClustering(new IPEndPoint(ports.Address, ports.Silo)).UseInMemoryReminderService();
            }
        });
    }

    /// <summary>
    /// Silos on two machines cannot find each other at 127.0.0.1, and each would have the other declared dead.
    /// </summary>
    public static async Task CheckCluster(this WebApplication app)
    {
        var database = app.Services.GetRequiredService<Database>();
        var isOnLoopback = IPAddress.IsLoopback(app.Services.GetRequiredService<SiloPorts>().Address);
        var since = TimeProvider.System.GetUtcNow() - (MissedHeartbeats * Heartbeat);
        var silos = database.IsShared ? await database.Read(session => OrleansTables.LiveSilos(session, since)) : [];
        var unreachable =
            from silo in silos
            where silo.Host != Dns.GetHostName()
            where isOnLoopback || IPAddress.IsLoopback(IPAddress.Parse(silo.Address))
            select silo.Host;
        if (unreachable.FirstOrDefault() is { } elsewhere)
        {
            throw new InvalidInputException(
                "--advertise",
                $"a silo of this cluster runs on {elsewhere}, so none can listen on loopback; "
                    + "give every silo its address on their private network"
            );
        }
    }

    private static void JoinThroughPostgres(ISiloBuilder silo, ConfigurationManager configuration)
    {
        silo.Services.AddSingleton(provider => new OrleansSource(
            ((PostgresDatabase)provider.GetRequiredService<Database>()).Address
        ));
        silo.UseAdoNetClustering(options =>
            options.Configure<OrleansSource>(
                (table, source) =>
                {
                    table.Invariant = Npgsql;
                    table.DataSource = source;
                }
            )
        );
        silo.UseAdoNetReminderService(options =>
            options.Configure<OrleansSource>(
                (table, source) =>
                {
                    table.Invariant = Npgsql;
                    table.DataSource = source;
                }
            )
        );
        silo.Configure<ClusterMembershipOptions>(NoticeDeathsSoon);
        silo.Configure<ClusterMembershipOptions>(configuration.GetSection("Twin:Membership"));
    }

    /// <summary>
    /// Orleans' defaults suit hundreds of silos, and take minutes to get over the death of all of a few.
    /// </summary>
    private static void NoticeDeathsSoon(ClusterMembershipOptions membership)
    {
        membership.ProbeTimeout = TimeSpan.FromSeconds(2);
        membership.MinProbeTimeout = TimeSpan.FromSeconds(2);
        membership.MaxProbeTimeout = TimeSpan.FromSeconds(4);
        membership.IAmAliveTablePublishTimeout = Heartbeat;
        membership.TableRefreshTimeout = Heartbeat;
    }
}
