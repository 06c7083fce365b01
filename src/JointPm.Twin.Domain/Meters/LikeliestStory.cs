using System.Collections.Immutable;

namespace JointPm.Twin.Domain.Meters;

/// <summary>
/// Explains a run of readings with as little surprise as it can. Setting a reading aside has a price, and so has each
/// way for a meter to jump. The cheapest path through the readings is the story, so no fault needs a rule of its own,
/// and a new reading can overturn what the last ones seemed to say.
/// </summary>
internal sealed class LikeliestStory(Reading? anchor, ImmutableArray<Reading> readings, MeterPhysics physics)
{
    // The price of setting a reading aside, and its discounts for the slips that meters and people are known to make.
    private const double AnyGlitch = 1;
    private const double LostDigit = 0.5;
    private const double Dip = 0.3;
    private const double ZeroOrAllOnes = 0.2;

    // Of two readings that disagree the earlier stands, until a third sides with the later.
    private const double WrongFirstReading = 1.2;
    private const double BelievingAllOnes = 0.25;

    // A fall costs more than a glitch, so a next reading at the old level makes it one. Until that comes it costs less.
    private const double Wrap = 1.05;
    private const double Restart = 1.1;
    private const double UntilNextReading = 0.4;

    // Two readings that agree with each other, and with none before, show a new meter.
    private const double Replacement = 1.9;

    private const int Anchor = -1;

    public Judgement[] Tell() => PlainRise() ?? Cheapest();

    /// <summary>Nearly every meter only rises, and that needs no search.</summary>
    private Judgement[]? PlainRise()
    {
        var story = new Judgement[readings.Length];
        for (var i = 0; i < readings.Length; i++)
        {
            (story[i], var price) = Believing(i, after: i - 1);
            if (price > 0)
            {
                return null;
            }
        }

        return story;
    }

    private Judgement[] Cheapest()
    {
        var paths = new List<Path> { new(Anchor, Price: 0, Earlier: null) };
        for (var i = 0; i < readings.Length; i++)
        {
            paths.Add(paths.Select(path => Extended(path, i)).MinBy(path => path.Price)!);
        }

        var believed = new HashSet<int>();
        var best = paths.MinBy(path => path.Price + SettingAside(path.Last, until: readings.Length));
        for (var path = best; path is not null; path = path.Earlier)
        {
            believed.Add(path.Last);
        }

        var story = new Judgement[readings.Length];
        var last = Anchor;
        for (var i = 0; i < readings.Length; i++)
        {
            story[i] = believed.Contains(i)
                ? Believing(i, last).Judgement
                : new(readings[i], At(last), Finding.SetAside);
            last = believed.Contains(i) ? i : last;
        }

        return story;
    }

    private Reading? At(int index) => index == Anchor ? anchor : readings[index];

    private Path Extended(Path path, int next) =>
        new(next, path.Price + SettingAside(path.Last, until: next) + Believing(next, path.Last).Price, path);

    /// <summary>The price of all the readings between two.</summary>
    private double SettingAside(int after, int until) =>
        Enumerable.Range(after + 1, until - after - 1).Sum(i => SettingAside(readings[i], At(after)));

    private double SettingAside(Reading reading, Reading? before) =>
        before switch
        {
            _ when reading.Value == 0 || MeterPhysics.IsAllOnes(reading.Value) => ZeroOrAllOnes,
            null => WrongFirstReading,
            _ when physics.IsDip(before, reading) => Dip,
            _ when physics.HasLostADigit(before, reading) => LostDigit,
            _ => AnyGlitch,
        };

    private (Judgement Judgement, double Price) Believing(int index, int after)
    {
        var reading = readings[index];
        var before = At(after);
        var discount = index == readings.Length - 1 ? UntilNextReading : 0;
        return before switch
        {
            null => As(Finding.First, amount: null, price: 0),
            _ when physics.CanCount(reading.Value - before.Value, before, reading) => As(
                Finding.Rise,
                reading.Value - before.Value,
                price: 0
            ),
            _ when physics.AmountIfWrapped(before, reading) is { } amount => As(Finding.Wrap, amount, Wrap - discount),
            _ when physics.CanBeRestart(before, reading) => As(Finding.Restart, reading.Value, Restart - discount),
            _ => As(Finding.Replacement, amount: null, Replacement),
        };

        (Judgement, double) As(Finding finding, double? amount, double price) =>
            (
                new(reading, before, finding, amount),
                price + (MeterPhysics.IsAllOnes(reading.Value) ? BelievingAllOnes : 0)
            );
    }

    /// <summary>The cheapest way to believe one reading last.</summary>
    private sealed record Path(int Last, double Price, Path? Earlier);
}
