namespace JointPm.Planning.Solver;

/// <summary>
/// Every number that steers the search, by the stage that uses it. None can make a plan invalid or a bound false: each
/// trades time, memory or the gap. <c>bench plan</c> and <c>bench warm</c> show what a change does.
/// </summary>
internal static class SolverTuning
{
    /// <summary>The golden ratio's fraction. Its multiples spread evenly over 0 to 1 with no random numbers.</summary>
    public const double EvenSpread = 0.6180339887;

    /// <summary>How long the search goes on, and how closely it solves on the way.</summary>
    public static class Budget
    {
        /// <summary>
        /// The threads to use at most. More share little, since each batch rebuilds its kind's table.
        /// </summary>
        public const int MostThreads = 8;

        /// <summary>
        /// About a quarter of a second of one core. Longer rounds leave workers ignorant of better plans.
        /// </summary>
        public const long WorkPerRound = 80_000_000;

        /// <summary>
        /// One round for so much of √(machines × periods), since a larger fleet has more neighbourhoods.
        /// </summary>
        public const double SizePerRound = 2.5;

        /// <summary>The rounds of a small fleet at effort 1. Fewer leave its gap visibly wider.</summary>
        public const int LeastRounds = 5;

        /// <summary>The rounds of a large fleet at effort 1. More gain little for their time.</summary>
        public const int MostRounds = 10;

        /// <summary>With no plan yet, so many rounds whatever the effort. Fewer would refuse more tight pins.</summary>
        public const int RoundsToFindAPlan = 20;

        /// <summary>The share of the wanted gap that the relaxation may leave open. The rest is for rounding.</summary>
        public const double AccuracyInGap = 0.25;

        /// <summary>
        /// The closest that a relaxation is solved. Its last digits cost more rounds than all the others.
        /// </summary>
        public const double FinestAccuracy = 5e-5;

        /// <summary>The loosest. Rougher prices would mislead the dive.</summary>
        public const double RoughestAccuracy = 2e-3;

        /// <summary>Later relaxations are solved this much closer than the first, since their errors add up.</summary>
        public const double SlackInAccuracy = 0.4;

        /// <summary>Where gap × machines passes this, plain rounding is tried first: it is quick, and may do.</summary>
        public const double MachinesInGapToRound = 0.1;

        /// <summary>Up to this size a fleet gets branch-and-price. Past it, the tree hardly lifts the bound.</summary>
        public const int MostMachinesToBranch = 12;

        /// <summary>
        /// Past this horizon, column generation takes longer than it is worth. Its time grows as the cube.
        /// </summary>
        public const int MostPeriodsForColumns = 56;

        /// <summary>Past this size, prices alone come as near the optimum, and sooner.</summary>
        public const int MostMachinesForColumns = 2_000;

        /// <summary>How closely prices are sought where column generation will go on from them.</summary>
        public const double AccuracyBeforeColumns = 1e-3;

        /// <summary>
        /// A gap above this gets more rounds, which branch on leases. Lower would spend them on most small fleets.
        /// </summary>
        public const double WideGap = 0.012;

        /// <summary>So many more for each of the usual ones.</summary>
        public const int RoundsForWideGap = 3;

        /// <summary>Revising ends after so many rounds in a row that gain next to nothing.</summary>
        public const int IdleRounds = 3;

        /// <summary>Next to nothing is this share of the gap.</summary>
        public const double IdleGain = 0.002;
    }

    /// <summary>The one-pass plan that the search starts from.</summary>
    public static class Drafting
    {
        /// <summary>A draft that makes this share of demand will do, since more hours can be added to it.</summary>
        public const double EnoughOfDemand = 0.95;

        /// <summary>The offer is full until the demand left is one part in so many of a machine's output.</summary>
        public const double Eagerness = 3;

        /// <summary>Demand past this share of the fleet's capacity is made earlier. Less holds more stock.</summary>
        public const double UsualShareOfCapacity = 0.65;

        /// <summary>
        /// A machine is offered its unit cost times each of these in turn. More meets demand more surely, and
        /// overproduces.
        /// </summary>
        public static ReadOnlySpan<double> Markups => [1.25, 1.75, 4];
    }

    /// <summary>
    /// The relaxation by prices alone. Stiffer prices balance output sooner, and leave the machines less room.
    /// </summary>
    public static class Ascending
    {
        /// <summary>The share by which a unit's price moves when a whole period's output is missing.</summary>
        public const double UnitResponse = 0.2;

