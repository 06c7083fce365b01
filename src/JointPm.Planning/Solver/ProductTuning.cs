namespace JointPm.Planning.Solver;

/// <summary>
/// Every number that steers the search for several products, by the stage that uses it. As in
/// <see cref="SolverTuning"/>, none can make a plan invalid or a bound false. <c>bench products</c> shows what a change
/// does.
/// </summary>
internal static class ProductTuning
{
    /// <summary>How closely a product's cost of stock is followed.</summary>
    public static class Curves
    {
        /// <summary>
        /// Slopes within this share of each other are one. More lowers the bound where demand is not met.
        /// </summary>
        public const double AlikeSlopes = 0.02;

        /// <summary>At least four. Each adds a state in each period to the lot programme.</summary>
        public const int MostTangents = 6;
    }

    /// <summary>The market for hours.</summary>
    public static class Trading
    {
        /// <summary>
        /// The lengths of run that have a price of their own. Three hold regular, included and all hours.
        /// </summary>
        public const int MostLengths = 3;

        /// <summary>
        /// Besides their cost, everyone first answers hours at these multiples of it, to have a blend at once.
        /// </summary>
        public static readonly double[] FirstMarkups = [0.5, 2];

        /// <summary>
        /// Turns of trading for each round of answers. More settle the prices better, and each takes time.
        /// </summary>
        public const int PassesPerRound = 6;

        /// <summary>The bids that a trader gives up in one turn.</summary>
        public const int ExchangesPerTurn = 2;

        /// <summary>An unused bid is kept for so many rounds. More make each turn slower.</summary>
        public const int RoundsRemembered = 10;

        /// <summary>The most steps toward the best size of one exchange.</summary>
        public const int NewtonSteps = 6;

        /// <summary>An exchange is near enough its best size once this share of its first gain is left.</summary>
        public const double SlopeLeft = 0.05;

        /// <summary>
        /// The share by which an hour's price moves when a type's whole capacity more is wanted. Higher finds scarcity
        /// sooner, and overshoots.
        /// </summary>
        public const double HourResponse = 0.2;

        /// <summary>The same for the price of the hours of long runs.</summary>
        public const double PremiumResponse = 1;

        /// <summary>The same for the price of one product's running time.</summary>
        public const double RunResponse = 0.3;

        /// <summary>The same for a place in a visit.</summary>
        public const double PlaceResponse = 1;

        /// <summary>The same for one machine's share of a visit.</summary>
        public const double LinkResponse = 0.1;

        /// <summary>With no set-ups to go by, prices move on the scale of this share of an hour's cost.</summary>
        public const double LeastShareOfHour = 0.01;

        /// <summary>Every response grows by this after a round that raised the value.</summary>
        public const double Boldening = 1.12;

        /// <summary>And shrinks by this after one that did not.</summary>
        public const double Calming = 0.95;

        /// <summary>Of their first size. Less would leave the prices stuck.</summary>
        public const double LeastResponse = 0.02;

        /// <summary>Of their first size. More would make them swing.</summary>
        public const double MostResponse = 3;

        /// <summary>A dive begins with this at least, since each of its steps moves the right prices.</summary>
        public const double ResponseInDive = 0.7;

        /// <summary>Keeps one exchange from making endless set-ups. The bound does not rest on it.</summary>
        public const int SetupsPerMachine = 4;
    }

    /// <summary>From the market's blends to whole leases, visits and services.</summary>
    public static class Diving
    {
        /// <summary>The market's rounds after each step. Fewer leave the next step to stale prices.</summary>
        public const int RoundsPerStep = 6;

        /// <summary>About how many steps fix all the leases. More let the others make up for each rounding.</summary>
        public const int StepsForLeases = 12;

        /// <summary>The same for the services.</summary>
        public const int StepsForServices = 5;

        /// <summary>One step fixes one visit in so many periods. Nearer ones would take each other's place.</summary>
        public const int PeriodsPerVisitFixed = 16;

        /// <summary>A blend within so many periods on site of one schedule is fixed at once.</summary>
        public const double SettledPresence = 0.2;

        /// <summary>A pattern with this weight is fixed at once.</summary>
        public const double SettledPattern = 0.9;

        /// <summary>How much worse a period too few on site is than one too many.</summary>
        public const double WeightOfAbsence = 1.5;

