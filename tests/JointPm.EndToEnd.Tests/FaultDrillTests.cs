namespace JointPm.EndToEnd.Tests;

/// <summary>Tests that start several silos run alone, so that two cores are enough for the silos' heartbeats.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class ManySilos;

[Collection<ManySilos>]
public class FaultDrillTests
{
    [Fact]
    public async Task Killing_a_silo_the_database_and_the_whole_cluster_under_load_breaks_no_promise()
    {
        using var postgres = new PostgresServer(Outside.Program("initdb"));
        using var drill = new FaultDrill(postgres, seed: 1);

        var report = await drill.Run([Fault.KillSilo, Fault.CrashPostgres, Fault.KillCluster, Fault.KillSilo]);

        Assert.Empty(report.Breaches);
        Assert.True(report is { Acknowledged: > 400, Plans: > 1 }, $"{report}");
        Assert.All(report.Recoveries, recovery => Assert.InRange(recovery.Took.TotalSeconds, 0, 30));
    }
}
