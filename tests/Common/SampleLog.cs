using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Tests;

/// <summary>The sample fleet's terms and events, as the domain takes them.</summary>
internal static class SampleLog
{
    /// <summary>The terms of a fleet that has just been given a scenario.</summary>
    public static FleetTerms TermsOf(string yaml) =>
        FleetTerms.None.With([new LoggedEvent(1, default, TermsChanges.Create(Scenario.Parse(yaml).ToJson()))]);

    /// <summary>An event some hours after the start, whose id sorts by its number.</summary>
    public static FleetEvent Event(int number, double hour, string type, string subject, object data) =>
        new(
            "/test",
            $"{number:D6}",
            $"jointpm.{type}",
            subject,
            Sample.Start.AddHours(hour),
            JsonFormat.Write(data ?? new { })
        );
}
