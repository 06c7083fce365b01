namespace JointPm.Planning.Scenarios;

/// <summary>A decision that is pinned in a twin.</summary>
/// <param name="Id">What it is removed by.</param>
public sealed record PinView(string Id, Pin Pin);
