using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using MathNet.Numerics.Distributions;

namespace JointPm.Twin.Grains;

internal enum AlertKind
{
    PmOverdue,
    FailingMoreThanType,
    ServiceLevelAtRisk,
    LeaseNoticeNear,
    BehindPlan,
    SilentMachine,
}

/// <summary>Something that holds now and needs a person. It has one id for as long as it holds.</summary>
internal sealed record Alert(AlertKind Kind, string Subject, string Message)
{
    public string Id => $"{System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(Kind.ToString())}:{Subject}";
}

/// <summary>The alerts that follow from a snapshot and its plans.</summary>
/// <param name="latest">The plan in force.</param>
/// <param name="running">The plan that covers the running period.</param>
internal sealed class AlertRules(FleetSnapshot snapshot, Plan? latest, Plan? running)
{
    // Of a hundred like machines watched for years, few should ever be called a lemon.
    private const double LemonChance = 0.002;
    private const double BehindShare = 0.2;

    private readonly PlanCalendar _calendar = snapshot.At.Calendar;
    private readonly DateTimeOffset _now = snapshot.At.Now;

    private int Period => _calendar.PeriodOf(_now);

    private double Elapsed => (_now - _calendar.StartOf(Period)) / (_calendar.StartOf(Period + 1) - _calendar.StartOf(Period));

    public static async Task<List<Alert>> Of(FleetSnapshot snapshot, PlanStore plans)
    {
        var (latest, running) = await PlanVersion.InForce(plans, snapshot.At);
        return new AlertRules(snapshot, latest, running).All();
    }

    public List<Alert> All()
    {
        var k = running?.IndexOfPeriod(_calendar.DateOf(Period)) ?? -1;
        var steps = k < 0 ? [] : running!.Machines.ToDictionary(machine => machine.Id, machine => machine.Periods[k]);
        var onSite = snapshot.Fleet.Where(machine => machine.State.Condition != MachineCondition.OffSite).ToList();
        Alert?[] alerts =
        [
            .. onSite.Select(machine => PmOverdue(machine.Machine.Id, machine.Type, machine.State, steps.GetValueOrDefault(machine.Machine.Id))),
            .. onSite.Select(machine => FailingMoreThanType(machine.Machine.Id, machine.Type, machine.State)),
            .. snapshot.At.Revision.Scenario.Warehouses.Select(ServiceLevelAtRisk),
            .. (latest?.Decisions ?? []).Select(LeaseNoticeNear),
            BehindPlan(steps),
            .. onSite.Select(machine => Silent(machine.Machine.Id, machine.State, steps.TryGetValue(machine.Machine.Id, out var step) ? step : null)),
        ];
        return [.. alerts.OfType<Alert>().DistinctBy(alert => alert.Id)];
    }

    private Alert? PmOverdue(string id, MachineType type, MachineState state, MachinePeriod step) =>
        !type.Pm.Allows(state.AgeHours)
            ? new(AlertKind.PmOverdue, id, $"{id} has run {state.AgeHours:N0} h since its last service, and the limit is {type.Pm.MaxHours:N0} h.")
        : step.Pm && Elapsed > 0.5 && !(state.ServicedAt >= _calendar.StartOf(Period))
            ? new(AlertKind.PmOverdue, id, $"{id} was to be serviced on {_calendar.DateOf(Period):O}, and no service is on record.")
        : null;

    private Alert? FailingMoreThanType(string id, MachineType type, MachineState state) =>
        snapshot.Laws.GroupOf(type) is { } group && type.Failure.Law == WearLaw.Usage && group.Law.ChanceOfSoMany(state.Evidence()) < LemonChance
            ? new(AlertKind.FailingMoreThanType, id,
                $"{id} has failed {state.Failures} times, where a usual {type.Id} would have failed {state.Evidence().ExpectedFailures(group.Law.Law):N1} times.")
            : null;

