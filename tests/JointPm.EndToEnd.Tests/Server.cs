using System.Net.Sockets;

namespace JointPm.EndToEnd.Tests;

/// <summary>Another program that listens on loopback. Disposing it kills it.</summary>
internal sealed class Server(Process process) : IDisposable
{
    public static async Task<Server> Start(int port, ProcessStartInfo start)
    {
        var server = new Server(Process.Start(start));
        await Eventually.Holds(
            async () =>
            {
                using var probe = new TcpClient();
                return await Record.ExceptionAsync(() => probe.ConnectAsync(IPAddress.Loopback, port)) is null;
            },
            $"{start.FileName} listens"
        );
        return server;
    }

    public static Task<Server> Start(int port, string program, params string[] arguments) =>
        Start(port, new ProcessStartInfo(Outside.Program(program), arguments));

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
    }
}
