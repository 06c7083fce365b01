using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Host.Input;
using JointPm.Twin.Host.Output;

namespace JointPm.Twin.Host.Commands.Options;

/// <summary>Reads the values of options. Each is null if its option was not given.</summary>
internal static class OptionValues
{
    public static T? Choice<T>(this ParseResult parsed, Option<string> option)
        where T : struct, Enum => Words.Choice<T>(parsed.GetValue(option), option.Name);

    public static double? Number(this ParseResult parsed, Option<string> option, double least, double most) =>
        Words.Number(parsed.GetValue(option), option.Name, least, most);

    public static int? Whole(
        this ParseResult parsed,
        Option<string> option,
        int least = int.MinValue,
        int most = int.MaxValue
    ) => Words.Whole(parsed.GetValue(option), option.Name, least, most);

    /// <summary>A file that can be written.</summary>
    public static string? OutputPath(this ParseResult parsed, Option<string> option)
    {
        var path = parsed.GetValue(option);
        OutputFile.Check(path, option.Name);
        return path;
    }

    public static string? PlotPath(this ParseResult parsed, Option<string> option)
    {
        var path = parsed.OutputPath(option);
        if (path is not null && Path.GetExtension(path).ToLowerInvariant() is not (".png" or ".svg"))
        {
            throw new InvalidInputException(option.Name, "must end in .png or .svg");
        }

        return path;
    }

    public static string? FleetName(this ParseResult parsed, Option<string> option)
    {
        var name = parsed.GetValue(option);
        return name is null || FleetNames.IsValid(name)
            ? name
            : throw new InvalidInputException(option.Name, $"is not a fleet's name; use {FleetNames.Rule}");
    }
}
