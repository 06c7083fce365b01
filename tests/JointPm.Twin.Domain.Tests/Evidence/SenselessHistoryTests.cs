using JointPm.Planning.Documents;

namespace JointPm.Twin.Domain.Tests.Evidence;

/// <summary>Any events that are accepted must leave a fleet that can be read and planned.</summary>
public class SenselessHistoryTests
{
    public static IEnumerable<TheoryDataRow<int>> Many => Seeds.UpTo(30);

    [Theory, MemberData(nameof(Many))]
    public void Events_at_random_give_finite_views_and_a_valid_scenario(int seed)
    {
        for (var round = 0; round < 10; round++)
        {
            var random = new Random((10 * seed) + round);
            var yaml = Pick(random, Sample.Yaml, PaperFleet.OnWeekdays)
                .Replace("period: week", Pick(random, "period: day", "period: week", "period: month"))
                .Replace(
                    "demand: {mean: 700, stdDev: 50}",
                    Pick(random, "", "demand: {mean: 0, stdDev: 0}", "demand: {mean: 700, stdDev: 50}")
                );
            var fleet = new PaperFleet(yaml);
            fleet.Plan(random.Next(5), "A", hours: 40, output: 400, ship: 700, pm: true);
            var span = Pick(random, 3, 200, 5000, 40_000);
            for (var count = Pick(random, 2, 10, 40, 300); count > 0; count--)
            {
                SendOne(fleet, random, hour: random.Next(-span / 10, span));
            }

            // Writing JSON refuses a number that is not finite.
            JsonFormat.Write(new object[] { fleet.Machine(), fleet.Warehouse(), fleet.Learning(), fleet.Alerts() });
            Assert.DoesNotContain(fleet.Doubts(), doubt => doubt.InWords().Contains("NaN"));
            Assert.Distinct(fleet.Doubts().Select(doubt => doubt.Id));
            Assert.Empty(ScenarioChecks.CheckForPlanning(fleet.ToPlan()));
        }
    }

    [Theory, MemberData(nameof(Many))]
    public void Plans_made_among_random_events_pass_the_audit_and_do_not_call_for_themselves(int seed)
    {
        var random = new Random(seed);
        var yaml = Pick(random, Sample.Yaml, PaperFleet.OnWeekdays)
            .Replace("period: week", Pick(random, "period: day", "period: week", "period: month"))
            .Replace("maxVisits: 1", Pick(random, "maxVisits: 1", "maxVisits: 1, bookingDays: 9"))
            .Replace(
                "effort: 0",
                Pick(
                    random,
                    "effort: 0",
                    "effort: 0, commitments: confirmed, safety: openLoop",
                    "effort: 0, policy: periodic"
                )
            );
        var fleet = new PaperFleet(yaml);
        var hour = 0;
        for (var round = 0; round < 25; round++)
        {
            hour += Pick(random, 0, 1, 7, 24, 60, 168);
            SendOne(fleet, random, hour - Pick(random, 0, 0, 0, 100));
            SendPaperwork(fleet, random, hour);

            var (plan, _) = fleet.Replan();

            Assert.False(fleet.HasDrifted(), $"round {round}");
            Assert.Distinct(plan.AllDecisions().Select(decision => decision.Id));
            Assert.All(fleet.Work().Machines, task => Assert.InRange(task.Hours, 0, 56));
            JsonFormat.Write(fleet.Alarms());
        }
    }

    private static void SendPaperwork(PaperFleet fleet, Random random, int hour)
    {
        var from = $"{Sample.Start.AddHours(hour).AddDays(random.Next(-10, 40)):yyyy-MM-dd}";
        var type = Pick(
            random,
            "lease.ordered",
            "lease.noticeGiven",
            "lease.cancelled",
            "tool.replaced",
            "tool.replaced"
        );
        fleet.Send(
            hour,
            type,
            type == "tool.replaced" ? "die" : Pick(random, "A", "B", "C"),
            new { from, toolType = "die" }
        );
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static void SendOne(PaperFleet fleet, Random random, int hour)
    {
        var units = Pick(random, 0, 1, 8, 8, 40, 700, 700, 65_535, 1e6);
        var from = Pick(random, null, null, $"{Sample.Start.AddHours(hour - Pick(random, 0, 5, 900)):O}");
        var machine = Pick(random, "A", "A", "B", "C");
        var shipment = $"{random.Next(4)}";
        (string Type, string Subject, object Data) e = random.Next(16) switch
        {
            0 => ("machine.failed", machine, null),
            1 => ("machine.repaired", machine, null),
            2 => ("machine.serviced", machine, new { hoursCounter = units }),
            3 => (Pick(random, "machine.leased", "machine.returned"), machine, null),
            4 => ("machine.produced", machine, new { hours = units, from }),
            5 => ("machine.produced", machine, new { units }),
            6 => ("machine.produced", machine, new { hours = Pick(random, 0, 8), units }),
            7 => ("machine.produced", machine, new { hoursCounter = units }),
            8 => ("machine.produced", machine, new { unitsCounter = units }),
            9 => ("shipment.dispatched", "W", new { shipment, units }),
            10 => ("shipment.received", "W", new { shipment }),
            11 => (
                "shipment.received",
                "W",
                new
                {
                    shipment,
                    units,
                    partial = random.Next(2) == 0,
                }
            ),
            12 => ("stock.counted", Pick(random, "W", "store"), new { units }),
            13 => ("demand.returned", "W", new { units }),
            _ => (
                "demand.recorded",
                "W",
                new
                {
                    units,
                    from,
                    stockOut = random.Next(5) == 0,
                }
            ),
        };
        fleet.Send(fleet.Event(hour, e.Type, e.Subject, e.Data) with { Source = Pick(random, "/mes", "/erp") });
    }
}