        /// <summary>That halves after so many passes, since steadier prices end nearer the best.</summary>
        public const double PassesToCalm = 100;

        /// <summary>It never falls below this share, or prices would stop short.</summary>
        public const double LeastResponseShare = 0.25;

        /// <summary>The share by which a place's price moves when the whole fleet more wants one.</summary>
        public const double ServiceResponse = 3;

        /// <summary>The part of that for a machine's own price, when it alone wants one more.</summary>
        public const double LinkResponseShare = 0.3;

        /// <summary>
        /// Machines have prices of their own if so many visits would do for all. Each costs a table of its own.
        /// </summary>
        public const int LinkedVisits = 2;

        /// <summary>And in no larger fleet than this, where one visit is a small part of the cost.</summary>
        public const int MostLinkedMachines = 256;

        /// <summary>
        /// The share of the way that the centre follows the prices in a pass. More swings; less crawls.
        /// </summary>
        public const double Stride = 0.3;

        /// <summary>
        /// The most that it follows them in a pass over many samples, since each machine answers only once.
        /// </summary>
        public const double MostStrideInPass = 1;

        /// <summary>A price keeps moving one way if its move is at least this share of the last one.</summary>
        public const double SteadyMove = 0.9;

        /// <summary>
        /// It then gets so much stiffer. More reaches a shortage's prices sooner, and overshoots them.
        /// </summary>
        public const double Hastening = 1.3;

        /// <summary>Otherwise it loses stiffness by this factor.</summary>
        public const double Slowing = 0.7;

        /// <summary>The most that it gains.</summary>
        public const double MostHaste = 100;

        /// <summary>
        /// Machines asked between moves of the prices. Fewer move them more often, and share fewer tables.
        /// </summary>
        public const int MachinesInSample = 128;

        /// <summary>
        /// Warehouses that trade on their own. More price a shortage better, and each slows every pass.
        /// </summary>
        public const int MostBuyers = 24;

        /// <summary>Passes between looks at the value. Fewer stop sooner, and each look costs a pass.</summary>
        public const int PassesPerStage = 10;

        /// <summary>Ends an ascent that tails off.</summary>
        public const int MostStages = 60;

        /// <summary>So do so many passes in a row that leave the value level.</summary>
        public const int LevelPasses = 100;

        /// <summary>
        /// It goes on until the blends cost within this share of the value, however fine its accuracy.
        /// </summary>
        public const double ClosestBlends = 3e-4;

        /// <summary>
        /// A first plan that is this far above the value is made again at once, in case time is short.
        /// </summary>
        public const double GapToRedraft = 0.05;
    }

    /// <summary>From prices to a plan.</summary>
    public static class Settling
    {
        /// <summary>A machine is partly on site if it is this far from either. Less fixes more leases early.</summary>
        public const double LeaseInDoubt = 0.02;

        /// <summary>
        /// How stiff prices are while leases are chosen. Stiffer keeps closer to the relaxation's output.
        /// </summary>
        public const double LeaseResponse = 0.6;

        /// <summary>Passes in which the prices answer the leases. More gain little.</summary>
        public const int PassesAfterLeases = 10;

        /// <summary>The same for the visits.</summary>
        public const int PassesAfterVisits = 15;

        /// <summary>How often every machine chooses.</summary>
        public const int Sweeps = 4;

        /// <summary>And in a hasty plan.</summary>
        public const int HastySweeps = 2;

        /// <summary>
        /// How stiff prices are in the first sweep. Softer ones let output stray further from demand.
        /// </summary>
        public const double FirstResponse = 1;

        /// <summary>How much stiffer each later sweep is, so that they come to rest.</summary>
        public const double ResponseGrowth = 2;

        /// <summary>
        /// The share of the way that the centre follows the prices in a sweep. More makes output swing.
        /// </summary>
        public const double Stride = 0.3;

        /// <summary>
        /// How often the market is cleared in a large fleet's sweep. Between those, prices only move stiffly.
        /// </summary>
        public const int ClearingsPerSweep = 64;
    }

    /// <summary>Trials on a whole plan. A larger one holds more to gain, and fewer fit in a round.</summary>
    public static class Revising
    {
        /// <summary>The others upset visits.</summary>
        public const double ShareOfLeaseTrials = 0.4;

        /// <summary>How far a window reaches either way at the most, in usual intervals between services.</summary>
        public const double WindowInCycles = 1.5;

        /// <summary>The machines that choose again in it.</summary>
        public const int MostMachines = 32;

