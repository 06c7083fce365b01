using MQTTnet;

namespace JointPm.EndToEnd.Tests;

/// <summary>A real Mosquitto on loopback.</summary>
internal static class Broker
{
    public static Task<Server> Start(Bench bench, int port, string more = "") =>
        Configured(bench, port, $"per_listener_settings true\nmax_queued_messages 0\n{Listening(port)}\n{more}");

    public static string Listening(int port) => $"listener {port} 127.0.0.1\nallow_anonymous true";

    public static Task<Server> Configured(Bench bench, int port, string settings) =>
        Server.Start(
            port,
            "mosquitto",
            "-c",
            bench.Save($"user {Environment.UserName}\nlog_dest none\n{settings}\n", ".conf")
        );

    public static async Task<IMqttClient> Connect(int port)
    {
        var client = new MqttClientFactory().CreateMqttClient();
        await client.ConnectAsync(new MqttClientOptionsBuilder().WithTcpServer("127.0.0.1", port).Build());
        return client;
    }

    /// <summary>With Mosquitto's own client, at QoS 1.</summary>
    public static Task Publish(int port, string topic, string payload, params string[] more) =>
        Bench.Execute(
            Outside.Program("mosquitto_pub"),
            [.. At(port), "-V", "5", "-q", "1", "-t", topic, "-m", payload, .. more]
        );

    /// <summary>The topic's retained message, or else its next one.</summary>
    public static Task<string> Hear(int port, string topic) =>
        Bench.Execute(Outside.Program("mosquitto_sub"), [.. At(port), "-C", "1", "-t", topic]);

    public static string[] At(int port) => ["-h", "127.0.0.1", "-p", $"{port}"];
}
