using System.Text;
using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Serialization;
using JointPm.Models.Inputs;
using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Files.Plans;

/// <summary>
/// A plan's decisions as an iCalendar file. An order or a notice stands on its deadline. A visit stands on its own day,
/// with a reminder on the last day to book it.
/// </summary>
internal static class CalendarFeed
{
    public static byte[] Of(Plan plan, string fleet)
    {
        var calendar = new Ical.Net.Calendar();
        calendar.AddProperty(
            "X-WR-CALNAME",
            string.Concat(plan.Name.Select(letter => char.IsControl(letter) ? ' ' : letter))
        );
        foreach (var decision in (plan as PlanVersion)?.AllDecisions() ?? DecisionIds.Complete(plan.Decisions))
        {
            calendar.Events.Add(EntryOf(plan, decision, identity: $"{fleet}/{decision.Id}"));
        }

        // RFC 5545 wants at least one component, and a time zone shows as no entry.
        if (calendar.Events.Count == 0)
        {
            calendar.AddTimeZone("UTC", DateTime.UnixEpoch, includeHistoricalData: false);
        }

        return Encoding.UTF8.GetBytes(new CalendarSerializer().SerializeToString(calendar)!);
    }

    private static CalendarEvent EntryOf(Plan plan, Decision decision, string identity)
    {
        var stored = plan as PlanVersion;
        var stamp = stored?.CreatedAt.UtcDateTime
            ?? plan.Periods[0].Start.ToDateTime(TimeOnly.MinValue, DateTimeKind.Utc);
        var isVisit = decision.Kind == DecisionKind.Visit;
        var day = isVisit ? decision.Date : decision.DecideBy;
        var entry = new CalendarEvent
        {
            Uid = $"{Digest.Of(identity)}@jointpm",
            Sequence = stored?.Version ?? 0,
            DtStamp = new CalDateTime(stamp),
            Start = new CalDateTime(day),
            End = new CalDateTime(day.AddDays(1)),
            Summary = SummaryOf(decision),
            Description = $"{string.Join(", ", decision.Machines)}\n{decision.Reason}",
        };
        if (isVisit && decision.DecideBy < decision.Date)
        {
            entry.Description += $"\nBook it by {decision.DecideBy:O}.";
            entry.Alarms.Add(ReminderToBook(decision));
        }

        return entry;
    }

    private static Alarm ReminderToBook(Decision visit) =>
        new()
        {
            Action = AlarmAction.Display,
            Description = $"Book the visit of {visit.Date:O}",
            Trigger = new Trigger(Duration.FromDays(visit.DecideBy.DayNumber - visit.Date.DayNumber)),
        };

    private static string SummaryOf(Decision decision) =>
        decision.Kind switch
        {
            DecisionKind.Lease when decision.Arranged is CommitmentRule.Confirmed =>
                $"{decision.Machines[0]} is ordered for {decision.Date:O}",
            DecisionKind.Return when decision.Arranged is CommitmentRule.Confirmed =>
                $"{decision.Machines[0]} is under notice for {decision.Date:O}",
            DecisionKind.Lease => $"Order {decision.Machines[0]} for {decision.Date:O}",
            DecisionKind.Return => $"Give notice on {decision.Machines[0]} for {decision.Date:O}",
            _ => $"Service {Spelling.Some(decision.Machines)}",
        };
}
