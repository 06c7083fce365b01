using System.Net.Sockets;
using MQTTnet;

namespace JointPm.EndToEnd.Tests;

/// <summary>A real Mosquitto on loopback.</summary>
internal sealed class Broker(Process process) : IDisposable
{
    public static Task<Broker> Start(Bench bench, int port, string more = "") =>
        Configured(
            bench,
            port,
            "per_listener_settings true\nmax_queued_messages "
                + $"0\nlistener {port} 127.0.0.1\nallow_anonymous true\n{more}"
        );

    public static async Task<Broker> Configured(Bench bench, int port, string settings)
    {
        var broker = new Broker(
            Process.Start(
                Outside.Program("mosquitto"),
                ["-c", bench.Save($"user {Environment.UserName}\nlog_dest none\n{settings}\n", ".conf")]
            )
        );
        await Eventually.Holds(async () =>
        {
            using var probe = new TcpClient();
            return await Record.ExceptionAsync(() => probe.ConnectAsync(IPAddress.Loopback, port)) is null;
        });
        return broker;
    }

    public static async Task<IMqttClient> Connect(int port)
    {
        var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());
        return client;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
    }
}
