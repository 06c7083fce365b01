namespace JointPm.Twin.Host.Connectors;

/// <summary>One way in for events, with as many connections as the configuration gives it.</summary>
internal interface IProtocol
{
    /// <summary>Empty if it is not configured.</summary>
    IReadOnlyList<IConnector> Connectors { get; }

    /// <summary>The names of its connections begin with this.</summary>
    string Name { get; }

    /// <summary>Tries a dead letter of its own again. Null once it is on disk, or else why it is not.</summary>
    Task<string?> Retake(DeadLetter letter);
}

internal interface IConnector
{
    Connection Connection { get; }

    /// <summary>Connects, and works until it is cancelled. If it throws, it is started again after a while.</summary>
    Task Session(CancellationToken ended);
}

/// <summary>A way out that keeps no session, such as the webhook.</summary>
internal interface IOutgoing
{
    /// <summary>Null if it is not configured.</summary>
    Connection? Connection { get; }
}
