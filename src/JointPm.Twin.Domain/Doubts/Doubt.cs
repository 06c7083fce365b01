using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Doubts;

/// <summary>Something that the twin set aside or assumed, in a planner's words.</summary>
/// <param name="Subject">A machine, warehouse or type; <c>store</c>; or <c>fleet</c>.</param>
/// <param name="Message">What is in doubt, and what would settle it.</param>
/// <param name="Assumed">What the twin goes by until then.</param>
internal sealed record Doubt(string Subject, DoubtKind Kind, string Message, string Assumed)
{
    public const string OfFleet = "fleet";
    public const int MostEvents = 10;

    // More subjects than this with one kind of doubt have one cause, and make one item.
    private const int MostSubjectsApart = 25;

    private const int MostWarnings = 20;

    public string Id => $"{JsonFormat.NameOf(Kind)}:{Subject}{(Product is null ? "" : $":{Product}")}";

    /// <summary>Set where it is about one product at a warehouse or in the store.</summary>
    public string? Product { get; init; }

    /// <summary>How many like events, periods or shipments it stands for.</summary>
    public int Count { get; init; } = 1;

    /// <summary>The latest ten of those that it is about. A silence names the last report before it.</summary>
    public IReadOnlyList<EventName> Events { get; init; } = [];

    /// <summary>Where it stands for the doubts of many subjects, all of them.</summary>
    public IReadOnlyList<string>? Subjects { get; init; }

    /// <summary>As one sentence after another, for a plan's warnings and for alerts.</summary>
    public string InWords() => $"{Message} {Assumed}";

    /// <summary>The same, of one product at one place.</summary>
    public Doubt About(LineId line) => this with { Subject = line.Place, Product = line.Product };

    /// <summary>With each kind that very many subjects share as one item.</summary>
    public static List<Doubt> Summarised(IEnumerable<Doubt> doubts) =>
        [
            .. doubts
                .GroupBy(doubt => doubt.Kind)
                .SelectMany(alike => alike.Count() > MostSubjectsApart ? [Joined([.. alike])] : alike.ToList()),
        ];

    /// <summary>For a new plan, whose own shock takes the place of the last plan's.</summary>
    public static List<string> AsWarnings(IEnumerable<Doubt> doubts, Doubt? shock)
    {
        var all = Summarised(doubts)
            .Where(doubt => doubt.Kind != DoubtKind.LearningShock)
            .Prepend(shock)
            .OfType<Doubt>()
            .ToList();
        var told = all.Take(MostWarnings).Select(doubt => doubt.InWords());
        return all.Count > MostWarnings
            ?
            [
                .. told,
                $"It rests on {all.Count - MostWarnings:N0} more doubts, which the fleet's list of doubts shows.",
            ]
            : [.. told];
    }

    private static Doubt Joined(List<Doubt> alike)
    {
        var others = alike.Skip(1).Select(doubt => $"{new LineId(doubt.Subject, doubt.Product)}").ToList();
        return alike[0] with
        {
            Subject = OfFleet,
            Product = null,
            Message = $"{alike[0].Message} The like holds for {Spelling.Some(others, most: 3)}.",
            Count = alike.Sum(doubt => doubt.Count),
            Events = [.. alike.SelectMany(doubt => doubt.Events).Take(MostEvents)],
            Subjects = [.. alike.Select(doubt => doubt.Subject).Distinct()],
        };
    }
}
