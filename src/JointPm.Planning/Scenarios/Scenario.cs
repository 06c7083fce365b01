using System.ComponentModel;
using System.Diagnostics;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

/// <summary>Everything that a plan is made from: the fleet, its terms, its stocks and its demand.</summary>
public sealed record Scenario
{
    [Term("Name of the plant", Example = "North works")]
    [Description("What the plant is called on pages and in reports.")]
    public required string Name { get; init; }

    [Term("Currency", Example = "EUR")]
    [Description("The currency of every cost, such as EUR.")]
    public required string Currency { get; init; }

    [Term("Calendar")]
    [Description("The periods in which the plant plans.")]
    public required PlanCalendar Calendar { get; init; }

    [Term("Products")]
    [Description("What the fleet makes. Leave it out if that is one product.")]
    public IReadOnlyList<Product>? Products { get; init; }

    [Term("Machine types")]
    [Description("The rates and terms that machines of one kind share.")]
    public required IReadOnlyList<MachineType> MachineTypes { get; init; }

    [Term("Machines")]
    [Description("Each machine that the plant has, or could lease.")]
    [FromTable]
    public required IReadOnlyList<Machine> Machines { get; init; }

    [Term("Service crew")]
    [Description("The people who service machines. The services of one period share their visits.")]
    public required Crew Maintenance { get; init; }

    [Term("Store")]
    [Description("The plant's own stock, which machines fill and shipments draw on.")]
    public required Store Store { get; init; }

    [Term("Warehouses")]
    [Description("The depots that the plant ships to, and that customers buy from.")]
    public required IReadOnlyList<Warehouse> Warehouses { get; init; }

    [Term("Planning")]
    [Description("How the twin plans.")]
    public PlanningSettings Planning { get; init; } = new();

    [Term("Tool types")]
    [Description("Kinds of tool or mold that production wears out.")]
    public IReadOnlyList<ToolType> ToolTypes { get; init; } = [];

    [Term("Tools")]
    [Description("The tools in use at the calendar's start. Events can introduce others.")]
    public IReadOnlyList<Tool> Tools { get; init; } = [];

    [Term("Fixed decisions")]
    [Description("Decisions that are already taken. The rest is planned around them.")]
    public IReadOnlyList<Pin> Pins { get; init; } = [];

    /// <summary>
    /// Whether the first period is only what is left of a running one, ahead of the horizon that users see. Such a
    /// scenario is solved and never stored.
    /// </summary>
    internal bool HasBegun { get; init; }

    /// <summary>The periods before the first one that users see.</summary>
    internal int PeriodsBegun => HasBegun ? 1 : 0;

    /// <summary>
    /// How many of the calendar's last periods are look-ahead, in a scenario that <see cref="Horizons"/> has extended.
    /// </summary>
    internal int PeriodsAhead { get; init; }

    /// <summary>The calendar's periods without those.</summary>
    internal int PeriodsInHorizon => Calendar.Horizon - PeriodsAhead;

    /// <summary>Reads YAML or JSON.</summary>
    /// <param name="file">The name to give in messages.</param>
    /// <exception cref="InvalidInputException">It names the line, key and fix of each problem.</exception>
    public static Scenario Parse(string text, string? file = null) =>
        Document.Read<Scenario>(text, file, ScenarioChecks.Check);

    /// <inheritdoc cref="Parse"/>
    /// <remarks>Warnings go to <see cref="Trace"/>.</remarks>
    public static Scenario Load(string path) => LoadWithWarnings(path, warning => Trace.TraceWarning(warning));

    /// <inheritdoc cref="Parse"/>
    /// <param name="warn">Is told if the encoding had to be guessed, or if a number may not be what was meant.</param>
    public static Scenario LoadWithWarnings(string path, Action<string> warn) =>
        Document.Read<Scenario>(Document.Load(path, warn), path, ScenarioChecks.Check, warn: warn);

    public string ToJson() => JsonFormat.Write(this);

    /// <summary>This scenario with a <see cref="MergePatch"/> in YAML or JSON applied.</summary>
    /// <inheritdoc cref="Parse" path="/exception"/>
    internal Scenario With(string change, Action<string>? warn = null) =>
        Document.Read<Scenario>(
            change,
            file: null,
            ScenarioChecks.Check,
            rewrite: patch => MergePatch.Apply(this, patch),
            warn: warn
        );

    /// <summary>
    /// The same terms, with the calendar and every series counted from a later period. Ages and stocks are left as they
    /// are.
    /// </summary>
    internal Scenario From(int period) =>
        this with
        {
            Calendar = Calendar.From(period),
            Machines =
            [
                .. Machines.Select(machine => machine with { AvailableShare = machine.AvailableShare?.From(period) }),
            ],
            Maintenance = Maintenance with { MaxVisits = Maintenance.MaxVisits.From(period) },
            Warehouses = this.WithLines(line => line with { Demand = line.Demand?.From(period) }).Warehouses,
            Pins = [.. Pins.Where(pin => pin.LastPeriod(Calendar) >= period).Select(pin => pin.Dated(Calendar))],
        };

    internal IEnumerable<TypedMachine> TypedMachines()
    {
        var types = MachineTypes.ToDictionary(type => type.Id);
        return Machines.Select(machine => new TypedMachine(machine, types[machine.Type].For(machine, Calendar.Grid)));
    }
}

/// <summary>The people who service machines. The services of one period share their visits.</summary>
public sealed record Crew
{
    [Term("Cost of a visit", Measures.Money, Example = "1500")]
    [Description("The cost of one visit, however many machines it services.")]
    [Amount]
    public required double VisitCost { get; init; }

    [Term("Machines in one visit", Example = "6")]
    [Description("The most machines that one visit can service.")]
    [Within(1, 100_000)]
    public required int MachinesPerVisit { get; init; }

    [Term("Most visits", Measures.PerPeriod, Example = "1")]
    [Description("The most visits in a period.")]
    [Within(0, 100_000)]
    public required Series MaxVisits { get; init; }

    [Term("Time to book a visit", Measures.Days, Example = "5", Default = "no limit")]
    [Description("Days from booking a visit to the visit. The twin plans none at shorter notice.")]
    [Within(0, 366)]
    public int? BookingDays { get; init; }
}
