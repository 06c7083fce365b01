using System.Threading.Channels;
using JointPm.Twin.Storage;
using MQTTnet;
using MQTTnet.Protocol;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>One connection to the broker, and the messages that have come over it and wait for their turn.</summary>
internal sealed class BrokerLink : IDisposable
{
    // Every broker must take a client's id of this length.
    private const int ClientIdLength = 23;

    // A broker holds back what is to be acknowledged, but nothing at QoS 0.
    private const int MostWaiting = 200_000;

    private readonly Channel<MqttApplicationMessageReceivedEventArgs> _inbox =
        Channel.CreateBounded<MqttApplicationMessageReceivedEventArgs>(MostWaiting);

    public BrokerLink()
    {
        Client.ApplicationMessageReceivedAsync += Receive;
        Client.DisconnectedAsync += lost => Task.FromResult(End($"the connection ended ({lost.Reason})"));
    }

    public IMqttClient Client { get; } = new MqttClientFactory().CreateMqttClient();

    /// <summary>
    /// Its messages have to be acknowledged. Once the connection has ended and it is empty, it throws.
    /// </summary>
    public ChannelReader<MqttApplicationMessageReceivedEventArgs> Inbox => _inbox.Reader;

    /// <summary>An id that is made once for each use, and kept in the database.</summary>
    public static async Task<string> OwnClientId(RecordStore records, string use)
    {
        const string Client = "client";
        await records.Swap(
            RecordStore.NoFleet,
            use,
            Client,
            expected: null,
            $"jointpm{Guid.NewGuid():N}"[..ClientIdLength]
        );
        return (await records.Get(RecordStore.NoFleet, use, Client))!;
    }

    public async Task<MqttClientConnectResult> Connect(MqttClientOptionsBuilder options, CancellationToken cancellation)
    {
        var connected = await Client.ConnectAsync(options.Build(), cancellation);
        return connected.ResultCode == MqttClientConnectResultCode.Success
            ? connected
            : throw new IOException(
                $"the broker refused the connection ({connected.ResultCode}); "
                    + "check Twin:Mqtt:Username, Password and Version"
            );
    }

    public async Task Subscribe(string filter, CancellationToken cancellation)
    {
        var subscribed = await Client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, cancellation);
        var answer = subscribed.Items.Single().ResultCode;
        if (answer != MqttClientSubscribeResultCode.GrantedQoS1)
        {
            throw new IOException($"the broker did not grant QoS 1 on {filter} ({answer}); check its access rules");
        }
    }

    /// <summary>The messages that are waiting, up to a number.</summary>
    public List<MqttApplicationMessageReceivedEventArgs> Take(int most)
    {
        var taken = new List<MqttApplicationMessageReceivedEventArgs>();
        while (taken.Count < most && Inbox.TryRead(out var received))
        {
            taken.Add(received);
        }

        return taken;
    }

    public void Dispose() => Client.Dispose();

    private Task Receive(MqttApplicationMessageReceivedEventArgs received)
    {
        received.AutoAcknowledge = false;
        if (!_inbox.Writer.TryWrite(received))
        {
            End($"more than {MostWaiting:N0} messages were waiting to be stored");
        }

        return Task.CompletedTask;
    }

    private bool End(string cause) => _inbox.Writer.TryComplete(new IOException(cause));
}
