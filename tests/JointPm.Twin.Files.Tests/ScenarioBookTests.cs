using ClosedXML.Excel;
using JointPm.Twin.Files.ScenarioBooks;
using JointPm.Twin.Files.Scenarios;

namespace JointPm.Twin.Files.Tests;

public class ScenarioBookTests : TableTest
{
    private const string Odd = """
        name: "=1+1 <b>_x0041_</b>"
        calendar: {openShare: [1, 0.5, 0.875], workingTime: [{days: [mon, wed-fri], from: "06:00", to: "22:00"}]}
        planning: {lookAhead: auto, learn: false, changeCost: 1.125}
        store: {reserve: auto}
        machineTypes:
          - {id: "a, [b]", unitsPerHour: 1, shiftHours: 8, regularHours: 8, overtimeHours: 0,
             regularHourCost: 0.30000000000000004, overtimeHourCost: 1e-9,
             failure: {shape: 2, scaleHours: 9, repairCost: 1, repairHours: 1}, pm: {cost: 1, hours: 1}}
        machines:
          - {id: "007", type: "a, [b]", status: owned, availableShare: [0, 1]}
          - {id: Total, type: press, status: leased, lease: {fee: 9, feePer: month, pool: {hours: 5, periods: 2}}}
          - {id: "-", type: press, status: owned, failure: {law: additive}}
        warehouses: [{id: W, inTransit: [40], demand: {mean: [1, 2, 3, 4, 5, 6, 7, 8, 9]}}]
        toolTypes: [{id: die, machineTypes: ["a, [b]", press]}]
        tools: [{id: "#1", type: die, uses: 3}]
        pins: [{machine: "007", date: 2027-01-11, pm: true}, {period: 3, visit: false}]
        """;

    [Fact]
    public void Every_kind_of_value_and_any_name_comes_back_as_it_went()
    {
        var scenario = Scenario.Parse(Sample.Yaml).With(Odd);

        Assert.Equal((scenario.ToJson(), ""), (Edited(scenario, change: null).ToJson(), Said));
    }

    [Theory, MemberData(nameof(Seeds.UpTo), 12, MemberType = typeof(Seeds))]
    public void So_does_a_random_scenario(int seed)
    {
        var scenario = RandomScenarios.WithContracts(seed, machines: 4, warehouses: 2, horizon: 5, shifts: 2);
        scenario = seed % 2 == 0 ? scenario : new SeveralProducts(scenario, count: 3, seed).Make();

        Assert.Equal(scenario.ToJson(), Edited(scenario, change: null).ToJson());
    }

    [Fact]
    public void A_planner_may_add_rows_move_columns_and_type_as_in_any_sheet()
    {
        var read = Edited(Scenario.Parse(Sample.Yaml), book =>
        {
            var machines = book.Worksheet("Machines");
            machines.Cell("A8").InsertData(new object[][] { [42, "press", "Owned", TimeSpan.FromHours(37.5)] });
            machines.Column(1).InsertColumnsBefore(1);
            machines.Cell("A2").Value = "Hall";
            machines.Cell("A3").Value = "East";
            CellUnder(book, "Warehouses", "Service level").SetValue(0.975).Style.NumberFormat.Format = "0.0%";
            book.Worksheet("Demand").Cell("E3").Value = 800;
        });

        Assert.Equal(
            ("42", 37.5, 0.975),
            (read.Machines[3].Id, read.Machines[3].AgeHours, read.Warehouses[0].ServiceLevel)
        );
        Assert.Equal([700, 800], read.Warehouses[0].Demand.Mean);
        Assert.Equal("These columns of the sheet Machines are not read: A Hall.", Said);
    }

    [Theory]
    [InlineData("Machines", "B4", "pres", "sheet Machines, cell B4, Type: 'pres' is not a machine type")]
    [InlineData("Machines", "D3", "-5", "sheet Machines, cell D3, Run since last service (hours): is -5")]
    [InlineData("Machines", "C5", "", "sheet Machines, cell C5, Status: is missing")]
    [InlineData("Machines", "D3", "1.700", "cell D3, Run since last service (hours): '1.700' could be 1700")]
    [InlineData("Machines", "D3", "#REF!", "sheet Machines, cell D3: holds the error #REF!")]
    [InlineData(
        "Machines",
        "D2",
        "Run since last service (min)",
        "cell D2: 'Run since last service (min)' gives another"
    )]
    [InlineData("Plant", "B5", "soon", "sheet Plant, cell B5, Calendar: first day: 'soon' is not a date")]
    [InlineData("Plant", "A5", "Calender start", "sheet Plant, cell A5: 'Calender start' is not a setting")]
    [InlineData("Plant", "A2", "Einstellung", "sheet Plant: has no column Setting")]
    [InlineData("Demand", "A3", "V", "sheet Demand, cell A3: 'V' is not in the sheet Warehouses")]
    [InlineData("Demand", "F3", "5", "sheet Demand, cell E3: has nothing for Period 2")]
    [InlineData("Demand", "E3", "lots", "sheet Demand, cell E3: 'lots' is not a number")]
    public void An_error_names_its_sheet_and_cell(string sheet, string cell, string text, string message) =>
        Assert.Contains(
            message,
            Refusal(() => Edited(Scenario.Parse(Sample.Yaml), book => book.Worksheet(sheet).Cell(cell).Value = text))
        );

    [Fact]
    public void It_offers_its_choices_as_drop_downs()
    {
        using var book = new XLWorkbook(new MemoryStream(ScenarioBookWriter.Write(Scenario.Parse(Sample.Yaml))));

        Assert.Contains("Machine types", CellUnder(book, "Machines", "Type").GetDataValidation().Value);
        Assert.Equal("\"owned,leased,available\"", CellUnder(book, "Machines", "Status").GetDataValidation().Value);
    }

    private static IXLCell CellUnder(XLWorkbook book, string sheet, string heading) =>
        book.Worksheet(sheet)
            .Row(2)
            .Cells()
            .First(cell => cell.GetString().StartsWith(heading, StringComparison.Ordinal))
            .CellBelow();

    private Scenario Edited(Scenario scenario, Action<XLWorkbook> change)
    {
        var path = NewPath(".xlsx");
        File.WriteAllBytes(path, ScenarioBookWriter.Write(scenario));
        if (change is not null)
        {
            using var book = new XLWorkbook(path);
            change(book);
            book.Save();
        }

        return ScenarioFile.Load(path, ScenarioChecks.Check, Warnings.Add);
    }
}
