using System.Diagnostics;
using System.Diagnostics.Metrics;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Grains.Telemetry;

/// <summary>What the twin measures of its own work. Users' dashboards rely on these names.</summary>
internal sealed class ServiceTelemetry
{
    public const string Name = "JointPm";
    public const string FleetTag = "jointpm.fleet.id";

    private const string OutcomeTag = "jointpm.outcome";

    private readonly Counter<long> _events;
    private readonly Histogram<double> _ingest;
    private readonly Histogram<double> _solve;

    public ServiceTelemetry(IMeterFactory meters)
    {
        var meter = meters.Create(Name);
        _events = meter.CreateCounter<long>(
            "jointpm.ingest.events",
            "{event}",
            "Events sent to a fleet: accepted, duplicate or refused."
        );
        _ingest = meter.CreateHistogram<double>(
            "jointpm.ingest.duration",
            "s",
            "From a batch's arrival at its fleet to its commit or refusal.",
            null,
            new() { HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10] }
        );
        _solve = meter.CreateHistogram<double>(
            "jointpm.solve.duration",
            "s",
            "A re-plan's search: planned or failed.",
            null,
            new() { HistogramBucketBoundaries = [0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300] }
        );
    }

    public static ActivitySource Traces { get; } = new(Name);

    /// <summary>
    /// A commit that serves several requests continues the first one's trace, and links to the others.
    /// </summary>
    public static Activity? StartCommit(string fleet, List<ActivityContext> requests)
    {
        var links = requests.Skip(1).Select(request => new ActivityLink(request));
        return Traces
            .StartActivity("commit events", ActivityKind.Internal, requests[0], links: links)
            ?.SetTag(FleetTag, fleet);
    }

    /// <summary>All three outcomes are counted each time, so that a rate exists before its first event.</summary>
    public void Ingested(string fleet, int events, Receipt? receipt, TimeSpan took)
    {
        _events.Add(receipt?.Accepted ?? 0, new(FleetTag, fleet), new(OutcomeTag, "accepted"));
        _events.Add(receipt?.Duplicates ?? 0, new(FleetTag, fleet), new(OutcomeTag, "duplicate"));
        _events.Add(receipt is null ? events : 0, new(FleetTag, fleet), new(OutcomeTag, "refused"));
        _ingest.Record(took.TotalSeconds, new KeyValuePair<string, object?>(FleetTag, fleet));
    }

    public void Solved(string fleet, bool planned, TimeSpan took) =>
        _solve.Record(took.TotalSeconds, new(FleetTag, fleet), new(OutcomeTag, planned ? "planned" : "failed"));
}
