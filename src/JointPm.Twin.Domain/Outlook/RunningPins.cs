using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// Fits the pins and visits of the running period to what is left of it. What the floor has made impossible is dropped,
/// since nobody can unpin the past, and a plan must not fail for it.
/// </summary>
/// <param name="scenario">Its first period is the running one.</param>
internal sealed class RunningPins(Scenario scenario, IReadOnlyDictionary<string, MachineSoFar> machines)
{
    private readonly PlanCalendar _calendar = scenario.Calendar;
    private readonly Crew _crew = scenario.Maintenance;

    /// <param name="canBook">Whether a visit that nobody has booked can still come in this period.</param>
    public Scenario Apply(bool canBook)
    {
        var now = scenario
            .Pins.Where(pin => pin.Periods(_calendar).FirstOrDefault(-1) == 0)
            .ToLookup(pin => pin.Machine);
        var later =
            from pin in scenario.Pins
            where pin.LastPeriod(_calendar) > 0
            select pin.FirstPeriod(_calendar) > 0 ? pin : pin with { Date = _calendar.DateOf(1) };
        var ofMachines = scenario
            .TypedMachines()
            .Where(typed => now.Contains(typed.Id))
            .Select(typed => Fitted(typed, now[typed.Id]))
            .OfType<Pin>()
            .ToList();

        var mostVisits = now[null].Any(pin => pin.Visit is false) ? 0 : _crew.MostVisits(0);
        if (ofMachines.Count(pin => pin.Pm is true) > _crew.PlacesIn(mostVisits))
        {
            ofMachines = [.. ofMachines.Select(pin => pin.Pm is true ? PresenceOf(pin) : pin).OfType<Pin>()];
        }

        var decided = ofMachines.ToDictionary(pin => pin.Machine!);
        var ofLots = scenario
            .TypedMachines()
            .SelectMany(typed => FittedLots(typed, now[typed.Id], decided.GetValueOrDefault(typed.Id)));
        var isPaidFor = mostVisits > 0 && IsVisitPaidFor(isPinned: now[null].Any(pin => pin.Visit is true));
        var visits = Math.Min(mostVisits, Math.Max(isPaidFor ? 1 : 0, VisitsLeft(ofMachines, canBook)));
        Pin[] ofVisit = isPaidFor ? [new Pin { Date = _calendar.Start, Visit = true }] : [];
        return scenario with
        {
            Maintenance = _crew with { MaxVisits = _crew.MaxVisits.With(0, visits) },
            Pins = [.. ofMachines, .. ofLots, .. ofVisit, .. later],
        };
    }

    /// <summary>Null if the pin says nothing of that.</summary>
    private static Pin? PresenceOf(Pin pin) => pin.OnSite is null ? null : pin with { Pm = null, Hours = null };

    /// <summary>A visit that is under way costs no more for the machines that it has yet to service.</summary>
    private bool IsVisitPaidFor(bool isPinned) =>
        machines.Values.Any(machine => machine.IsServiced)
            ? machines.Values.Any(machine => machine.AwaitsService)
            : isPinned;

    private int VisitsLeft(List<Pin> pins, bool canBook)
    {
        var made = _crew.VisitsFor(machines.Values.Count(machine => machine.IsServiced));
        var planned = machines.Values.Count(machine => machine.Planned is { Pm: true } && !machine.IsServiced);
        var booked = _crew.VisitsFor(Math.Max(planned, pins.Count(pin => pin.Pm is true)));
        return Math.Max(booked, canBook ? _crew.MostVisits(0) - made : 0);
    }

    /// <summary>All of a machine's pins as one, for the work that is still to do. Null if none can be kept.</summary>
    private Pin? Fitted(TypedMachine typed, IEnumerable<Pin> pins)
    {
        if (pins.All(pin => (pin.OnSite ?? pin.Pm) is null && pin.Hours is null))
        {
            return null;
        }

        var soFar = machines[typed.Id];
        var left = soFar.HoursLeft();
        var pm = pins.Max(pin => pin.Pm);
        var pin = new Pin
        {
            Machine = typed.Id,
            Date = _calendar.Start,
            OnSite = pins.Max(pin => pin.OnSite),
            Pm = pm is true && soFar.IsServiced ? false : pm,
            Hours = pins.Max(pin => pin.Hours) is { } hours
                ? Math.Clamp(typed.Type.ShiftsIn(hours - left.AlreadyRun) * typed.Type.ShiftHours, 0, left.Most)
                : null,
        };
        return new[] { pin, PresenceOf(pin) }.FirstOrDefault(fitted => fitted is not null && CanKeep(typed, fitted));
    }

    /// <summary>What is left of each pinned lot, as far as the machine's hours still hold it.</summary>
    /// <param name="decided">Its other pins, as one.</param>
    private IEnumerable<Pin> FittedLots(TypedMachine typed, IEnumerable<Pin> pins, Pin? decided)
    {
        var soFar = machines[typed.Id];
        var lots = pins.Where(pin => pin.Product is not null).Reverse().DistinctBy(pin => pin.Product).ToList();
        var hoursLeft = lots.Count > 0 ? MostUsefulHours(typed, decided) : 0;
        foreach (var pin in lots)
        {
            var making = typed.Type.WayToMake(pin.Product!)!;
            var units = Math.Clamp(pin.Units!.Value - soFar.Made(making.Product), 0, making.UnitsIn(hoursLeft));
            hoursLeft -= making.HoursFor(units);
            yield return new Pin
            {
                Machine = typed.Id,
                Date = _calendar.Start,
                Product = making.Product,
                Units = units,
            };
        }
    }

    private double MostUsefulHours(TypedMachine typed, Pin? decided)
    {
        var pin = decided ?? new Pin();
        var shifts = typed.Type.ShiftsWithin(machines[typed.Id].HoursLeft().Most);
        var choices = pin.Hours is { } pinned
            ? [pinned]
            : Enumerable.Range(0, shifts + 1).Select(count => count * typed.Type.ShiftHours);
        var hours = choices.LastOrDefault(some => CanKeep(typed, pin with { Hours = some }));
        return Transition.Of(typed, new MachinePeriod(OnSite: true, hours, pin.Pm ?? false)).UsefulHours;
    }

    private bool CanKeep(TypedMachine typed, Pin pin)
    {
        var works = pin.Pm is true || pin.Hours > 0;
        var plainest = new MachinePeriod(
            pin.OnSite ?? (works || typed.Machine.IsOnSite),
            pin.Hours ?? 0,
            pin.Pm ?? false
        );
        return !PlanRules.OfMachine(_calendar, typed, [plainest]).Any();
    }
}
