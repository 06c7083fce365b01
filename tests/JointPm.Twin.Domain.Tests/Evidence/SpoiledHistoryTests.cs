using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Views;

namespace JointPm.Twin.Domain.Tests.Evidence;

/// <summary>One true history is reported twice: as it was, and with flaws that are drawn at random.</summary>
public class SpoiledHistoryTests
{
    private const int Weeks = 40;

    public static IEnumerable<TheoryDataRow<int>> Many => Seeds.UpTo(40);

    [Theory, MemberData(nameof(Many))]
    public void The_estimates_stay_near_the_truth_and_the_clean_history_raises_no_doubt(int seed)
    {
        var random = new Random(seed);
        var truth = new TrueFloor(random);
        var (clean, spoiled) = (new PaperFleet(truth.Yaml), new PaperFleet(truth.Yaml));
        var flaws = seed % 2 == 1 ? Flaws.All : (Flaws)random.Next((int)Flaws.All);
        TestContext.Current.TestOutputHelper.WriteLine($"{flaws}");
        var reporter = new FlawedReporter(flaws, random, silentDepot: "W", silentFrom: random.Next(8, Weeks));
        Send(spoiled, reporter.Open(truth.Ages.Keys, Sample.Start));
        for (var week = 0; week < Weeks; week++)
        {
            var happened = truth.Run(week);
            Send(clean, happened);
            Send(spoiled, reporter.Report(week, Sample.Start.AddDays(7 * week), happened));
        }

        Array.ForEach([clean, spoiled], fleet => fleet.PassTo(Weeks * PaperFleet.Week));

        Assert.Empty(clean.Doubts());
        AssertNear(truth, clean, hours: 1e-6, depotUnits: 1e-6, storeUnits: 1e-6);

        // A reading set aside costs a few hours, and each silent week's sales are within a tenth of the mean.
        var unknownSales = FlawedReporter.SilentWeeks * 0.15 * TrueFloor.Demand;
        AssertNear(truth, spoiled, hours: 16, depotUnits: unknownSales, storeUnits: 0.01 * Weeks * TrueFloor.Demand);
        AssertLearnsAlike(clean.Learning(), spoiled.Learning());
    }

    private static void Send(PaperFleet fleet, List<FloorEvent> events) =>
        fleet.Send([.. events.Select(e => fleet.Event((e.Time - Sample.Start).TotalHours, e.Type, e.Subject, e.Data))]);

    private static void AssertNear(
        TrueFloor truth,
        PaperFleet fleet,
        double hours,
        double depotUnits,
        double storeUnits
    )
    {
        var input = fleet.ToPlan();
        var depot = input.Warehouses[0];
        Assert.All(truth.Ages, age =>
            Assert.Equal(age.Value, input.Machines.Single(m => m.Id == age.Key).AgeHours, hours)
        );
        Assert.Equal(truth.Stock + truth.InTransit, depot.Stock + depot.InTransit.Sum(), depotUnits);
        Assert.Equal(truth.Store, input.Store.Stock, storeUnits);
        Assert.Equal(TrueFloor.Demand, depot.Demand.Mean[0], 0.1 * TrueFloor.Demand);
    }

    /// <summary>
    /// A hundred failures leave the shape uncertain by a tenth and the scale by 4%. The flaws must add less than luck
    /// can.
    /// </summary>
    private static void AssertLearnsAlike(LearningReport ofClean, LearningReport ofSpoiled)
    {
        var (clean, spoiled) = (ofClean.Types[0].Learned, ofSpoiled.Types[0].Learned);
        Assert.Equal(TrueFloor.Shape, spoiled.Shape, 0.3 * TrueFloor.Shape);
        Assert.Equal(TrueFloor.ScaleHours, spoiled.ScaleHours, 0.15 * TrueFloor.ScaleHours);
        Assert.Equal(clean.Shape, spoiled.Shape, 0.15 * clean.Shape);
        Assert.Equal(clean.ScaleHours, spoiled.ScaleHours, 0.08 * clean.ScaleHours);
        Assert.Equal(TrueFloor.RepairHours, spoiled.RepairHours, 0.1 * TrueFloor.RepairHours);
    }
}
