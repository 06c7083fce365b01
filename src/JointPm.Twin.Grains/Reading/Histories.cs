using JointPm.Models.Reliability;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Views;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;

namespace JointPm.Twin.Grains.Reading;

/// <summary>Reads one subject at many past times, for charts.</summary>
internal sealed class Histories(FleetReader reader, FleetViews views, Database database)
{
    /// <summary>
    /// Past failure rates are by today's law, so that the curve shows wear and not the law being learned.
    /// </summary>
    public async Task<History<MachinePoint>> Machine(string name, string id, ReadPoint point)
    {
        var (shape, scale) = (await views.Machine(name, id, point)).Failure;
        return await Of(await reader.OpenSubject(name, id, point), id, Sample);

        async Task<MachinePoint> Sample(FleetAt at)
        {
            var age = (await at.Machine(id)).Books.AgeHours;
            return new MachinePoint(at.Now, age, SubjectViews.Hazard(new Weibull(shape, scale), age));
        }
    }

    public async Task<History<WarehousePoint>> Warehouse(string name, string id, ReadPoint point)
    {
        // This refuses a warehouse that the fleet does not have.
        await views.Warehouse(name, id, point);
        return await Of(await reader.OpenSubject(name, id, point), id, Sample);

        async Task<WarehousePoint> Sample(FleetAt at) => new(at.Now, (await at.Warehouse(id)).Stock);
    }

    private async Task<History<TPoint>> Of<TPoint>(FleetAt at, string id, Func<FleetAt, Task<TPoint>> sample)
    {
        var window = new HistoryWindow(at.Moment);
        var points = new List<TPoint>();
        foreach (var time in window.Times())
        {
            points.Add(await sample(at.AsOf(time)));
        }

        var after = window.From?.UtcTicks - 1 ?? EventLog.Always;
        var until = at.Point.AsOf?.UtcTicks ?? long.MaxValue;
        return new(points, await database.Read(ReadEvents));

        List<PastEvent> ReadEvents(Session session)
        {
            var voided = EventLog.Voided(session, at.Id, [id], at.Sequence);
            var logged = EventLog.Stream(session, at.Id, id, after, until, at.Sequence);
            return HistoryWindow.Select(logged.Select(entry => entry.Event), voided);
        }
    }
}
