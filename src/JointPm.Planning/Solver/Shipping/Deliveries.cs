using JointPm.Planning.Precision;

namespace JointPm.Planning.Solver.Shipping;

/// <summary>One warehouse's shipments by period of dispatch, and what they cost it.</summary>
internal sealed record Deliveries(double[] Units, double Cost)
{
    /// <summary>The most by which these get ahead of other shipments, or fall behind them.</summary>
    public double FurthestFrom(double[] other)
    {
        var ahead = 0.0;
        var furthest = 0.0;
        for (var k = 0; k < Units.Length; k++)
        {
            ahead += Units[k] - other[k];
            furthest = Math.Max(furthest, Math.Abs(ahead));
        }

        return furthest;
    }
}

/// <summary>Limits on the total shipped to a warehouse by each period.</summary>
internal sealed record Corridor(double[] Least, double[] Most)
{
    public bool Holds(Deliveries sent)
    {
        var total = 0.0;
        for (var k = 0; k < sent.Units.Length; k++)
        {
            total += sent.Units[k];
            if (total < Least[k] - Tolerances.Totals.Corridor || total > Most[k] + Tolerances.Totals.Corridor)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The parts below and above a total. Totals never fall, so a limit on one period carries to others.
    /// </summary>
    public Corridor[] Split(int period, double total) =>
        [
            this with
            {
                Most = [.. Most.Select((most, k) => k <= period ? Math.Min(most, total) : most)],
            },
            this with
            {
                Least = [.. Least.Select((least, k) => k >= period ? Math.Max(least, total) : least)],
            },
        ];
}
