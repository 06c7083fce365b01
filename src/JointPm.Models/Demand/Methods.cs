using MathNet.Numerics.Statistics;

namespace JointPm.Models.Demand;

/// <summary>A way to forecast that takes one period at a time, so that its back-test never sees the future.</summary>
internal abstract class Method(string name)
{
    public string Name => name;

    /// <summary>
    /// Trends and seasons are easily seen in noise, so they count only once they beat every plain method.
    /// </summary>
    public bool MustEarnItsPlace => name is "trend" or "season";

    public abstract void Learn(double demand);

    public abstract double Ahead(int periods);
}

internal static class Methods
{
    /// <summary>A season is tried once the history holds one cycle, and a second or this many periods of it.</summary>
    private const int PeriodsToTestASeason = 8;

    public static List<Method> For(IReadOnlyList<SeenDemand> history, IReadOnlyList<int> seasons)
    {
        List<Method> methods =
        [
            new Smoothing("level", levelWeight: 0.1),
            new Smoothing("level", levelWeight: 0.3),
            new Smoothing("level", levelWeight: 0.5),
            new Smoothing("level", levelWeight: 1),
            new RecentMedian(length: 12),
            new Smoothing("trend", levelWeight: 0.3, trendWeight: 0.15),
            new Smoothing("trend", levelWeight: 0.6, trendWeight: 0.3),
        ];
        var oftenEmpty = history.Count(seen => seen is { Units: 0, IsWhole: true }) > history.Count / 4;
        if (oftenEmpty)
        {
            methods.Add(new Intermittent());
        }

        foreach (var length in seasons.Where(length => length > 1))
        {
            if (history.Count > length + Math.Min(length, PeriodsToTestASeason))
            {
                methods.Add(new Smoothing("season", levelWeight: 0.15, trendWeight: 0, length));
                methods.Add(new Smoothing("season", levelWeight: 0.15, trendWeight: 0.1, length));
            }
        }

        return methods;
    }

    /// <summary>
    /// Exponential smoothing, with a damped trend (Gardner and McKenzie) and an additive season (Holt and Winters) if
    /// asked.
    /// </summary>
    private sealed class Smoothing(string name, double levelWeight, double trendWeight = 0, int season = 1)
        : Method(name)
    {
        private const double Damping = 0.95;
        private const double SeasonWeight = 0.3;

        private readonly double[] _season = new double[season];
        private double _level;
        private double _trend;
        private int _seen;

        public override void Learn(double demand)
        {
            var slot = _seen++ % season;
            if (_seen <= season)
            {
                // The first cycle is followed as it comes, and then split into its mean and its pattern.
                _season[slot] = demand;
                _level = demand;
                if (_seen == season)
                {
                    _level = _season.Average();
                    System.Numerics.Tensors.TensorPrimitives.Subtract(_season, _level, _season);
                }

                return;
            }

            // Until the weight's own memory is full, the running mean is a better level than the first value.
            var error = demand - _level - (Damping * _trend) - _season[slot];
            var weight = Math.Max(levelWeight, 1.0 / _seen);
            _level = _level + (Damping * _trend) + (weight * error);
            _trend = (Damping * _trend) + (weight * trendWeight * error);
            _season[slot] += season > 1 ? SeasonWeight * error : 0;
        }

        public override double Ahead(int periods)
        {
            if (_seen < season)
            {
                return _level;
            }

            var growth = _trend * Damping * (1 - Math.Pow(Damping, periods)) / (1 - Damping);
            return Math.Max(0, _level + growth + _season[(_seen + periods - 1) % season]);
        }
    }

    private sealed class RecentMedian(int length) : Method("level")
    {
        private readonly List<double> _seen = [];

        public override void Learn(double demand) => _seen.Add(demand);

        // The median of mostly empty periods is 0, which has the least absolute error and would never stock the item.
        public override double Ahead(int periods) =>
            _seen.TakeLast(length).Median() is > 0 and var median ? median : _seen.TakeLast(length).Average();
    }

    /// <summary>Teunter, Syntetos and Babai: the chance of any demand and its size are smoothed apart.</summary>
    private sealed class Intermittent() : Method("intermittent")
    {
        private const double Weight = 0.1;

        private double _chance;
        private double _size;
        private int _seen;
        private int _orders;

        public override void Learn(double demand)
        {
            _seen++;
            _chance += Math.Max(Weight, 1.0 / _seen) * ((demand > 0 ? 1 : 0) - _chance);
            if (demand > 0)
            {
                _orders++;
                _size += Math.Max(Weight, 1.0 / _orders) * (demand - _size);
            }
        }

        public override double Ahead(int periods) => _chance * _size;
    }
}