    private Alert? ServiceLevelAtRisk(Warehouse warehouse)
    {
        var stock = snapshot.Warehouses[warehouse.Id].Stock;
        if (stock < -1e-6)
        {
            return new(AlertKind.ServiceLevelAtRisk, warehouse.Id, $"{warehouse.Id} has a backlog of {-stock:N0} units.");
        }

        // Until the next shipment can arrive only the stock and what is on its way count; after that, the plan's own shortfalls do.
        var state = snapshot.Warehouses[warehouse.Id];
        var demand = new DemandOutlook(snapshot.At, warehouse.Id, state).From(Math.Max(0, Period), warehouse.LeadTime + 1);
        var (expected, variance) = (stock + (state.TallyOf(Period).Demand is null ? 0 : demand.Mean[0] * Elapsed), 0.0);
        for (var k = 0; k < warehouse.LeadTime && Period >= 0; k++)
        {
            expected += state.InTransit.Where(sent => Math.Max(0, RunningPeriod.Due(_calendar, warehouse, sent) - Period) == k).Sum(sent => sent.Units) - demand.Mean[k];
            variance += Math.Pow(demand.StdDev[k], 2) * (k == 0 && state.TallyOf(Period).Demand is not null ? 1 - Elapsed : 1);
            var chance = variance > 0 ? Normal.CDF(0, Math.Sqrt(variance), expected) : expected < 0 ? 0 : 1;
            if (1 - chance > 2 * (1 - warehouse.ServiceLevel))
            {
                return new(AlertKind.ServiceLevelAtRisk, warehouse.Id, $"{warehouse.Id} has a {1 - chance:P0} chance of a backlog in the period from {_calendar.DateOf(Period + k):O}.");
            }
        }

        return latest?.Warehouses.FirstOrDefault(planned => planned.Id == warehouse.Id)?.Periods
            .Where(period => period.Arrives >= _calendar.DateOf(Period) && period.Shortfall > Math.Max(1, period.SafetyStock / 4)).Take(1)
            .Select(period => new Alert(AlertKind.ServiceLevelAtRisk, warehouse.Id,
                $"The plan leaves {warehouse.Id} {period.Shortfall:N0} units under its safety stock in the period from {period.Arrives:O}.")).FirstOrDefault();
    }

    private Alert? LeaseNoticeNear(Decision decision) =>
        decision.Kind != DecisionKind.Visit && _calendar.PeriodOf(decision.DecideBy) - Period is 0 or 1 && decision.Date > _calendar.DateOf(Period)
            ? new(AlertKind.LeaseNoticeNear, decision.Machines[0], decision.Kind == DecisionKind.Return
                ? $"Give notice on {decision.Machines[0]} by {decision.DecideBy:O}, to return it on {decision.Date:O}."
                : $"Order {decision.Machines[0]} by {decision.DecideBy:O}, to have it on {decision.Date:O}.")
            : null;

    /// <summary>Hours may come at any time of a period, so the fleet is behind only once it is half over, and clearly so.</summary>
    private Alert? BehindPlan(Dictionary<string, MachinePeriod> steps)
    {
        var (planned, run) = (steps.Values.Sum(step => step.Hours), snapshot.Machines.Values.Sum(state => state.HoursIn(Period)));
        return Elapsed > 0.5 && run < planned * (Elapsed - BehindShare)
            ? new(AlertKind.BehindPlan, "fleet", $"The fleet has run {run:N0} of this period's {planned:N0} planned hours, with {Elapsed:P0} of the period gone.")
            : null;
    }

    private Alert? Silent(string id, MachineState state, MachinePeriod? step)
    {
        var since = state.LastEventAt ?? snapshot.At.Terms.Opening;
        var expected = step is { } planned ? planned.Hours > 0 && Elapsed > 0.5 && !(state.LastEventAt >= _calendar.StartOf(Period)) : (_now - since).TotalDays > 2 * _calendar.Grid.DaysPerPeriod;
        return expected && state.Condition == MachineCondition.Running ? new(AlertKind.SilentMachine, id, $"Nothing has been heard of {id} since {since:yyyy-MM-dd}.") : null;
    }
}
