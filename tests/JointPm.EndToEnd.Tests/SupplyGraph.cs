using System.Globalization;

namespace JointPm.EndToEnd.Tests;

/// <summary>
/// The 41 products of the public SupplyGraph data as a scenario and a table of events. Production, dispatches and
/// orders are real. The lines, their rates and every cost are assumed, and docs/figures.md states them.
/// </summary>
internal sealed class SupplyGraph
{
    private const int Lines = 8;

    public Dictionary<string, double[]> Made { get; } = Read("production");

    public Dictionary<string, double[]> Sent { get; } = Read("factory-issue");

    public Dictionary<string, double[]> Ordered { get; } = Read("sales-orders");

    /// <summary>A week of mean dispatches, in the store and at the depot.</summary>
    public double Opening(string product) => Math.Round(7 * Sent[product].Average());

    /// <summary>It gives no demand, so the twin has to forecast each product.</summary>
    public string Scenario() =>
        JsonSerializer.Serialize(
            new
            {
                name = "supplygraph",
                currency = "USD",
                calendar = new
                {
                    start = "2023-01-01",
                    period = "week",
                    horizon = 13,
                    timeZone = "Asia/Dhaka",
                },
                planning = new { clock = "events", replanEvery = 0 },
                products = Made.Keys.Select(id => new { id, store = new { stock = Opening(id) } }),
                machineTypes = new[] { Filler() },
                machines = Enumerable
                    .Range(1, Lines)
                    .Select(line => new
                    {
                        id = $"LINE{line}",
                        type = "filler",
                        status = "owned",
                    }),
                maintenance = new
                {
                    visitCost = 400,
                    machinesPerVisit = Lines,
                    maxVisits = 1,
                },
                store = new { stock = 0, holdingCost = 0.004 },
                warehouses = new[] { Depot() },
            }
        );

    /// <summary>The data does not say which line made what, so the products are dealt out to them in turn.</summary>
    public IEnumerable<string> Events()
    {
        yield return "time,type,subject,product,units,shipment";
        foreach (var (p, product) in Made.Keys.Index())
        {
            for (var day = 0; day < Made[product].Length; day++)
            {
                var date = $"{new DateOnly(2023, 1, 1).AddDays(day):O}";
                (string Row, double Units, string Shipment)[] rows =
                [
                    ($"12:00,machine.produced,LINE{1 + (p % Lines)}", Made[product][day], ""),
                    ("14:00,shipment.dispatched,DEPOT", Sent[product][day], date),
                    ("16:00,shipment.received,DEPOT", Sent[product][day], date),
                    ("18:00,demand.recorded,DEPOT", Ordered[product][day], ""),
                ];
                foreach (var (row, units, shipment) in rows.Where(row => row.Units > 0))
                {
                    yield return FormattableString.Invariant($"{date} {row},{product},{units:0.######},{shipment}");
                }
            }
        }
    }

    private static Dictionary<string, double[]> Read(string name)
    {
        var rows = Array.ConvertAll(File.ReadAllLines(Outside.SharedFile($"data/supplygraph/{name}.csv")), line =>
            line.Split(',')
        );
        return rows[0]
            .Index()
            .Skip(1)
            .ToDictionary(
                column => column.Item,
                column =>
                    Array.ConvertAll(rows[1..], row => double.Parse(row[column.Index], CultureInfo.InvariantCulture))
            );
    }

    private object Filler() =>
        new
        {
            id = "filler",
            makes = Made.Keys.Select(product => new
            {
                product,
                unitsPerHour = 600,
                setupHours = 2,
                setupCost = 60,
            }),
            shiftHours = 8,
            regularHours = 96,
            overtimeHours = 48,
            regularHourCost = 22,
            overtimeHourCost = 40,
            failure = new
            {
                shape = 2.1,
                scaleHours = 900,
                repairCost = 2400,
                repairHours = 10,
            },
            pm = new
            {
                cost = 300,
                hours = 4,
                maxHours = 1200,
            },
        };

    private object Depot() =>
        new
        {
            id = "DEPOT",
            leadTime = 0,
            holdingCost = 0.006,
            serviceLevel = 0.95,
            shortfallCost = 0.8,
            vehicleCapacity = 2500,
            vehicleCost = 45,
            products = Made.Keys.Select(product => new { product, stock = Opening(product) }),
        };
}
