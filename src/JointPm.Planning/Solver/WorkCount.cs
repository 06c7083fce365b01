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

    /// <summary>Tracing one period of a schedule.</summary>
    public static int Step(int shifts) => 12 * (shifts + 4);

    public static long DivisibleShipments(int periods) => 60L * periods;

    public static long WholeShipments(long cells) => 16L * cells;

    public static int ChoosingColumn(int priced, int free, int rows) => (priced * (10 + (rows / Lanes))) + (free * 3);

    /// <summary>Besides the work on the inverse.</summary>
    public static int Pivot(int rows) => 20 * rows;

    public static int AddingVector(int rows) => (rows / Lanes) + 2;

    public static int MatrixProduct(int rows) => rows * rows / Lanes;

    /// <summary>Clearing the market for units, by the corners of its curves.</summary>
    public static int Trades(int corners) => 4 * corners;

    /// <summary>Setting up one trial of a revision.</summary>
    public static long Trial(int machines, int periods) => 2_000 + (6L * machines * periods);

    public static int Blending(int periods) => 5 * periods;

    /// <summary>One machine's offers to run more, or to run less.</summary>
    public static long ShiftOffers(int periods) => 15L * periods;

    public static int TryingBundles(int tries) => 2 * tries;
}
