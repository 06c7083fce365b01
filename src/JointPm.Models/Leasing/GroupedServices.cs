using JointPm.Models.Numerics;
using JointPm.Models.Reliability;

namespace JointPm.Models.Leasing;

/// <summary>The service intervals for a production plan: each machine's own, and one for them all.</summary>
internal sealed class GroupedServices
{
    private readonly LeasingParameters _p;
    private readonly List<double?[]> _loads;

    public GroupedServices(LeasingParameters parameters, IReadOnlyList<LeasingPeriod> periods)
    {
        _p = parameters;
        var machines = Enumerable.Range(0, periods.Max(period => period.Machines));
        _loads = [.. machines.Select(machine => periods.Select(period => Load(period, machine)).ToArray())];

        var own = _loads.ConvertAll(OwnPlan);
        Individual = new IndividualServices(own.Sum(plan => plan.Cost), own);
    }

    public IndividualServices Individual { get; }

    /// <summary>The numbers of intervals that the horizon can be cut into.</summary>
    private IEnumerable<int> Counts => Enumerable.Range(1, _p.Horizon);

    public ServicePlan At(double interval) => At(interval, _loads);

    public ServicePlan AtCentreOfGravity()
    {
        var own = Individual.Machines.Select(plan => (plan.Interval, plan.ExpectedFailures));
        return At(_loads.Count == 0 ? _p.Horizon : CentreOfGravity.Of(own));
    }

    /// <summary>The cost jumps wherever the number of services does, so each number is searched on its own.</summary>
    public ServicePlan Search() =>
        Counts.Select(count => At(BestInterval(count))).Append(AtCentreOfGravity()).MinBy(plan => plan.Cost)!;

    /// <summary>As in the paper's Table 2, a machine's own interval divides the horizon.</summary>
    private ServicePlan OwnPlan(double?[] loads) =>
        Counts.Select(count => At(Even(count), [loads])).MinBy(plan => plan.Cost)!;

    private double Even(int count) => (double)_p.Horizon / count;

    private double BestInterval(int count) =>
        count == 1 ? _p.Horizon : Minimum.Between(interval => At(interval).Cost, Even(count), Even(count - 1)).At;

    /// <summary>Equation 5.</summary>
    private ServicePlan At(double interval, List<double?[]> machines)
    {
        var services = AdditiveWear.Services(_p.Horizon, interval);
        var failures = machines.Sum(loads => AdditiveWear.Failures(new Weibull(_p.Shape, _p.Scale), loads, interval));
        return new ServicePlan(interval, services, failures, (_p.ServiceCost * services) + (_p.RepairCost * failures));
    }

    private double? Load(LeasingPeriod period, int machine)
    {
        return machine >= period.Machines
            ? null
            : (Share(period.RegularHours, _p.RegularHours) + Share(period.OvertimeHours, _p.OvertimeHours))
                / (_p.RegularHours + _p.OvertimeHours);

        double Share(double hours, double most) =>
            _p.Loading == Loading.Even ? hours / period.Machines : Math.Clamp(hours - (machine * most), 0, most);
    }
}
