using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Grains.Interfaces;

/// <summary>
/// On whose behalf the present work is done. It travels with every grain call, and the log records it for each event.
/// </summary>
internal static class Sender
{
    /// <summary>The .NET client, which has no key.</summary>
    public const string Gateway = "gateway";

    private const string Entry = "jointpm.sender";

    /// <summary><c>key:</c> and a key's id, a connection's name, or <see cref="Gateway"/>.</summary>
    public static string Current
    {
        get => RequestContext.Get(Entry) as string ?? Senders.Unknown;
        set => RequestContext.Set(Entry, value);
    }
}