        /// <summary>The machines whose leases are freed together.</summary>
        public const int MostLeasesFreed = 4;

        /// <summary>The share of the machines that are away all through a window, and may come in for it.</summary>
        public const double ShareOfAbsentAsked = 0.25;

        /// <summary>A visit moves by up to this share of the usual time between two.</summary>
        public const double ShareOfSpacing = 1 / 3.0;

        /// <summary>
        /// How stiff prices may be in a trial of visits. Softer ones allow larger changes, which fail more often.
        /// </summary>
        public static ReadOnlySpan<double> VisitResponses => [0.5, 1, 2, 4];

        /// <summary>And in a trial of leases, which moves far more output.</summary>
        public static ReadOnlySpan<double> LeaseResponses => [0.125, 0.25, 0.5, 1, 2];
    }

    /// <summary>Column generation.</summary>
    public static class Relaxing
    {
        /// <summary>
        /// The best prices' weight against the master's. More stops them swinging, and slows their progress.
        /// </summary>
        public const double Steadiness = 0.8;

        /// <summary>
        /// Past this share the prices are the master's own, and a miss means that nothing is left to find.
        /// </summary>
        public const double MastersOwnPrices = 0.999;

        /// <summary>
        /// While the gap is wide, the master may stop this share short. Less spends pivots on stale columns.
        /// </summary>
        public const double RoughestMaster = 0.01;

        /// <summary>The part of the slack that the master may use up. The rest is for pricing.</summary>
        public const double SlackForMaster = 0.5;

        /// <summary>
        /// Rounds of pricing between looks at links and the bound. Fewer report sooner, and restart more.
        /// </summary>
        public const int RoundsPerStage = 20;

        /// <summary>
        /// Ends a relaxation that tails off. More would buy digits of the bound with the plan's time.
        /// </summary>
        public const int MostStages = 40;

        /// <summary>
        /// Links are sought once the master is this near its value. Sooner adds rows for a passing mix.
        /// </summary>
        public const double GapToLink = 1e-3;

        /// <summary>Below this accuracy a relaxation counts as close, and is worth more links.</summary>
        public const double CloseAccuracy = 1e-4;

        /// <summary>
        /// How often a rough relaxation adds links. Each time lifts the bound less, and slows every pivot.
        /// </summary>
        public const int LinkingsWhenRough = 3;

        /// <summary>The same for a close one.</summary>
        public const int LinkingsWhenClose = 8;
    }

    /// <summary>The master programme's size and penalties.</summary>
    public static class Mixing
    {
        /// <summary>Links tighten a small fleet's bound, and a pivot costs the square of the rows.</summary>
        public const int MostLinks = 200;

        /// <summary>
        /// Links added at a time, for each period. More add rows that the first few would have mended.
        /// </summary>
        public const int LinksPerPeriod = 2;

        /// <summary>
        /// A link is added if it is broken by this much of a visit. Less fills the rows with weak ones.
        /// </summary>
        public const double LinkBreach = 0.05;

        /// <summary>
        /// Idle columns kept in all. More save pricing them again, and slow the choice of each pivot.
        /// </summary>
        public const int PooledColumns = 1500;

        /// <summary>Those kept for each machine of a large fleet, at the price of memory.</summary>
        public const int LeastPoolPerBlock = 8;

        /// <summary>
        /// A banned column costs so many broken rows. Less lets it stay in; more drowns costs in rounding.
        /// </summary>
        public const double BanInPenalties = 4;

        /// <summary>Added to a unit's penalties, so that breaking a row is never free when stock is.</summary>
        public const double LeastUnitPenalty = 1e-3;
    }

    /// <summary>The simplex method.</summary>
    public static class Pivoting
    {
        /// <summary>Columns priced before the best so far enters. More give better pivots, and dearer ones.</summary>
        public const int ColumnsPerPivot = 48;

        /// <summary>
        /// A solve stops after so many pivots a row, so that a stall costs accuracy and not the time limit.
        /// </summary>
        public const int MostPivotsPerRow = 200;

        /// <summary>And so many more for each block.</summary>
        public const int MostPivotsPerBlock = 40;

        /// <summary>Pivots before the basis is inverted afresh. More save time, and let rounding build up.</summary>
        public const int PivotsPerInversion = 400;

        /// <summary>And so many more a row, since a larger basis is dearer to invert.</summary>
        public const int PivotsPerInversionPerRow = 4;
    }

