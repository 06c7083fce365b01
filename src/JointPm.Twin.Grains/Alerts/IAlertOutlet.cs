namespace JointPm.Twin.Grains.Alerts;

/// <summary>Somewhere outside the twin that alerts are sent to as they begin.</summary>
internal interface IAlertOutlet
{
    bool IsConfigured { get; }

    /// <param name="name">The same each time that one alert is sent.</param>
    Task<Sending> Send(string name, string body);
}

/// <summary>What became of one alert that was handed to an outlet.</summary>
internal abstract record Sending
{
    public sealed record Taken : Sending;

    /// <param name="Wait">The least that the receiver asked for before the next attempt.</param>
    public sealed record Failed(string Cause, TimeSpan Wait = default) : Sending;

    /// <summary>The receiver wants nothing just now, so this was no attempt.</summary>
    /// <param name="Wait">Null until a person resumes the outlet.</param>
    public sealed record Held(TimeSpan? Wait) : Sending;
}