        /// <summary>A smaller share of a visit is not rounded up.</summary>
        public const double LeastShareOfVisit = 0.15;

        /// <summary>
        /// The share by which a later dive's choices are blurred. More gives stranger and mostly worse dives.
        /// </summary>
        public const double Blurring = 0.5;
    }

    /// <summary>The annealing's trials. Each share is a chance.</summary>
    public static class Moving
    {
        /// <summary>In one trial. Longer chains seldom pay for their time.</summary>
        public const int MostMoves = 4;

        /// <summary>Of the trials, those that make more of a product that is short.</summary>
        public const double ShareOfGrowing = 0.04;

        /// <summary>Those that make less of one.</summary>
        public const double ShareOfShrinking = 0.03;

        /// <summary>Those that plan a product's lots anew. Each takes as long as ten others.</summary>
        public const double ShareOfRelotting = 0.06;

        /// <summary>Of the moves that go on, those that empty the first lot.</summary>
        public const double ShareOfEmptying = 0.3;

        /// <summary>Of the lots that are pushed out, those that go where the first came from.</summary>
        public const double ShareOfSwapping = 0.6;

        /// <summary>
        /// Of the moves to a later period, those that may cause a shortfall. They pay only where one exists.
        /// </summary>
        public const double ShareOfOverdrawing = 0.05;

        /// <summary>Of the targets, those that are any machine and not one that makes the product already.</summary>
        public const double ShareOfNewLots = 0.5;

        /// <summary>In periods, how far units go.</summary>
        public const double MeanDistance = 1.2;

        /// <summary>The longest window that is planned anew. Its time grows as the square.</summary>
        public const int MostPeriodsRelotted = 12;

        /// <summary>The machines that such a plan chooses among in each period.</summary>
        public const int PlacesPerPeriod = 3;

        /// <summary>The noise in its costs, in temperatures.</summary>
        public const double BlurOfRelotting = 2;
    }

    /// <summary>The annealing's course. Its progress runs from 0 to 1.</summary>
    public static class Cooling
    {
        /// <summary>Wear is measured again before each, and rents move.</summary>
        public const int Stages = 100;

        /// <summary>In set-ups. Hotter wastes trials, and cooler keeps the first lots' faults.</summary>
        public const double FirstTemperature = 0.2;

        /// <summary>In set-ups. Below it, little changes but what freezing changes anyway.</summary>
        public const double LastTemperature = 0.02;

        /// <summary>Where set-ups are cheap, this share of a shift takes their place in the temperatures.</summary>
        public const double ShareOfShift = 0.2;

        /// <summary>
        /// At first, the price of an hour on a machine that is loaded twice over, in an hour's worth.
        /// </summary>
        public const double FirstOverload = 2;

        /// <summary>The same at the end of the cooling.</summary>
        public const double LateOverload = 300;

        /// <summary>The same when frozen, where what is left of an overload is rounding.</summary>
        public const double LastOverload = 1e7;

        /// <summary>From this price on rents stay, since they would only swing.</summary>
        public const double OverloadThatFixesRent = 30;

        /// <summary>The share of the way that a rent goes toward its slot's price in a stage.</summary>
        public const double StepOfRent = 0.2;

        /// <summary>A slot begins with a rent where its hours are worth more than this many times their cost.</summary>
        public const double HourCostsToRent = 1.5;

        /// <summary>The least price of an hour past <c>pm.maxHours</c>, in an hour's worth.</summary>
        public const double LeastPriceOfLimit = 2;

        /// <summary>The most. Such hours are cut in the end, whatever that costs.</summary>
        public const double MostPriceOfLimit = 3_000;

        /// <summary>The progress at which services are chosen again for the hours so far.</summary>
        public const double ReservicedAt = 0.4;

        /// <summary>
        /// The progress from which shifts become whole. Sooner hinders the lots, and later the shifts.
        /// </summary>
        public const double SteepFrom = 0.6;

        /// <summary>In the end, a shift is paid for whole once the inverse of this is used of it.</summary>
        public const double LastSteepness = 20;

        /// <summary>The steps from the last temperature to none.</summary>
        public const int FreezingStages = 4;

        /// <summary>Keeps a worn-out machine's hours from dividing by zero.</summary>
        public const double LeastUsefulShare = 0.01;

        /// <summary>How far back the first lots look for room, and how far ahead they cover.</summary>
        public const int MostPeriodsEarly = 8;

