using JointPm.Models.Buffer;
using JointPm.Models.Reliability;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Advice;

/// <summary>Sizes the store's reserve and buffer by the buffer-and-reserve model.</summary>
internal static class BufferAdviser
{
    // The model needs some spare capacity to build stock with.
    private const double MostLoad = 0.999;

    public static StoreAdvice Advise(Workload load)
    {
        var scenario = load.Scenario;
        var periodsPerYear = BufferModel.DaysPerYear / scenario.Calendar.Grid.DaysPerPeriod;
        var years = load.Machines.ConvertAll(typed => YearOf(typed.Type, load, periodsPerYear));
        var services = Math.Max(ModelRange.Least, years.Sum(year => year.Services));
        var breakdowns = years.Sum(year => year.Failures);
        var holding = ModelRange.Positive(scenario.Store.HoldingCost * periodsPerYear);

        // The model has one stoppage at a time, so the fleet is split into as few cells as keeps each stopped under
        // half the time.
        var cells = Math.Max(1, Math.Ceiling(2 * years.Sum(year => year.ServiceShare + year.RepairShare)));

        // Every cost is in proportion to the rate, so the model is solved for one unit a year and scaled.
        var parameters = new BufferParameters
        {
            DemandRate = 1,
            ProductionRate = 1 / Math.Min(load.Load, MostLoad),
            BufferHoldingCost = holding,
            ReserveHoldingCost = holding,
            ShortageCost = load.ShortfallCost,
            SetupCost = 0,
            YearsBetweenServices = ModelRange.Positive(cells / services),
            YearsBetweenBreakdowns = ModelRange.Positive(cells / breakdowns),
            ServiceDays = DaysEach(years.Sum(year => year.ServiceShare), services),
            RepairDays = DaysEach(years.Sum(year => year.RepairShare), breakdowns),
        };
        var best = new BufferModel(parameters).Solve();

        var units = cells * years.Average(year => year.Units);
        string[] assumptions =
        [
            $"{years.Count} machines share {load.Demand:N0} units a period, "
                + $"at {load.Utilisation:P0} of their regular and overtime hours.",
            $"Each is serviced at its own best interval, which makes {services:N1} "
                + $"services and {breakdowns:N1} failures a year, both of exponential length.",
            $"A stoppage takes one machine's output, and {cells:N0} at most overlap. "
                + $"A unit missed costs {load.ShortfallCost:0.##} {scenario.Currency}.",
        ];
        return new StoreAdvice(units * best.Reserve, units * best.Buffer, assumptions);
    }

    private static TimeLaw DaysEach(double yearsStopped, double stoppages) =>
        TimeLaw.Exponential(ModelRange.Duration(BufferModel.DaysPerYear * yearsStopped / stoppages));

    private static MachineYear YearOf(MachineType type, Workload load, double periodsPerYear)
    {
        var hours = load.Hours(type) * periodsPerYear;
        var wear = type.WearAt(load.Hours(type));
        var best = wear.BestServiceInterval(load.ServiceCost(type), type.Failure.RepairCost);
        var interval = Math.Max(type.ShiftHours, Math.Min(best, type.Pm.HoursAllowed));
        var failures = double.IsFinite(interval)
            ? wear.CumulativeHazard(interval) * hours / interval
            : wear.CumulativeHazard(hours);
        return new MachineYear(
            Units: hours * type.UnitsPerHour,
            Services: hours / interval,
            Failures: Math.Clamp(failures, ModelRange.Least, ModelRange.Most),
            ServiceShare: Math.Min(1, type.Pm.Hours / interval),
            RepairShare: Math.Min(1, failures * type.Failure.RepairHours / hours)
        );
    }

    /// <summary>One machine's year at its best interval. The shares are of its time.</summary>
    private sealed record MachineYear(
        double Units,
        double Services,
        double Failures,
        double ServiceShare,
        double RepairShare
    );
}
