using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Host.Connectors;

/// <summary>Reads the YAML or JSON file that sets a connector up.</summary>
internal static class ConfigurationFile
{
    /// <summary>Null if no path is given.</summary>
    public static T? Read<T>(string? path, Func<T, IEnumerable<InputProblem>> check, ILogger logger)
        where T : class => path is null ? null : Document.Read(Document.Load(path, logger.Assumed), path, check);

    /// <summary>The same problems, of an item of the file.</summary>
    public static IEnumerable<InputProblem> Within(this IEnumerable<InputProblem> problems, string item) =>
        problems.Select(problem => problem with { Field = $"{item}.{problem.Field}" });
}
