using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Tests.Today;

/// <summary>
/// A plant does what its work list says on each weekday, and sends the week's events on Friday night.
/// </summary>
public class QuietAlertTests
{
    private const int Days = 70;
    private const string Weekdays = """{days: mon-fri, from: "04:00", to: "22:00"}""";

    public static IEnumerable<TheoryDataRow<PeriodLength, FleetClock, bool>> Plants =>
        from shop in Shop.All
        from sumsUp in new[] { false, true }
        select new TheoryDataRow<PeriodLength, FleetClock, bool>(shop.Data.Item1, shop.Data.Item2, sumsUp);

    [Theory, MemberData(nameof(Plants))]
    public void No_alarm_sounds_on_any_day(PeriodLength length, FleetClock clock, bool sumsUp)
    {
        var plant = new FridayPlant(new(length, clock), sumsUp);

        var alarms = Enumerable.Range(0, Days).SelectMany(_ => plant.Work()).ToList();

        Assert.True(alarms.Count == 0, string.Join(Environment.NewLine, alarms.Take(5)));
        Assert.True(plant.Twin.Fleet.Machine("A").Services > 0 || length == PeriodLength.Month);
    }

    [Fact]
    public void A_machine_that_misses_its_Fridays_is_silent_while_the_others_are_not()
    {
        var plant = new FridayPlant(new(PeriodLength.Week, FleetClock.Wall), sumsUp: true);
        Assert.Empty(Enumerable.Range(0, 21).SelectMany(_ => plant.Work()).ToList());

        plant.Mute = "B";
        var alarms = string.Join('\n', Enumerable.Range(0, 14).SelectMany(_ => plant.Work()));

        Assert.Contains("silentMachine:B", alarms);
        Assert.DoesNotContain("silentMachine:A", alarms);
    }

    [Theory, InlineData(0.05, true), InlineData(0.5, false)]
    public void A_fleet_is_behind_once_its_planned_hours_no_longer_fit(double shareRun, bool isBehind)
    {
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Wall));
        var plan = twin.Replan();

        foreach (var machine in plan.Machines.Take(2))
        {
            twin.Send(0.7, "machine.produced", machine.Id, new { hours = shareRun * machine.Periods[0].Hours });
        }

        Assert.Equal(isBehind, twin.Fleet.Alerts().Contains("behindPlan:fleet"));
    }

    [Fact]
    public void A_planned_service_is_missed_once_the_machines_reports_have_passed_it()
    {
        var twin = new ShopTwin(new(PeriodLength.Week, FleetClock.Wall), "pins: [{machine: A, period: 1, pm: true}]");
        twin.Replan();
        twin.PassTo(0.65);
        Assert.DoesNotContain("pmOverdue:A", twin.Fleet.Alerts());

        twin.Send(0.7, "machine.produced", "A", new { hours = 60 });

        Assert.Contains("pmOverdue:A", twin.Fleet.Alerts());
    }

    /// <param name="sumsUp">Whether hours and sales come as the week's totals, and not dated by the day.</param>
    private sealed class FridayPlant(Shop shop, bool sumsUp)
    {
        private readonly List<(DateTimeOffset Time, string Type, string Subject, object Data)> _unsent = [];
        private readonly Dictionary<string, (double Hours, double Units)> _totals = [];
        private DateOnly _day = shop.Date(0);
        private PeriodWork _work;
        private int _workingDays;

        public ShopTwin Twin { get; } = new(shop, ChangeFor(shop));

        /// <summary>A machine whose reports are lost.</summary>
        public string Mute { get; set; }

        private PeriodGrid Grid => Twin.Fleet.Terms.Grid;

        /// <summary>Goes through one day, and returns the alarms of its noon and its night.</summary>
        public List<string> Work()
        {
            var midnight = Grid.StartOf(_day);
            var period = Grid.PeriodOf(_day);
            if (Grid.DateOf(period) == _day)
            {
                Begin(period, midnight);
            }

            Twin.PassTo(midnight.AddHours(12));
            var alarms = Twin.Fleet.Alarms();
            if (IsWeekday(_day))
            {
                Run(period, midnight.AddHours(21));
            }

            if (_day.DayOfWeek == DayOfWeek.Friday)
            {
                Report(midnight.AddHours(22));
            }

            var today = _day;
            _day = _day.AddDays(1);
            return
            [
                .. alarms.Concat(Twin.Fleet.Alarms()).Select(alert => $"{today:ddd MM-dd} {alert.Id} {alert.Message}"),
            ];
        }

        private static bool IsWeekday(DateOnly day) => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday);

        /// <summary>A daily plant's calendar and forecast leave out the weekends.</summary>
        private static string ChangeFor(Shop shop)
        {
            var open = Enumerable
                .Range(0, Days + 20)
                .Select(k => shop.Length != PeriodLength.Day || IsWeekday(shop.Date(k)) ? 1 : 0)
                .ToList();
            var mean = JsonFormat.Write(open.Select(share => share * shop.Demand));
            var stdDev = JsonFormat.Write(open.Select(share => share * shop.Demand / 20));
            return $$$"""
                calendar: {workingTime: {{{Weekdays}}}, openShare: {{{JsonFormat.Write(open)}}}}
                machines: [{id: B, status: owned}]
                warehouses: [{id: W, demand: {mean: {{{mean}}}, stdDev: {{{stdDev}}}}}]
                """;
        }

        private void Begin(int period, DateTimeOffset midnight)
        {
            Twin.PassTo(midnight.AddSeconds(1));
            _work = Twin.Replan().Running;
            var days = Enumerable.Range(0, Grid.DateOf(period + 1).DayNumber - _day.DayNumber);
            _workingDays = days.Count(day => IsWeekday(_day.AddDays(day)));
            foreach (var task in Twin.Fleet.Work().Machines.Where(task => task.Pm))
            {
                _unsent.Add((midnight.AddHours(3), "machine.serviced", task.Id, null));
            }
        }

        private void Run(int period, DateTimeOffset evening)
        {
            foreach (var (id, work) in _work.Machines.Where(entry => entry.Value.Rest.OnSite && entry.Key != Mute))
            {
                var (hours, units) = _totals.GetValueOrDefault(id);
                _totals[id] = (hours + (work.Rest.Hours / _workingDays), units + (work.Rest.Output / _workingDays));
            }

            _totals["W"] = (0, _totals.GetValueOrDefault("W").Units + (shop.Demand / _workingDays));
            var shipment = $"{period}/{_day:O}";
            _unsent.Add(
                (
                    evening,
                    "shipment.dispatched",
                    "W",
                    new { shipment, units = _work.Warehouses["W"].Rest.Ship / _workingDays }
                )
            );
            _unsent.Add((evening, "shipment.received", "W", new { shipment }));
            if (!sumsUp || _day.DayOfWeek == DayOfWeek.Friday)
            {
                _unsent.AddRange(
                    _totals.Select(entry =>
                        (
                            evening,
                            entry.Key == "W" ? "demand.recorded" : "machine.produced",
                            entry.Key,
                            (object)new { hours = entry.Value.Hours, units = entry.Value.Units }
                        )
                    )
                );
                _totals.Clear();
            }
        }

        private void Report(DateTimeOffset night)
        {
            Twin.PassTo(night);
            _unsent.ForEach(e => Twin.Send(e.Time, e.Type, e.Subject, e.Data));
            _unsent.Clear();
        }
    }
}