        /// <summary>The fewest periods that a spell heats.</summary>
        public const int LeastPeriodsOfSpell = 3;

        /// <summary>How many different numbers of them there are, from that one up.</summary>
        public const int MorePeriodsOfSpell = 4;

        /// <summary>About how many machines a spell heats. More would seldom all cool well at once.</summary>
        public const double MostMachinesOfSpell = 12;

        /// <summary>A spell begins at some progress up to this.</summary>
        public const double CoolestSpell = 0.4;

        /// <summary>The stages of a spell, before it freezes.</summary>
        public const int StagesOfSpell = 12;

        /// <summary>In each of those. More give fewer spells, of which more succeed.</summary>
        public const int TrialsPerLot = 15;

        /// <summary>What costing the plan before and after a spell counts for.</summary>
        public const int TrialsToBeginSpell = 500;

        /// <summary>Spells change the hours little, so wear is measured again only after so many.</summary>
        public const int SpellsPerMeasuring = 20;
    }

    /// <summary>From lots to vehicles.</summary>
    public static class Freighting
    {
        /// <summary>
        /// Loads are tried ever further from their period, until so many tries in a row gain nothing.
        /// </summary>
        public const int PatienceOfReach = 2;

        /// <summary>
        /// Each try reaches a period further, and one more for every so many that it reaches already.
        /// </summary>
        public const int PeriodsPerWiderStep = 3;
    }

    /// <summary>
    /// How long the search goes on. Trials are for each unit of size: periods × (machines + products).
    /// </summary>
    public static class Effort
    {
        /// <summary>The market's rounds between two looks at its progress.</summary>
        public const int RoundsPerStage = 15;

        /// <summary>The most of those stages. Only a plant that is far short of hours needs them all.</summary>
        public const int MostStages = 30;

        /// <summary>It ends after so many in a row that gain less than the accuracy.</summary>
        public const int IdleStages = 2;

        /// <summary>The closest that it is solved, which is far within what whole lots add.</summary>
        public const double FinestAccuracy = 1.5e-4;

        /// <summary>The loosest. Rougher prices would mislead the dive.</summary>
        public const double RoughestAccuracy = 2e-3;

        /// <summary>A stage with no gain is not idle while the blends promise this many times the accuracy.</summary>
        public const double PromiseInAccuracy = 10;

        /// <summary>
        /// For the first plan, hours are paid this multiple of their cost, so that machines stay and come.
        /// </summary>
        public const double FirstMarkup = 1.5;

        /// <summary>The trials of the first plan, which no time limit cuts short.</summary>
        public const long FirstTrials = 100;

        /// <summary>The progress from which given lots are cooled. Earlier would keep less of them.</summary>
        public const double MendingFrom = 0.6;

        /// <summary>The trials of each annealing before the long one. They are all that a simulation gets.</summary>
        public const long QuickTrials = 600;

        /// <summary>The shares of the hours that further dives keep back, two at a time.</summary>
        public static readonly double[] Margins = [0.02, 0.05, 0.1, 0.2];

        /// <summary>They are made while shortfalls are more than this share of the gap.</summary>
        public const double ShortfallInGap = 0.25;

        /// <summary>The long annealing's trials for each round of effort.</summary>
        public const long TrialsPerRound = 1_000;

        /// <summary>A small plant gets this many, since they take little time.</summary>
        public const long TrialsPerRoundOfSmall = 6_000;

        /// <summary>But no more than this in all, which is about half a second.</summary>
        public const long SmallRound = 800_000;

        /// <summary>Past this size the effort grows no more, so that the default time limit still holds it.</summary>
        public const long LargestSize = 3_000;

        /// <summary>The most trials for each second of the time limit. One core makes about twice as many.</summary>
        public const long TrialsPerSecond = 450_000;

        /// <summary>Further trials that fit the lots to whole shifts, as a share of an annealing's.</summary>
        public const double ShareToFinish = 0.03;

        /// <summary>Where spells suit a plant, their share of the long annealing.</summary>
        public const double ShareOfRefining = 0.8;

        /// <summary>They suit up to so many machines.</summary>
        public const int MostMachinesToRefine = 4;

        /// <summary>And any fleet whose running machines have so many lots a period.</summary>
        public const double LotsToRefine = 3;
    }
}
