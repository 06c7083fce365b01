using JointPm.Models.Inputs;

namespace JointPm.Planning.Tests;

public class WorkingTimeTests
{
    private static readonly DateTimeOffset Monday = new(2027, 1, 4, 0, 0, 0, TimeSpan.Zero);

    public static IEnumerable<TheoryDataRow<int>> Many => Seeds.UpTo(10);

    [Theory]
    [InlineData("""{days: [mon, tue, wed, thu, fri], from: "06:00", to: "22:00"}""", 80)]
    [InlineData("{days: Mon-Fri, from: 6:00, to: 22:00}", 80)]
    [InlineData("{days: [Monday, FRI], from: 6 am, to: 2 pm}", 16)]
    [InlineData("{days: sat-mon, from: 22:00, to: 06:00}", 24)]
    [InlineData("{days: mon-sun, from: 00:00, to: 24:00}", 168)]
    [InlineData("[{days: mon-fri, from: 06:00, to: 14:00}, {days: fri-sat, from: 12:00, to: 16:00}]", 46)]
    public void A_week_has_the_hours_that_it_lists(string workingTime, double hours) =>
        Assert.Equal(hours, WeekOf(workingTime).HoursBetween(Monday, Monday.AddDays(7)));

    [Theory, MemberData(nameof(Many))]
    public void The_hours_between_two_times_are_those_counted_one_by_one(int seed)
    {
        var random = new Random(seed);
        var from = Monday.AddHours(random.Next(-500, 500));
        var hours = Enumerable.Range(0, random.Next(2000)).Select(hour => from.AddHours(hour)).ToList();
        var worked = hours.Count(hour =>
            hour.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && hour.Hour is >= 6 and < 22
        );

        var week = WeekOf("{days: mon-fri, from: 06:00, to: 22:00}");

        Assert.Equal(worked, week.HoursBetween(from, from.AddHours(hours.Count)));
    }

    [Theory]
    [InlineData("{days: [mon, funday], from: 06:00, to: 22:00}", "calendar.workingTime[0].days")]
    [InlineData("{days: [], from: 06:00, to: 22:00}", "calendar.workingTime[0].days")]
    [InlineData("{days: mon, from: 25:00, to: 22:00}", "calendar.workingTime[0].from")]
    [InlineData("[]", "calendar.workingTime")]
    public void What_is_no_working_time_is_refused_at_its_place(string workingTime, string place) =>
        Assert.Contains(place, Assert.Throws<InvalidInputException>(() => WeekOf(workingTime)).Message);

    private static WorkingWeek WeekOf(string workingTime) =>
        new(Scenario.Parse(Sample.Yaml.Replace("horizon: 6", $"horizon: 6, workingTime: {workingTime}")).Calendar);
}
