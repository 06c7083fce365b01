using System.CommandLine;
using JointPm.Planning.Documents;
using JointPm.Twin.Files.Plans;

namespace JointPm.Twin.Host.Commands.Options;

/// <summary>
/// Declares options. Values are taken as text, so that <see cref="Input.Words"/> reads them as a scenario would.
/// </summary>
internal static class Declare
{
    /// <param name="value">What the help calls its value.</param>
    public static Option<string> Text(string name, string value, string description, bool required = false) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Required = required,
        };

    public static Option<string[]> Repeated(string name, string value, string description) =>
        new(name) { HelpName = value, Description = $"{description} It can be repeated." };

    public static Option<bool> Switch(string name, string description) => new(name) { Description = description };

    public static Option<string> Choice<T>(string name, string description)
        where T : struct, Enum => Text(name, string.Join('|', JsonFormat.NamesOf(typeof(T))), description);

    public static Option<string> Output(string description) =>
        new("--output", "-o") { HelpName = "FILE", Description = description };

    public static Option<string> PlanTable() =>
        Choice<PlanTable>("--table", "Which table a CSV file holds. hours by default.");

    public static Option<string> Plot(string what) => Text("--plot", "FILE", $"Draw {what}, as .png or .svg.");

    public static Argument<string> Argument(string name, string description) => new(name) { Description = description };

    /// <summary>The help lists them in this order.</summary>
    public static void AddOptions(this Command command, params Option[] options) =>
        Array.ForEach(options, command.Options.Add);
}
