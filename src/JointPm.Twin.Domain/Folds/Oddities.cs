using System.Collections.Immutable;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Domain.Folds;

/// <summary>A subject's odd events: how many, and the last few.</summary>
[GenerateSerializer, Immutable, Alias("jointpm.Oddities")]
internal sealed record Oddities([property: Id(0)] int Count, [property: Id(1)] ImmutableArray<Oddity> Latest)
{
    public const int Kept = 5;

    public static Oddities None { get; } = new(0, []);

    /// <param name="what">Null if there was nothing odd about the event.</param>
    public Oddities With(DomainEvent e, string? what) =>
        what is null
            ? this
            : new(
                Count + 1,
                [.. Latest.TakeLast(Kept - 1), new Oddity(e.Time, e.Envelope.Source, e.Envelope.Id, what)]
            );
}
