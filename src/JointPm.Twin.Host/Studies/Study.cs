using System.Text.Json;
using System.Text.Json.Nodes;
using JointPm.Models.Inputs;
using JointPm.Models.Studies;
using JointPm.Planning.Documents;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Studies;

/// <summary>One of the few figures of a result that a sweep shows.</summary>
internal readonly record struct Headline(string Name, double Value);

/// <summary>A model's result, with the ways to show it.</summary>
internal sealed record Solution(object Result)
{
    public required Headline[] Headlines { get; init; }

    public required Action<Report> Describe { get; init; }

    /// <summary>The paper's own figures beside ours.</summary>
    public required Func<IEnumerable<PaperTable>> Tables { get; init; }

    public required Func<Chart> Chart { get; init; }
}

/// <summary>A solution, or why the model has none for some numbers.</summary>
internal sealed record StudyOutcome(Solution? Solution, InvalidInputException? Objection)
{
    public JsonObject ToJson()
    {
        var value = Solution?.Result ?? new { Feasible = false, Reason = Objection!.Message };
        return JsonSerializer.SerializeToNode(value, JsonFormat.Options)!.AsObject();
    }
}

/// <summary>One published model as the command line needs it, whatever the type of its parameters.</summary>
internal abstract class Study(string name)
{
    public string Name => name;

    /// <summary>The paper's parameters.</summary>
    public abstract object Example { get; }

    /// <summary>Parameters from a document, over a basis that supplies the keys that it leaves out.</summary>
    public abstract object Read(string text, string? file, object basis);

    public abstract StudyOutcome TrySolve(object parameters);
}

internal sealed class Study<TParameters>(string name, Func<TParameters, Solution> solve) : Study(name)
    where TParameters : class, new()
{
    public override object Example { get; } = new TParameters();

    public override object Read(string text, string? file, object basis) =>
        Document.Read(text, file, InputShape.OutOfRange, (TParameters)basis);

    public override StudyOutcome TrySolve(object parameters)
    {
        try
        {
            return new(solve((TParameters)parameters), Objection: null);
        }
        catch (InvalidInputException objection)
        {
            return new(Solution: null, objection);
        }
    }
}