    /// <summary>The machines' and warehouses' own programmes.</summary>
    public static class Pricing
    {
        /// <summary>
        /// Machines to a job. Each job rebuilds its kind's table, but only whole jobs go to other threads.
        /// </summary>
        public const int BatchSize = 48;

        /// <summary>
        /// Past so many shifts a period, only a proof tries every number. More search closer, and slower.
        /// </summary>
        public const int MostShiftsTried = 24;

        /// <summary>
        /// A term of more periods is valued by an estimate. Each period of one that is not costs a table.
        /// </summary>
        public const int LongestExactTerm = 8;

        /// <summary>
        /// Ages swept beyond those that the next period needed. Fewer make it sweep twice more often.
        /// </summary>
        public const int SpareAges = 8;

        /// <summary>
        /// Prices tried for an allowance's hours, besides none and the full one. More lift the bound little.
        /// </summary>
        public const int AllowancePrices = 3;

        /// <summary>
        /// How many loads from the divisible optimum shipments are sought. More are better, and slower.
        /// </summary>
        public const int Loads = 1;

        /// <summary>
        /// Up to this many periods a warehouse's table is so small that it can afford to look further.
        /// </summary>
        public const int ShortHorizon = 10;

        /// <summary>How far it looks then.</summary>
        public const int LoadsInShortHorizon = 3;

        /// <summary>Past this size of table, totals lie on an even grid: a little worse, in bounded memory.</summary>
        public const long MostShipmentCells = 3_000_000;

        /// <summary>The steps of that grid in one load. More lose less to it, and take longer.</summary>
        public const int MostStepsInLoad = 64;

        /// <summary>
        /// A proof with slack takes the even grid if the exact table would be so many times its size.
        /// </summary>
        public const int KinksPerStepToRound = 4;

        /// <summary>The part of a relaxation's accuracy that its proof may lose to that grid.</summary>
        public const double AccuracyForProof = 0.25;

        /// <summary>With fewer steps than this, vehicles count as divisible, which proves as much.</summary>
        public const int LeastStepsInLoad = 4;

        /// <summary>
        /// The cells of those grids in one proof, for all warehouses together. A cell takes a few nanoseconds.
        /// </summary>
        public const long CellsInProof = 60_000_000;

        /// <summary>Past this many loads they do too, since a load is then lost in a total's rounding.</summary>
        public const double MostLoads = 1e12;

        /// <summary>
        /// Where not every number of shifts is tried, these are, around those that a machine is drawn to.
        /// </summary>
        public static ReadOnlySpan<int> ShiftsAroundPull => [-8, -4, -2, -1, 0, 1, 2, 4, 8];
    }

    /// <summary>
    /// From a relaxation to a plan. Fixing more at a step is quicker, and leaves less room to make up for it.
    /// </summary>
    public static class Diving
    {
        /// <summary>
        /// Rounds of pricing after each step. More repair a rounding better, at a cost in every step.
        /// </summary>
        public const int RoundsPerStep = 12;

        /// <summary>Ends a stage that makes no headway, and leaves the rest to rounding.</summary>
        public const int MostStepsPerStage = 400;

        /// <summary>
        /// Machines left free in a large fleet. More make up for roundings better, and are priced each step.
        /// </summary>
        public const int FlexibleMachines = 64;

        /// <summary>Haste divides those machines by no less than this, which caps the time of a patient dive.</summary>
        public const double LeastHaste = 0.25;

        /// <summary>And by no more than this, which keeps some freedom in a hasty one.</summary>
        public const double MostHaste = 2;

        /// <summary>How strongly haste enlarges a step.</summary>
        public const double StepPerHaste = 1.5;

        /// <summary>No step fixes more than this share, so that something is left to react.</summary>
        public const double LargestStep = 0.9;

        /// <summary>The noise on a weight in a random dive. More makes dives differ, and follow the mix less.</summary>
        public const double Blur = 0.5;

        /// <summary>Above this mean, visits are many: rounding one period hardly affects the others.</summary>
        public const double ManyVisits = 1.5;

        /// <summary>The share of open periods fixed at a step, where visits are many.</summary>
        public const double StepOfManyVisits = 1 / 3.0;

        /// <summary>And the fewest, so that the last periods do not take a step each.</summary>
        public const int LeastStepOfManyVisits = 4;

        /// <summary>The share where they are rare, and holding one moves services towards it.</summary>
        public const double StepOfRareVisits = 1 / 16.0;

