using System.Text;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;
using JointPm.Models.Inputs;
using JointPm.Planning.Plans;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Files.Plans;

/// <summary>A plan's decisions as an iCalendar file, each on the day by which it has to be arranged.</summary>
internal static class CalendarFeed
{
    public static byte[] Of(Plan plan, string fleet)
    {
        var calendar = new Ical.Net.Calendar();
        calendar.AddProperty(
            "X-WR-CALNAME",
            string.Concat(plan.Name.Select(letter => char.IsControl(letter) ? ' ' : letter))
        );
        foreach (var alike in plan.Decisions.GroupBy(KeyOf))
        {
            foreach (var (n, decision) in alike.Index())
            {
                calendar.Events.Add(EntryOf(plan, decision, identity: $"{fleet}/{alike.Key}/{n}"));
            }
        }

        return Encoding.UTF8.GetBytes(new CalendarSerializer().SerializeToString(calendar)!);
    }

    /// <summary>
    /// A visit is known by its date, and a lease or return by its machine, so a re-plan updates its entries.
    /// </summary>
    private static string KeyOf(Decision decision) =>
        decision.Kind == DecisionKind.Visit ? $"visit/{decision.Date:O}" : $"{decision.Kind}/{decision.Machines[0]}";

    private static CalendarEvent EntryOf(Plan plan, Decision decision, string identity)
    {
        var stored = plan as PlanVersion;
        var stamp = stored?.CreatedAt.UtcDateTime
            ?? plan.Periods[0].Start.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);
        return new CalendarEvent
        {
            Uid = $"{Digest.Of(identity)}@jointpm",
            Sequence = stored?.Version ?? 0,
            DtStamp = new CalDateTime(stamp),
            Start = new CalDateTime(decision.DecideBy),
            End = new CalDateTime(decision.DecideBy.AddDays(1)),
            Summary = SummaryOf(decision),
            Description = $"{string.Join(", ", decision.Machines)}\n{decision.Reason}",
        };
    }

    private static string SummaryOf(Decision decision) =>
        decision.Kind switch
        {
            DecisionKind.Lease => $"Order {decision.Machines[0]} for {decision.Date:O}",
            DecisionKind.Return => $"Give notice on {decision.Machines[0]} for {decision.Date:O}",
            _ => $"Service {Spelling.Some(decision.Machines)}",
        };
}
