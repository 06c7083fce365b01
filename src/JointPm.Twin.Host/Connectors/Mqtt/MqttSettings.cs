using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using JointPm.Models.Inputs;
using MQTTnet;
using MQTTnet.Formatter;

namespace JointPm.Twin.Host.Connectors.Mqtt;

/// <summary>The configuration section <c>Twin:Mqtt</c>, checked when the twin starts.</summary>
internal sealed class MqttSettings
{
    /// <summary>Messages that the broker may send before the first is acknowledged. They share commits.</summary>
    public const int MostInFlight = 500;

    private const string EventsFilter = "jointpm/+/events";
    private const string Section = "Twin:Mqtt";
    private const string OlderVersion = "3.1.1";
    private const int PlainPort = 1883;
    private const int SecurePort = 8883;
    private const uint SessionNeverExpires = uint.MaxValue;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly IConfigurationSection _section;
    private readonly Uri? _url;
    private readonly X509Certificate2Collection _authorities = [];

    public MqttSettings(IConfiguration configuration, ILogger<MqttSettings> logger)
    {
        _section = configuration.GetSection(Section);
        _url = _section["Url"] is { } url ? BrokerAt(url) : null;

        if (_section["Version"] is not (null or "5" or OlderVersion))
        {
            throw new InvalidInputException($"{Section}:Version", "is not known; use 5 or 3.1.1");
        }

        try
        {
            _authorities.ImportFromPem(_section["CaFile"] is { } file ? File.ReadAllText(file) : "");
        }
        catch (CryptographicException error)
        {
            throw new InvalidInputException(
                $"{Section}:CaFile",
                $"is not a certificate ({error.Message}); give a PEM file"
            );
        }

        SharedGroup = _section["SharedGroup"] is { Length: > 0 } group ? group : null;
        if (SharedGroup.AsSpan().ContainsAny("/+#"))
        {
            throw new InvalidInputException($"{Section}:SharedGroup", "is not a group's name; leave out /, + and #");
        }

        Retains = _section.GetValue("Retain", true);
        HasSparkplug = configuration["Twin:Sparkplug:Mapping"] is not null;
        Mapping = ConfigurationFile.Read<TopicMapping>(_section["Mapping"], mapping => mapping.Check(), logger)
            ?? new() { Rules = [] };
    }

    public bool IsConfigured => _url is not null;

    /// <summary>Without its password.</summary>
    public string Address => Connection.Shown(_url!);

    public TopicMapping Mapping { get; }

    public bool HasSparkplug { get; }

    /// <summary>Makes every subscription a shared one.</summary>
    public string? SharedGroup { get; }

    /// <summary>Whether plans are published as retained messages, where the broker has those.</summary>
    public bool Retains { get; }

    public bool IsVersion5 => _section["Version"] != OlderVersion;

    /// <summary>
    /// The broker keeps a session by this name while the twin is away. By default it belongs to the database.
    /// </summary>
    public string? ClientId => _section["ClientId"];

    /// <summary>All that the twin subscribes to for events.</summary>
    public string[] Subscriptions =>
        [
            .. Mapping
                .Rules.Select(rule => rule.Subscription(SharedGroup))
                .Prepend(TopicRule.Subscription(SharedGroup, EventsFilter))
                .Distinct(),
        ];

    /// <param name="isLasting">Whether the broker is to keep the session while the twin is away.</param>
    public MqttClientOptionsBuilder For(string clientId, bool isLasting)
    {
        var isSecure = _url!.Scheme is "mqtts" or "ssl";
        var usualPort = isSecure ? SecurePort : PlainPort;
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(_url.IdnHost, _url.Port > 0 ? _url.Port : usualPort)
            .WithClientId(clientId)
            .WithCleanSession(!isLasting)
            .WithTimeout(Patience);
        if (IsVersion5)
        {
            options.WithSessionExpiryInterval(isLasting ? SessionNeverExpires : 0).WithReceiveMaximum(MostInFlight);
        }
        else
        {
            options.WithProtocolVersion(MqttProtocolVersion.V311);
        }

        var inUrl = Array.ConvertAll(_url.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        if ((_section["Username"] ?? inUrl[0]) is { Length: > 0 } user)
        {
            options.WithCredentials(user, _section["Password"] ?? inUrl.ElementAtOrDefault(1));
        }

        return isSecure ? options.WithTlsOptions(Secure) : options;
    }

    /// <summary>The address may hold a password, so a refusal does not quote it.</summary>
    private static Uri BrokerAt(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var address)
        && address is { Scheme: "mqtt" or "mqtts" or "tcp" or "ssl", Host.Length: > 0 }
            ? address
            : throw new InvalidInputException(
                "--mqtt",
                "is not a broker's address; write it like mqtt://localhost:1883 or mqtts://broker.example"
            );

    private void Secure(MqttClientTlsOptionsBuilder tls)
    {
        tls.UseTls();
        if (_authorities.Count > 0)
        {
            // A plant's own authority seldom publishes a revocation list.
            tls.WithTrustChain(_authorities).WithRevocationMode(X509RevocationMode.NoCheck);
        }
    }
}
