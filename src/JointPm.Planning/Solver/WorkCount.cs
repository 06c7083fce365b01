namespace JointPm.Planning.Solver;

/// <summary>
/// Effort is counted in work done, so that a plan does not depend on the clock. These are rough times of each piece,
/// in units of a few nanoseconds. Changing one moves effort between stages, and so changes plans.
/// </summary>
internal static class WorkCount
{
    /// <summary>Setting up one round of pricing.</summary>
    public const int Quote = 10_000;

    // Vector instructions do about this many multiplications in a unit.
    private const int Lanes = 8;

    /// <summary>A row of a machine's table, besides its ages.</summary>
    public static int TableRow(int shifts) => 60 + (6 * shifts);

    /// <summary>The ages of such a row, which take longer where output is not linear in the failures.</summary>
    public static int Sweep(int ages, int shifts, bool linear) => ages * (shifts + 4) / (linear ? 5 : 2);

    public static long Trace(int periods, int shifts) => periods * 12L * (shifts + 4);

    public static long DivisibleShipments(int periods, int kinks) => 3L * periods * kinks;

    public static long WholeShipments(int cells) => 16L * cells;

    public static int ChoosingColumn(int priced, int free, int rows) => (priced * (10 + (rows / Lanes))) + (free * 3);

    /// <summary>Besides the work on the inverse.</summary>
    public static int Pivot(int rows) => 20 * rows;

    public static int AddingVector(int rows) => (rows / Lanes) + 2;

    public static int MatrixProduct(int rows) => rows * rows / Lanes;

    public static int CostingShift(int periods) => 8 * periods;

    public static int EstimatingMove(int periods) => 3 * periods;

    public static int TryingMove(int periods) => 80 * periods;
}
