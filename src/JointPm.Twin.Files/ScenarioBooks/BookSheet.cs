using JointPm.Planning.Scenarios;

namespace JointPm.Twin.Files.ScenarioBooks;

/// <summary>A sheet of a scenario's workbook that holds one kind of thing, a row for each.</summary>
/// <param name="Key">The path of its list, within the scenario or within each of its owners.</param>
/// <param name="Owner">The sheet whose ids its first column names, if its rows belong to that one's.</param>
internal sealed record BookSheet(string Title, string Key, Type Record, BookSheet? Owner = null)
{
    /// <summary>That of the values which a scenario has once, a row for each.</summary>
    public const string Plant = "Plant";

    /// <summary>That of the forecasts, with the periods across the top.</summary>
    public const string Demand = "Demand";

    /// <summary>The setting that says which of a fleet's terms the workbook was written from.</summary>
    public const string Origin = "Taken from";

    public static BookSheet Products { get; } = new("Products", "products", typeof(Product));

    public static BookSheet MachineTypes { get; } = new("Machine types", "machineTypes", typeof(MachineType));

    public static BookSheet Machines { get; } = new("Machines", "machines", typeof(Machine));

    public static BookSheet Warehouses { get; } = new("Warehouses", "warehouses", typeof(Warehouse));

    public static BookSheet Makes { get; } = new("Makes", "makes", typeof(Making), MachineTypes);

    public static BookSheet Stocks { get; } = new("Stocked products", "products", typeof(StockedProduct), Warehouses);

    public static BookSheet ToolTypes { get; } = new("Tool types", "toolTypes", typeof(ToolType));

    /// <summary>Those that every plant fills in. The demand follows them.</summary>
    public static BookSheet[] Main { get; } = [MachineTypes, Machines, Warehouses];

    /// <summary>Each comes after its owner.</summary>
    public static BookSheet[] Further { get; } =
    [
        Products,
        Makes,
        Stocks,
        new("Working time", "calendar.workingTime", typeof(WorkingHours)),
        ToolTypes,
        new("Tools", "tools", typeof(Tool)),
        new("Fixed decisions", "pins", typeof(Pin)),
    ];

    public static BookColumn[] Settings { get; } = [.. BookColumn.AllOf(typeof(Scenario))];

    public static string[] PlantHeadings => ["Setting", "Value", "Note"];

    /// <summary>The periods follow these.</summary>
    public static string[] DemandHeadings => ["Warehouse", "Product", "Figure"];

    public static string[] Figures => ["mean", "stdDev"];

    public BookColumn[] Columns { get; } = [.. BookColumn.AllOf(Record)];

    /// <summary>The heading under which other sheets name one of its rows.</summary>
    public string Singular => Title[..^1];

    public static string HeadingOfPeriod(int number) => $"Period {number}";

    /// <summary>The sheet whose ids a column holds. Null for any other column.</summary>
    public BookSheet? SourceOf(BookColumn column) =>
        column.Path switch
        {
            "type" => Record == typeof(Machine) ? MachineTypes : ToolTypes,
            "machine" => Machines,
            "product" => Products,
            _ => null,
        };
}