        /// <summary>A rare visit is held from this fraction on. A missing visit costs more than a spare one.</summary>
        public const double RareVisitHeldFrom = 0.3;

        /// <summary>The share of machines in doubt whose leases and services are fixed at a step.</summary>
        public const double StepOfPatterns = 1 / 6.0;

        /// <summary>
        /// With more machines than this beyond doubt, half are settled each step, which bounds the steps.
        /// </summary>
        public const int MostCertainLeftOpen = 24;

        /// <summary>The share of open warehouses fixed at a step.</summary>
        public const double StepOfShipments = 0.5;

        /// <summary>
        /// Shipments further than so many loads from their mix would upset the store, and are not fixed.
        /// </summary>
        public const double LoadsFromMix = 2;

        /// <summary>Shifts are rounded up by this much more, since a unit short costs more than a unit held.</summary>
        public const double ShiftBias = 0.2;
    }

    /// <summary>Local improvement of a whole plan.</summary>
    public static class Polishing
    {
        /// <summary>Passes over a dive's plan. Later ones find little.</summary>
        public const int PassesAfterDive = 8;

        /// <summary>Passes over a plain rounding, which is made often and seldom kept.</summary>
        public const int PassesAfterRounding = 2;

        /// <summary>
        /// The least saving, in money, that is worth a change. Less would go round on rounding errors.
        /// </summary>
        public const double LeastSaving = 1e-4;

        /// <summary>The most lots of shifts added or dropped in a period at a time. More cost their square.</summary>
        public const int MostLots = 3;

        /// <summary>
        /// The first lots are at most one part in so many of the fleet's shifts. Larger ones overshoot.
        /// </summary>
        public const int LotsInFleet = 48;

        /// <summary>Lots shrink by this factor. A larger one takes fewer sizes, and more tries at each.</summary>
        public const int Shrinking = 4;

        /// <summary>They end one part in so many of the first. Smaller ones would not show in the cost.</summary>
        public const int MostShrinking = 256;

        /// <summary>One machine adds or drops at most one part in so many of a period's shifts at a time.</summary>
        public const int OffersInPeriod = 16;

        /// <summary>Lots shrink once a try saves less than this share of the cost.</summary>
        public const double SavingToGoOn = 1e-5;

        /// <summary>The same for a plan that may be the last.</summary>
        public const double SavingToGoOnAtLast = 1e-6;

        /// <summary>The same for a plan that gets only one pass.</summary>
        public const double SavingToGoOnOnce = 3e-4;

        /// <summary>A fleet of up to this size is asked whole for its offers.</summary>
        public const int LeastMachinesAsked = 2_000;

        /// <summary>Of a larger one, so many machines for each offer that is wanted. Fewer find dearer ones.</summary>
        public const int MachinesPerOffer = 4;

        /// <summary>Lots shrink after so many tries too.</summary>
        public const int MostTries = 40;

        /// <summary>
        /// How many steps of total output the programme tells apart in one lot. More fit stocks closer.
        /// </summary>
        public const int StatesInLot = 6;

        /// <summary>And how many it follows either way. More move hours further in one try.</summary>
        public const int StatesEitherWay = 32;

        /// <summary>
        /// How many loads from the divisible optimum it looks. More than in pricing, as these are final.
        /// </summary>
        public const int Loads = 2;
    }

    /// <summary>Branch-and-price.</summary>
    public static class Branching
    {
        /// <summary>Rounds of pricing at a node. More prove it better, and leave time for fewer nodes.</summary>
        public const int RoundsPerNode = 60;

        /// <summary>A node is closed within this part of the wanted gap. More closes sooner, and proves less.</summary>
        public const double GapToClose = 0.5;

        /// <summary>It dives every so many nodes. More often finds plans sooner, and lifts the bound later.</summary>
        public const int NodesPerDive = 32;

        /// <summary>
        /// Visits nearer than this to a whole number would split into one child that changes nothing.
        /// </summary>
        public const double LeastVisitDoubt = 0.02;

        /// <summary>How much a doubt about a lease outweighs one about a shift. It moves the bound most.</summary>
        public const double WeightOfLease = 20;

        /// <summary>The same for a service.</summary>
        public const double WeightOfService = 5;

        /// <summary>
        /// Stages of the ascent for one part of the tree of leases. More prove it better, and fewer parts.
        /// </summary>
        public const int StagesPerPart = 8;

        /// <summary>How closely such a part is solved, as a share of its value.</summary>
        public const double AccuracyOfPart = 1e-3;

