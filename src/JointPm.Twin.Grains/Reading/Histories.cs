using JointPm.Models.Inputs;
using JointPm.Models.Reliability;
using JointPm.Twin.Contracts;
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

    /// <param name="product">Null for all that it stocks together.</param>
    public async Task<History<WarehousePoint>> Warehouse(
        string name,
        string id,
        ReadPoint point,
        string? product = null
    )
    {
        // This refuses a warehouse that the fleet does not have.
        var stocked = (await views.Warehouse(name, id, point)).Products?.Select(line => line.Product!).ToList() ?? [];
        if (product is not null && !stocked.Contains(product))
        {
            throw new NotFoundException(Spelling.IsNot($"a product of {id}", product, stocked));
        }

        return await Of(await reader.OpenSubject(name, id, point), id, Sample);

        // A product that a revision brought has no stock before that.
        async Task<WarehousePoint> Sample(FleetAt at)
        {
            var state = await at.Warehouse(id);
            var lines = product is null ? state.Lines() : [state.LineOf(at.Terms.Products.KeyOf(product))];
            return new(at.Now, lines.Where(line => line.Opened || !state.Opened).Sum(line => line.Stock));
        }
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
