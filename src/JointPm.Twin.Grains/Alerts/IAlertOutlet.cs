namespace JointPm.Twin.Grains.Alerts;

/// <summary>Somewhere outside the twin that alerts are sent to as they begin.</summary>
internal interface IAlertOutlet
{
    bool IsConfigured { get; }

    /// <summary>Null if the receiver took it, and otherwise why not.</summary>
    /// <param name="name">The same each time that one alert is sent.</param>
    Task<string?> Send(string name, string body);
}
