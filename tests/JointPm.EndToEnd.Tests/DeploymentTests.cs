using k8s;
using k8s.Models;

namespace JointPm.EndToEnd.Tests;

/// <summary>
/// The Kubernetes manifests and the systemd unit: checked by their own tools, and their commands run as processes.
/// </summary>
public class DeploymentTests(Bench bench, SharedPostgres postgres)
{
    [Fact]
    public async Task The_manifests_fit_the_Kubernetes_api_and_the_pods_command_passes_its_probes()
    {
        var objects = KubernetesYaml.LoadAllFromString(Read("kubernetes.yml"), strict: true);
        var pod = objects.OfType<V1Deployment>().Single().Spec.Template;
        var silo = pod.Spec.Containers.Single();
        var connection = postgres.NewDatabase();
        var policy = objects.OfType<V1NetworkPolicy>().Single().Spec;

        Assert.All([objects.OfType<V1Service>().Single().Spec.Selector, policy.PodSelector.MatchLabels], selector =>
            Assert.Equal(pod.Metadata.Labels, selector)
        );
        Assert.Equal(
            silo.Ports.Select(port => port.Name),
            policy.Ingress.Select(rule => rule.Ports.Single().Port.Value)
        );
        Assert.Matches(@"\nUSER [1-9]\d*:", Read("Dockerfile"));

        await Bench.NewKey("admin", "--postgres", connection);
        using var twin = await TwinProcess.Start(
            [
                .. silo.Args.Select(word =>
                    silo.Ports.Any(port => $"{port.ContainerPort}" == word) ? $"{Computer.FreePort()}" : word
                ),
            ],
            [
                .. silo.Env.Select(variable =>
                    (variable.Name, variable.ValueFrom.FieldRef?.FieldPath == "status.podIP" ? "127.0.0.1" : connection)
                ),
            ]
        );
        foreach (var probe in (V1Probe[])[silo.StartupProbe, silo.LivenessProbe, silo.ReadinessProbe])
        {
            Assert.Equal("Healthy", await twin.Http.GetStringAsync(probe.HttpGet.Path));
        }

        Assert.Equal(HttpStatusCode.Unauthorized, (await twin.Http.GetAsync("/metrics")).StatusCode);
    }

    [Fact]
    public async Task The_unit_passes_systemds_check_and_its_command_serves_its_state_folder()
    {
        var folder = bench.NewPath("");
        var unit = Read("jointpm.service")
            .Replace("/opt/jointpm/jointpm", TwinProcess.Program)
            .Replace("/var/lib/jointpm", folder);

        // It only warns of a key that it does not know.
        Assert.DoesNotContain(
            ".service:",
            await Bench.Execute(
                "sh",
                "-c",
                "\"$0\" verify \"$1\" 2>&1",
                Outside.Program("systemd-analyze"),
                bench.Save(unit, ".service")
            )
        );

        using var twin = await TwinProcess.Start(
            Setting("ExecStart").Split(' ')[1..],
            Setting("Environment").Split('=') is [var name, var value] ? (name, value) : default
        );
        Assert.Equal((0, true), (await twin.Terminate(), File.Exists(Path.Combine(folder, "jointpm.db"))));

        string Setting(string key) =>
            unit.Split('\n').Single(line => line.StartsWith($"{key}=", StringComparison.Ordinal))[(key.Length + 1)..];
    }

    private static string Read(string name) => File.ReadAllText(Path.Combine(Repository.Root, "deploy", name));
}
