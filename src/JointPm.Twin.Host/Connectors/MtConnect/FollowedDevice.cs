namespace JointPm.Twin.Host.Connectors.MtConnect;

internal enum Signal
{
    Execution,
    PartCount,
    Parts,
    Product,
    Condition,
}

/// <summary>A device that is a machine of the fleet, and what each of its data items means to the twin.</summary>
internal sealed record FollowedDevice(string Name, string Uuid, string Machine, Dictionary<string, Signal> Signals)
{
    // The best first. Any other, such as TARGET, REMAINING or BAD, is not what the machine has made.
    private static readonly string?[] CountsOfOutput = ["GOOD", null, "ALL", "COMPLETE"];

    public string Source => $"{AgentSettings.Protocol}:{Uuid}";

    /// <summary>Null if the settings leave it out.</summary>
    public static FollowedDevice? Of(Device device, AgentSettings settings)
    {
        if (settings.MachineOf(device.Name, device.Uuid) is not { } machine)
        {
            return null;
        }

        var count = device.Items.Find(item => IsIn(item, settings.PartCount)) ?? BestCount(device);
        var signals = new Dictionary<string, Signal>();
        foreach (var item in device.Items)
        {
            if (SignalOf(item, count, settings) is { } signal)
            {
                signals[item.Id] = signal;
            }
        }

        return new(device.Name, device.Uuid, machine, signals);
    }

    private static DataItem? BestCount(Device device) =>
        device
            .Items.Where(item =>
                item is { Type: "PART_COUNT", Category: not "CONDITION" } && CountsOfOutput.Contains(item.SubType)
            )
            .MinBy(item => Array.IndexOf(CountsOfOutput, item.SubType));

    private static bool IsIn(DataItem item, IReadOnlyList<string> names) =>
        names.Contains(item.Id) || names.Contains(item.Name);

    private static Signal? SignalOf(DataItem item, DataItem? count, AgentSettings settings) =>
        item switch
        {
            { Category: "CONDITION" }
                when IsIn(item, settings.IgnoreFaults) || settings.IgnoreFaults.Contains(item.Type) => null,
            { Category: "CONDITION" } => Signal.Condition,
            { Type: "EXECUTION" } => Signal.Execution,
            _ when item == count => item.IsDiscrete ? Signal.Parts : Signal.PartCount,
            _ when IsIn(item, settings.Product) => Signal.Product,
            _ => null,
        };
}