        /// <summary>
        /// A lease that is nearer than this to certain is not split, since one half would change nothing.
        /// </summary>
        public const double LeastLeaseDoubt = 0.03;

        /// <summary>
        /// Periods with this share of a machine's most doubt count alike, and the middle one is split.
        /// </summary>
        public const double ShareOfMostDoubt = 0.7;
    }

    /// <summary>
    /// Re-solving parts of the best plan. A larger part holds more to gain, and fewer fit in a round.
    /// </summary>
    public static class Neighbourhoods
    {
        /// <summary>Machines that may change their hours. The others are not priced at all.</summary>
        public const int FlexibleMachines = 40;

        /// <summary>The fewest periods in a window that is freed for all of those.</summary>
        public const int ShortestWindow = 4;

        /// <summary>The most.</summary>
        public const int LongestWindow = 12;

        /// <summary>The fewest machines that are instead freed over the whole horizon.</summary>
        public const int FewestFreed = 2;

        /// <summary>The most.</summary>
        public const int MostFreed = 6;

        /// <summary>Rounds of pricing before the dive. More rule out a hopeless part before diving in it.</summary>
        public const int Rounds = 25;
    }

    /// <summary>Revising the last plan.</summary>
    public static class Replanning
    {
        /// <summary>
        /// Next period's news moves the optimum by more than this, so a re-plan chases no smaller gap.
        /// </summary>
        public const double Gap = 1e-3;

        /// <summary>
        /// In a smaller fleet all of that gap can sit in the period about to run, so it dives regardless.
        /// </summary>
        public const int LargeFleet = 100;

        /// <summary>Periods in which a change has a price. More give a steadier plan, and a dearer one.</summary>
        public const int FirmPeriods = 2;

        /// <summary>That price, in services, unless the scenario gives one.</summary>
        public const double ChangeCostInServices = 0.5;

        /// <summary>
        /// The part of it for other hours, which are a far smaller upset than another lease or visit.
        /// </summary>
        public const double ShiftShareOfChangeCost = 0.02;

        /// <summary>
        /// The same for a product that a machine was not to make. Less would let re-plans reshuffle the floor.
        /// </summary>
        public const double SetupShareOfChangeCost = 0.5;

        /// <summary>While a schedule is mended, a change costs so many periods, so that only rules force one.</summary>
        public const double Loyalty = 1e3;

        /// <summary>
        /// The thirds of the horizon that follow the last plan. Its end was shaped by an older horizon.
        /// </summary>
        public const int ThirdsFollowed = 2;

        /// <summary>A re-plan gets one in so many rounds, since it starts from a plan that has had them all.</summary>
        public const int RoundsDivisor = 5;

        /// <summary>
        /// A what-if gets one in so many, since its terms have changed and its range rests on its gap.
        /// </summary>
        public const int RoundsDivisorOfWhatIf = 2;

        /// <summary>A re-plan skips its rounds while its gap is within so many times the last plan's.</summary>
        public const double TolerableGrowthOfGap = 2;

        /// <summary>Or within this, whatever the last plan's was.</summary>
        public const double TolerableGap = 5 * Gap;
    }

    /// <summary>The simpler policies. More effort here makes them fairer rivals, and comparisons slower.</summary>
    public static class Baselines
    {
        /// <summary>The gap to which candidates are relaxed. It need only tell them apart.</summary>
        public const double RoughGap = 1e-3;

        /// <summary>The winner gets one in so many rounds, since its services are no longer open.</summary>
        public const int RoundsDivisor = 2;

        /// <summary>
        /// Production without ageing gets one in so many, since its hours are planned again afterwards.
        /// </summary>
        public const int AgelessRoundsDivisor = 4;

        /// <summary>First dates tried for each periodic interval.</summary>
        public const int MostFirstDates = 8;

        /// <summary>Periodic candidates that are solved, besides each interval's best.</summary>
        public const int Finalists = 6;

        /// <summary>Longer intervals are given up after so many in a row that are no better.</summary>
        public const int Patience = 3;

        /// <summary>
        /// The step between intervals grows by one every so many periods, since long ones differ little.
        /// </summary>
        public const int PeriodsPerWiderStep = 12;

        /// <summary>On a common date, a machine with less of its interval behind it than this is left alone.</summary>
        public const double TooRecent = 0.4;

        /// <summary>The longest common interval, in periods, which only keeps it a whole number.</summary>
        public const double LongestInterval = 1e6;
    }
}
