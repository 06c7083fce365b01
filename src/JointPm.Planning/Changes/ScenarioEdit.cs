using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Changes;

/// <summary>A scenario as someone has left it.</summary>
/// <param name="BasedOn">The revision of a fleet's terms that they began with, if that is known.</param>
internal sealed record ScenarioEdit(Scenario Scenario, string? BasedOn);
