using System.Net.Sockets;

namespace JointPm.Tests;

/// <summary>What the machine that runs the tests has to offer.</summary>
internal static class Computer
{
    // Below the ports that the system hands to outgoing connections, so that one is still free when its server
    // restarts.
    private const int FirstPort = 12_000;
    private const int Ports = 17_000;

    private static int _lastPort = Random.Shared.Next(Ports);

    /// <summary>Null if it is not installed. Debian keeps servers off the path.</summary>
    public static string Find(string program) =>
        Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Append("/usr/sbin")
            .Concat(
                Directory.Exists("/usr/lib/postgresql")
                    ? Directory
                        .GetDirectories("/usr/lib/postgresql")
                        .OrderDescending()
                        .Select(version => Path.Combine(version, "bin"))
                    : []
            )
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);

    public static int FreePort()
    {
        var port = FirstPort + (Interlocked.Increment(ref _lastPort) % Ports);
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return port;
        }
        catch (SocketException)
        {
            return FreePort();
        }
    }
}
