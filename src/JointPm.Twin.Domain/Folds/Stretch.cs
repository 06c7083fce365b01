using System.Text.Json.Serialization;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Folds;

/// <summary>The time between two instants. It is empty if the second is not after the first.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Stretch")]
internal readonly record struct Stretch([property: Id(0)] DateTimeOffset From, [property: Id(1)] DateTimeOffset To)
{
    [JsonIgnore]
    public double Hours => Math.Max(0, (To - From).TotalHours);

    [JsonIgnore]
    public bool IsEmpty => To <= From;

    public static Stretch Of(PeriodSpan period) => new(period.Start, period.End);

    public static DateTimeOffset Later(DateTimeOffset one, DateTimeOffset? other) => other > one ? other.Value : one;

    public static DateTimeOffset Earlier(DateTimeOffset one, DateTimeOffset? other) => other < one ? other.Value : one;

    public Stretch After(DateTimeOffset? time) => this with { From = Later(From, time) };

    public Stretch Within(Stretch other) => new(Later(From, other.From), Earlier(To, other.To));

    /// <summary>An empty stretch lies wholly at its end.</summary>
    public double ShareAfter(DateTimeOffset time)
    {
        if (IsEmpty)
        {
            return To > time ? 1 : 0;
        }

        return After(time).Hours / Hours;
    }
}
