using System.IO.Compression;
using Google.Protobuf;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Host.Connectors.Sparkplug;

internal enum Verb
{
    Birth,
    Data,
    Death,
}

/// <summary>What a Sparkplug topic says of its message.</summary>
/// <param name="Node">With its group, as GROUP/NODE.</param>
/// <param name="Device">Null if the message is of the node itself.</param>
internal sealed record NodeTopic(string Text, string Node, string? Device, Verb Verb)
{
    public const string Namespace = "spBv1.0";

    public string Place { get; } = Device is null ? Node : $"{Node}/{Device}";

    /// <summary>Null for a command, a host's state, or anything else that no edge node has published.</summary>
    public static NodeTopic? Read(string topic) =>
        topic.Split('/') switch
        {
            [Namespace, var group, ['N', .. var word], var node] when VerbOf(word) is { } verb => new(
                topic,
                $"{group}/{node}",
                null,
                verb
            ),
            [Namespace, var group, ['D', .. var word], var node, var device] when VerbOf(word) is { } verb => new(
                topic,
                $"{group}/{node}",
                device,
                verb
            ),
            _ => null,
        };

    public static string OfCommands(string node) => $"{Namespace}/{node.Replace("/", "/NCMD/")}";

    private static Verb? VerbOf(string word) =>
        word switch
        {
            "BIRTH" => Verb.Birth,
            "DATA" => Verb.Data,
            "DEATH" => Verb.Death,
            _ => null,
        };
}

/// <summary>One message of an edge node.</summary>
internal sealed record NodeMessage(NodeTopic Topic, WirePayload Payload, byte[] Bytes)
{
    private const string Packed = "SPBV1.0_COMPRESSED";
    private const uint BooleanType = 11;

    /// <summary>By the node's clock. Null if it gives no time that could be true.</summary>
    public DateTimeOffset? SentAt => Payload.HasSentAt ? TimeOf(Payload.SentAt) : null;

    /// <summary>In a node's birth and its death, the number that ties the two together.</summary>
    public ulong? Life =>
        Payload.Metrics.FirstOrDefault(metric => metric.Name == "bdSeq") is { } number
            ? Math.Max(number.Wide, number.Narrow)
            : null;

    /// <exception cref="InvalidInputException">It is no Sparkplug B payload.</exception>
    public static NodeMessage Read(NodeTopic topic, byte[] bytes)
    {
        try
        {
            var payload = WirePayload.Parser.ParseFrom(bytes);
            return new(topic, payload.Form == Packed ? Unpacked(payload) : payload, bytes);
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidDataException)
        {
            throw new InvalidInputException(
                "payload",
                "is not Sparkplug B, or is damaged; have the node send it in Protocol Buffers"
            );
        }
    }

    public static DateTimeOffset? TimeOf(ulong milliseconds)
    {
        var time = DateTimeOffset.FromUnixTimeMilliseconds(
            (long)Math.Min(milliseconds, (ulong)DateTimeOffset.MaxValue.ToUnixTimeMilliseconds())
        );
        return ScenarioLimits.Admits(time.Year) ? time : null;
    }

    /// <summary>The command that has a node send its births again.</summary>
    public static byte[] RebirthRequest(DateTimeOffset now)
    {
        var time = (ulong)now.ToUnixTimeMilliseconds();
        var rebirth = new WireMetric
        {
            Name = "Node Control/Rebirth",
            MeasuredAt = time,
            DataType = BooleanType,
            Flag = true,
        };
        return new WirePayload { SentAt = time, Metrics = { rebirth } }.ToByteArray();
    }

    /// <summary>
    /// The specification has no packing, but the Eclipse Tahu libraries do, and so do nodes built on them.
    /// </summary>
    private static WirePayload Unpacked(WirePayload envelope)
    {
        var isGzip = envelope.Metrics.Any(metric => metric.Text.Equals("GZIP", StringComparison.OrdinalIgnoreCase));
        var packed = new MemoryStream(envelope.Body.ToByteArray());
        using Stream source = isGzip
            ? new GZipStream(packed, CompressionMode.Decompress)
            : new ZLibStream(packed, CompressionMode.Decompress);
        using var body = new MemoryStream();
        Span<byte> chunk = stackalloc byte[1 << 12];
        while (source.Read(chunk) is > 0 and var read)
        {
            body.Write(chunk[..read]);
            if (body.Length > Document.MostBytes)
            {
                throw new InvalidInputException(
                    "payload",
                    $"is larger than {Document.MostBytes >> 20} MiB once unpacked; have the node send less at once"
                );
            }
        }

        return WirePayload.Parser.ParseFrom(body.ToArray());
    }
}
