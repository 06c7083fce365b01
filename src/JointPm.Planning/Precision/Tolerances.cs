namespace JointPm.Planning.Precision;

/// <summary>
/// How far apart two numbers may be and still count as equal. Each is wide enough to absorb rounding, and too narrow
/// to hide a difference that a plant would notice.
/// </summary>
internal static class Tolerances
{
    /// <summary>Hours that pass a limit by less than this obey it. Wider would let a plan run past the limit.</summary>
    public const double Hours = 1e-7;

    /// <summary>
    /// How far pinned hours may be from whole shifts. Narrower would refuse a typed third of an hour.
    /// </summary>
    public const double PinnedHours = 1e-6;

    /// <summary>
    /// Stocks and shipments that differ by less are the same. Narrower would report rounding as backlog.
    /// </summary>
    public const double Units = 1e-6;

    /// <summary>A machine's lots may take this much more than its useful hours, the rounding of their sum.</summary>
    public const double LotHours = 1e-6;

    /// <summary>A load that overfills a vehicle by less than this share needs no further one.</summary>
    public const double Vehicles = 1e-6;

    /// <summary>
    /// A finished plan may overdraw the store by this many units, the rounding of a whole horizon's sums.
    /// </summary>
    public const double StoreOverdraft = 1e-4;

    /// <summary>It may overdraw by this share of a period's shipments too, since large sums round by more.</summary>
    public const double StoreOverdraftShare = 1e-12;

    /// <summary>Costs that differ by less are equal. Narrower would have the search chase its own rounding.</summary>
    public const double Money = 1e-6;

    /// <summary>
    /// At the optimum, rounding may put the bound this much above the cost. Wider would hide a false proof.
    /// </summary>
    public const double BoundAboveCost = 1e-3;

    /// <summary>It may pass the cost by this share too, since large sums round by more.</summary>
    public const double BoundAboveCostShare = 1e-6;

    /// <summary>A gap this near its target has reached it.</summary>
    public const double Gap = 1e-9;

    /// <summary>Stands in for zero in a divisor, so that a ratio is large and not infinite.</summary>
    public const double LeastDivisor = 1e-9;

    /// <summary>The simplex method's, on rows that are scaled so that their entries are near 1.</summary>
    public static class Simplex
    {
        /// <summary>
        /// The smallest entry to pivot on. Smaller ones magnify rounding; larger ones pass over real limits.
        /// </summary>
        public const double Pivot = 1e-7;

        /// <summary>
        /// A basis whose best pivot is smaller is singular. Larger would restart from the slacks more often.
        /// </summary>
        public const double Singular = 1e-10;

        /// <summary>
        /// How far below zero the ratio test may push a weight, in return for a larger and safer pivot.
        /// </summary>
        public const double Infeasibility = 1e-9;

        /// <summary>
        /// A weight this far below zero after an inversion is no rounding, and the basis is given up.
        /// </summary>
        public const double LostWeight = 1e-4;

        /// <summary>Factors below this are skipped as zero, which trades the last digits for sparse work.</summary>
        public const double Negligible = 1e-13;

        /// <summary>
        /// The size of the nudge to each row's target. Larger ends cycling sooner, and bends the answer more.
        /// </summary>
        public const double Nudge = 1e-7;

        /// <summary>
        /// The least saving on a free column, as a share of the largest cost. Smaller pivots on noise.
        /// </summary>
        public const double FreeSaving = 1e-14;
    }

    /// <summary>For the mix of schedules and shipments that solves a relaxation.</summary>
    public static class Mix
    {
        /// <summary>
        /// A weight this near 0 or 1 is whole. Narrower would branch on rounding; wider, stop too soon.
        /// </summary>
        public const double Whole = 1e-4;

        /// <summary>A column with less weight is not part of the mix.</summary>
        public const double Weight = Whole / 10;

        /// <summary>Visits this near a whole number need no fixing. They sum several weights, so it is wider.</summary>
        public const double Visits = 10 * Whole;

        /// <summary>Mean shifts this near a whole number are rounded to it, whatever output is owed.</summary>
        public const double Shifts = 0.01;

        /// <summary>
        /// Shipments that spread less than this are one set, and branching on them would gain nothing.
        /// </summary>
        public const double Spread = 1e-6;

        /// <summary>
        /// The least saving worth a column, as a share of a schedule's cost. Smaller only adds rounds.
        /// </summary>
        public const double SavingOfSchedule = 1e-8;

        /// <summary>The same as a share of the penalty for breaking a row, which sets the duals' rounding.</summary>
        public const double SavingOfPenalty = 1e-12;

        /// <summary>The same in money, for a scenario in which nothing costs anything.</summary>
        public const double Saving = 1e-9;
    }

    /// <summary>For running totals of units shipped. Each is wider than the rounding of the step before it.</summary>
    public static class Totals
    {
        /// <summary>Kinks nearer than this are one, which keeps the table small.</summary>
        public const double SameKink = 1e-9;

        /// <summary>How far a total may pass its limits while vehicles are divisible.</summary>
        public const double Divisible = 1e-8;

        /// <summary>A smaller shipment or overdraft is rounding, and calls for no vehicle and no repair.</summary>
        public const double Shipment = 1e-7;

        /// <summary>
        /// How far the table of whole vehicles reaches past its limits, so that a limit itself is in it.
        /// </summary>
        public const double Window = 1e-6;

        /// <summary>How far a total may pass a branch's limit, so that the table's answers are never banned.</summary>
        public const double Corridor = 1e-5;
    }
}
