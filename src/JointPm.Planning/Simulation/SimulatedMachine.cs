using JointPm.Models.Numerics;
using JointPm.Planning.Plans;
using JointPm.Planning.Rolling;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Simulation;

/// <param name="AfterHours">Into the period's run.</param>
internal readonly record struct DrawnFailure(double AfterHours, double RepairHours);

/// <summary>
/// One machine of a simulated floor. It fails when its summed hazard crosses the next of its own thresholds, so with
/// one random stream it meets the same luck whatever it is told to do.
/// </summary>
internal sealed class SimulatedMachine(Machine opening, RandomStream random)
{
    private const int MostFailuresInPeriod = 100_000;

    private Machine _state = opening;
    private double? _hazardToNextFailure;

    /// <summary>
    /// The machine as it stands, under its present terms. One that was bought or sold keeps only its age.
    /// </summary>
    public Machine Show(Machine listed) =>
        listed.IsOwned == _state.IsOwned ? _state.UnderTermsOf(listed) : listed with { AgeHours = _state.AgeHours };

    /// <param name="machine">As it was shown, with the type that it truly has.</param>
    public MachineFacts Run(TypedMachine machine, MachinePeriod decided, FloorReporter? reporter)
    {
        machine = decided.OnSite && !machine.Machine.IsOnSite ? machine.OnArrival() : machine;
        var type = machine.Type;
        var transition = Transition.Of(machine, decided);
        var failures = decided.OnSite ? DrawFailures(transition) : [];
        var lostHours = (decided.Pm ? type.Pm.Hours : 0) + failures.Sum(failure => failure.RepairHours);
        var output = type.OutputAfterLosing(decided.Hours, lostHours);
        var make = type.Makes is null ? null : LotsIn(usefulHours: output, transition);
        output = make?.Values.Sum() ?? output;
        reporter?.Ran(transition, output, make, failures);
        _state = transition.Closing();

        return new MachineFacts(machine)
        {
            OnSite = decided.OnSite,
            Installs = transition.Installs ? 1 : 0,
            Returns = transition.Returns ? 1 : 0,
            Hours = decided.Hours,
            Units = output,
            Make = make,
            StartAge = transition.StartAge,
            Services = decided.Pm ? 1 : 0,
            Failures = failures.Count,
            DowntimeHours = lostHours,
            ServiceCost = decided.Pm ? type.Pm.Cost : 0,

            // Charging the likely failures, not those drawn, keeps the mean cost and takes out most of its noise.
            RepairCost = type.CostOfRepairs(transition.Failures),
        };
    }

    /// <summary>
    /// Luck lengthens or shortens the runs. Hours that the plan left over stay unused, unless luck is bad.
    /// </summary>
    private static Dictionary<string, double> LotsIn(double usefulHours, Transition planned)
    {
        var type = planned.Machine.Type;
        var needed = type.HoursToMake(planned.Decided.Make);
        var leftOver = Math.Max(0, planned.UsefulHours - needed);
        return type.FittedTo(planned.Decided.Make, Math.Max(Math.Min(needed, usefulHours), usefulHours - leftOver));
    }

    private List<DrawnFailure> DrawFailures(Transition transition)
    {
        var type = transition.Machine.Type;
        var hours = transition.Decided.Hours;
        var hazard = transition.Failures;
        var failures = new List<DrawnFailure>();
        var threshold = _hazardToNextFailure ?? random.NextExponential();
        while (threshold < hazard && failures.Count < MostFailuresInPeriod)
        {
            var afterHours = Math.Clamp(type.HoursUntil(threshold, transition.StartAge, hours), 0, hours);
            failures.Add(new DrawnFailure(afterHours, type.Failure.RepairHours * random.NextExponential()));
            threshold += random.NextExponential();
        }

        _hazardToNextFailure = Math.Max(0, threshold - hazard);
        return failures;
    }
}
