using System.Runtime.CompilerServices;
using JointPm.Models.Numerics;
using JointPm.Models.Reliability;

namespace JointPm.Models.Hedging;

/// <summary>
/// The cell, from one renewal to the next. Stock is linear between events, so its integrals are exact.
/// </summary>
internal sealed class CellSimulator(HedgingParameters p)
{
    /// <summary>A date this share of an interval away counts as passed.</summary>
    private const double Passed = 1e-9;

    public Tail Life { get; } = new(p.LifeDays);

    public Tail Repair { get; } = new(p.RepairDays);

    public Tail Service { get; } = new(p.ServiceDays);

    /// <summary>Runs of one number share their lives, repairs and services under every policy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public HedgingRun Run(HedgingPolicy policy, int run, double days)
    {
        var lives = new Draws(Life, new(p.Seed, run, 0));
        var repairs = new Draws(Repair, new(p.Seed, run, 1));
        var services = new Draws(Service, new(p.Seed, run, 2));
        var rise = p.Capacity - p.Demand;
        var fall = p.Demand;
        var top = policy.Stock;
        var interval = policy.Interval;
        var skipAge = policy.SkipAge;
        var time = 0.0;
        var stock = top;
        var uptime = 0.0;
        var held = 0.0;
        var owed = 0.0;
        var failures = 0L;
        var serviced = 0L;
        var perRise = 1 / rise;
        var perFall = 1 / fall;
        var perInterval = 1 / interval;
        var byAge = policy.Policy == Replacement.Arp;
        while (time < days)
        {
            // A date that falls during a repair, or before the skip age, is passed over.
            var due = byAge
                ? interval
                : (interval * (Math.Floor(((time + skipAge) * perInterval) + Passed) + 1)) - time;
            var life = lives.Next();
            var up = double.MinNative(life, due);
            var down = life < due ? repairs.Next() : services.Next();
            (failures, serviced) = life < due ? (failures + 1, serviced) : (failures, serviced + 1);

            // A slope between two levels encloses the difference of their squares over twice the rate.
            var peak = double.MinNative(top, stock + (rise * up));
            var trough = peak - (fall * down);
            held +=
                ((Above(peak) - Above(stock)) * perRise)
                + ((Above(peak) - Above(trough)) * perFall)
                + (top * (up - ((peak - stock) * perRise)));
            owed += ((Above(-stock) - Above(-peak)) * perRise) + ((Above(-trough) - Above(-peak)) * perFall);
            time = time + up + down;
            stock = trough;
            uptime += up;
        }

        var cost =
            (p.HoldingCost * held) + (p.BacklogCost * owed) + (p.RepairCost * failures) + (p.ServiceCost * serviced);
        return new HedgingRun(cost / time, uptime / time, held / time, owed / time, failures / time, serviced / time);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static double Above(double level) => 0.5 * level * double.MaxNative(0, level);
    }

    private sealed class Draws(Tail law, RandomStream random)
    {
        private const int AtOnce = 512;

        private readonly double[] _buffer = new double[AtOnce];
        private int _left;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Next()
        {
            if (_left == 0)
            {
                law.Draw(random, _buffer);
                _left = _buffer.Length;
            }

            return _buffer[--_left];
        }
    }
}
