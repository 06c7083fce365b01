namespace JointPm.Models.Inputs;

/// <summary>One thing that is wrong with an input.</summary>
/// <param name="Field">The key or column, such as <c>machines[2].type</c>. Empty for the input as a whole.</param>
/// <param name="Cause">What is wrong, and how to put it right.</param>
public sealed record InputProblem(string Field, string Cause)
{
    public string? File { get; init; }

    /// <summary>The line of the file, from 1.</summary>
    public int? Line { get; init; }

    /// <summary>The position in a batch of events, from 0.</summary>
    public int? Index { get; init; }

    public override string ToString()
    {
        string?[] places = [PlaceInFile(), Index is null ? null : $"event {Index}", Field];
        return string.Join(": ", places.Where(place => !string.IsNullOrEmpty(place)).Append(Cause));
    }

    private string? PlaceInFile() =>
        (File, Line) switch
        {
            (_, null) => File,
            (null, _) => $"line {Line}",
            _ => $"{File}:{Line}",
        };
}

/// <summary>The input was refused, and nothing was changed.</summary>
public sealed class InvalidInputException(IReadOnlyList<InputProblem> problems) : Exception(Describe(problems))
{
    private const int MostShown = 20;

    public InvalidInputException(string field, string cause)
        : this([new InputProblem(field, cause)]) { }

    public IReadOnlyList<InputProblem> Problems { get; } = problems;

    internal static void ThrowIfAny(IEnumerable<InputProblem> problems)
    {
        if (problems.ToList() is { Count: > 0 } found)
        {
            throw new InvalidInputException(found);
        }
    }

    internal static InvalidInputException InFile(string path, string cause, int? line = null, string field = "") =>
        new([new InputProblem(field, cause) { File = path, Line = line }]);

    /// <summary>The same refusal with each problem restated, as by a caller who knows better where it lies.</summary>
    internal InvalidInputException With(Func<InputProblem, InputProblem> restate) => new([.. Problems.Select(restate)]);

    private static string Describe(IReadOnlyList<InputProblem> problems)
    {
        var shown = string.Join('\n', problems.Take(MostShown));
        return problems.Count > MostShown ? $"{shown}\n… and {problems.Count - MostShown} more" : shown;
    }
}
