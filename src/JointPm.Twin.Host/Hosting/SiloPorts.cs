using System.Net;
using System.Net.Sockets;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Host.Input;

namespace JointPm.Twin.Host.Hosting;

/// <summary>
/// Where this silo listens for other silos and for Orleans clients. Neither port asks for a key, so both stay on
/// loopback unless told.
/// </summary>
internal sealed class SiloPorts : IDisposable
{
    private const int UsualSiloPort = 11111;
    private const int AnyPort = 0;

    private readonly List<Socket> _markers = [];

    public SiloPorts(IConfiguration configuration)
    {
        Address = configuration["Twin:Advertise"] is { Length: > 0 } name ? Resolve(name) : IPAddress.Loopback;
        Silo = Choose(configuration, "Twin:SiloPort", UsualSiloPort);
        Gateway = Choose(configuration, "Twin:GatewayPort", TwinCluster.UsualGatewayPort);
    }

    public IPAddress Address { get; }

    public int Silo { get; }

    public int Gateway { get; }

    public void Dispose() => _markers.ForEach(marker => marker.Dispose());

    private static IPAddress Resolve(string name)
    {
        try
        {
            var address = Dns.GetHostAddresses(name)
                .OrderBy(IPAddress.IsLoopback)
                .ThenBy(found => found.AddressFamily)
                .First();
            using var probe = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(new IPEndPoint(address, 0));
            return address;
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InvalidInputException(
                "--advertise",
                $"'{Spelling.Clip(name)}' is not one address of this machine; "
                    + "give the one by which the other silos reach it"
            );
        }
    }

    /// <summary>
    /// A port that was asked for must be free. The usual one gives way to any free one, so that twins can run side by
    /// side.
    /// </summary>
    private int Choose(IConfiguration configuration, string key, int usual)
    {
        var asked = Words.Whole(configuration[key], key, 0, IPEndPoint.MaxPort);
        var port = Claim(asked ?? usual);
        if (port is null && asked is null or AnyPort)
        {
            // A free port's marker may be taken, so it gets a second try.
            port = Claim(AnyPort) ?? Claim(AnyPort);
        }

        return port ?? throw new InvalidInputException(key, $"port {asked} is in use; choose another");
    }

    /// <summary>
    /// The silo binds its port only later, so the UDP port of that number marks it as taken for twins that start at the
    /// same moment.
    /// </summary>
    private int? Claim(int port)
    {
        try
        {
            using var listener = new TcpListener(Address, port);
            listener.Start();
            _markers.Add(new Socket(Address.AddressFamily, SocketType.Dgram, ProtocolType.Udp));
            _markers[^1].Bind(listener.LocalEndpoint);
            return ((IPEndPoint)listener.LocalEndpoint).Port;
        }
        catch (SocketException)
        {
            return null;
        }
    }
}
