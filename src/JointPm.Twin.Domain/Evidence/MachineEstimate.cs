using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Production;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>A machine as the twin believes it to be: what was reported, and the work that was not.</summary>
/// <param name="Work">With each guess cut to the share of it that is believed.</param>
internal sealed record MachineEstimate(FleetMachine Machine, AssumedWork[] Work)
{
    /// <summary>An assumption alone never takes a machine past its limit.</summary>
    public double AgeHours
    {
        get
        {
            var age = Books.AgeHours;
            foreach (var work in Work)
            {
                var share = work.ShareAfter(Books.RenewedAt);
                age = (work.IsServiced && share == 1 ? 0 : age) + (share * work.Hours);
            }

            return Math.Min(age, Math.Max(Books.AgeHours, Machine.Type.Pm.HoursAllowed));
        }
    }

    /// <summary>
    /// When it last came, or was serviced on record or as planned. Null if it has not since the opening.
    /// </summary>
    public DateTimeOffset? ServicedAt =>
        Work.Where(work => work.IsServiced)
            .Select(work => (DateTimeOffset?)work.Time.From)
            .Concat([Machine.State.ServicedAt, Machine.State.LeasedAt])
            .Max();

    /// <summary>Whether it holds a guess, which only the whole fleet's balance can weigh.</summary>
    public bool DependsOnStore => Work.Any(work => work.IsGuess);

    private Books Books => Machine.State.Books;

    public static MachineEstimate Of(FleetMachine machine, RecentPast past) =>
        new(
            machine,
            MachineSilences.Of(machine.State, past) is { Count: > 0 } silences
                ? [.. silences.SelectMany(new UnreportedWork(machine, past).In)]
                : []
        );

    /// <summary>What it has added to the store since the last count, beyond its reports.</summary>
    public double UnreportedUnits(StoreCount count, bool guessed)
    {
        var since = count.Product is null ? Books.CountedAt : count.Time;
        return Work is []
            ? 0
            : Work.Where(work => work.IsGuess == guessed)
                .Sum(work => work.UnitsOf(count.Product) * work.ShareAfter(since));
    }

    /// <summary>
    /// Those that count against a pool or an allowance, whether or not they were reported.
    /// </summary>
    public double PooledHoursSince(DateTimeOffset time) =>
        Books.PooledHoursSince(time) + Work.Sum(work => work.Hours * work.ShareAfter(time));

    /// <summary>Guesses that the store's last count has taken in stand or fall with the later ones.</summary>
    /// <param name="shareOfGuesses">By product, which is null in a fleet that lists none.</param>
    public MachineEstimate Believing(Func<string?, double> shareOfGuesses)
    {
        return DependsOnStore ? this with { Work = [.. Work.Select(work => work.Times(ShareOf(work)))] } : this;

        double ShareOf(AssumedWork work) =>
            work switch
            {
                { IsGuess: false } => 1,
                { Mix: { } mix } => mix.Sum(part => part.Value * shareOfGuesses(part.Key)),
                _ => shareOfGuesses(null),
            };
    }

    /// <summary>The most that it can have made since its last report, whose next one may still tell of it.</summary>
    /// <param name="product">Null in a fleet that lists none.</param>
    public double UnitsAwaited(string? product, DateTimeOffset now)
    {
        var type = Machine.Type;
        var rate = product is null ? type.UnitsPerHour : type.WayToMake(product)?.UnitsPerHour ?? 0;
        return Machine.State.IsOnSite() && Books.SeenUntil is { } seen
            ? rate * Math.Min(type.FullLoadHours, new Stretch(seen, now).Hours)
            : 0;
    }
}
