using System.ComponentModel;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>A table as a scenario names it: by its path alone, or with the keys of a mapping beside that.</summary>
internal sealed record TableReference : TableMapping
{
    [Description("From the scenario's own folder.")]
    public required string File { get; init; }
}
