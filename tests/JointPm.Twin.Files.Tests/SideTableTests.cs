using System.Text.RegularExpressions;
using JointPm.Twin.Files.Scenarios;

namespace JointPm.Twin.Files.Tests;

/// <summary>The sample's weeks begin on Monday 4 January 2027.</summary>
public class SideTableTests : TableTest
{
    [Theory]
    [InlineData("Warehouse,Jan 2027,Feb 2027,Total\nW,3100,5600,8700\nTotal,3100,5600,8700")]
    [InlineData("Sales plan\n,2027,\n,January,February\nW,3100,5600")]
    [InlineData("Depot;Dez 26;Jan-27;Feb-27;Q1 2027\nw;1,5;3.100;5.600;8.700")]
    [InlineData("Site name,2027-01,2027-02,2027-03\nW,3100,5600,")]
    [InlineData("Warehouse,01/01/2027,02/01/2027,12/31/2026 (sum)\nW,3100,5600,", "monthFirst")]
    [InlineData("Month,Forecast\n2027-01-31,3100\n2027-02-28,5600")]
    [InlineData("Year,Month,Units (000s)\n2027,1,3.1\n2027,2,5.6")]
    [InlineData("Month,Demand (units/day)\nJan 2027,100\nFeb 2027,200")]
    [InlineData("Month,X,W\nJan 2027,1,3100\nFeb 2027,1,5600")]
    [InlineData("Product,Warehouse,Jan 2027,Feb 2027\nBolt,W,3000,5000\n,X,1,1\nNut,X,1,1\n,W,100,600")]
    [InlineData("Warehouse,Product,Jan 2027,Feb 2027\nX,Bolt,1,1\nW,,3100,5600")]
    [InlineData("Warehouse,Jan,Feb\nW,3100,5600")]
    [InlineData("Warehouse,Product,Jan 2027,Feb 2027\nW,Bolt,3000,5000\n,Nut,100,600\nW total,,3100,5600")]
    public void Months_in_any_layout_are_spread_over_the_weeks_by_the_day(string table, string order = null) =>
        Assert.Equal(
            [700, 700, 700, 700, 1400, 1400, 1400, 1400],
            Demand(table, order is null ? "" : $"dateOrder: {order}").Mean.Select(mean => Math.Round(mean, 6))
        );

    [Theory]
    [InlineData("Warehouse,2027-W01,2027-W02,2027-W03\nW,10,20,30")]
    [InlineData("Warehouse,KW 53,KW 1,KW 2,KW 3\nW,99,10,20,30")]
    [InlineData("Warehouse,1,2,3\nW,10,20,30")]
    [InlineData("Warehouse,w/c 4 Jan 2027,w/c 11 Jan 2027,w/c 18 Jan 2027\nW,10,20,30")]
    [InlineData("Week ending,Mean\n24/01/2027,30\n17/01/2027,20\n10/01/2027,10")]
    [InlineData("Week,Mean\n1,10\n2,20\n3,30")]
    [InlineData("Period,Mean\n2,20\n1,10\n3,30")]
    [InlineData("Date,Mean\n46391,10\n46398,20\n46405,30")]
    [InlineData("Mean\n10\n20\n30")]
    public void So_are_weeks(string table) => Assert.Equal([10, 20, 30], Demand(table).Mean);

    [Fact]
    public void Days_are_added_up_and_may_skip_weekends()
    {
        var days = Enumerable
            .Range(4, 12)
            .Where(day => day is not (9 or 10))
            .Select(day => $"\n2027-01-{day:00},{day},3");

        var demand = Demand($"Date,Mean,SD{string.Concat(days)}");

        Assert.Equal([4 + 5 + 6 + 7 + 8, 11 + 12 + 13 + 14 + 15], demand.Mean);
        Assert.Equal(Math.Sqrt(5 * 9), demand.StdDev[0], 1e-9);
    }

    [Fact]
    public void A_week_that_straddles_two_months_takes_from_both_and_the_last_goes_on_at_its_pace()
    {
        Fleet = Fleet.Replace("2027-01-04", "2027-03-29");

        var demand = Demand(",Mar 2027,,Apr 2027,\nWarehouse,Mean,SD,Mean,SD\nW,3100,31,6000,30");

        Assert.Equal([(3 * 100) + (4 * 200), 1400, 1400, 1400, 1400], demand.Mean);
        Assert.Equal(Math.Sqrt((3 * 31) + (4 * 30)), demand.StdDev[0], 1e-9);
    }

    [Theory]
    [InlineData("Mean\n500", "", 100, true), InlineData("Mean\n500", "defaults: {stdDev: 10%}", 50, false)]
    [InlineData("Mean,Std dev (%)\n500,5", "", 25, false), InlineData("Mean,stdDev\n500,0", "", 0, false)]
    public void With_no_spread_a_fifth_is_taken_and_said(string table, string more, double stdDev, bool isSaid) =>
        Assert.Equal((stdDev, isSaid), (Demand(table, more).StdDev[0], Said.Contains("20% of its mean")));

    [Theory]
    [InlineData(
        "Date,Mean\n2027-01-04,1\n2027-01-11,1\n2027-01-25,1",
        "no demand for 'W' from 2027-01-18 until 2027-01-25"
    )]
    [InlineData("Warehouse,Jan 2027,Mar 2027\nW,1,1", "from 2027-02-01 until 2027-03-01")]
    [InlineData("Warehouse,Feb 2027,Mar 2027\nW,1,1", "from 2027-01-04 until 2027-02-01")]
    [InlineData("Warehouse,Jan 2027,Feb 2027\nW,1,1\nW,2,2", "a second time")]
    [InlineData("Warehouse,Jan 2027,Feb 2027\nX,1,1", "has no row for 'W', only for X")]
    [InlineData("Warehouse,Jan 2027,Feb 2027\nW,1,#N/A", ":2: column 3 (Feb 2027): holds the error #N/A")]
    [InlineData("Warehouse,Jan 2026,Feb 2026\nW,1,1", "from 2027-01-04 on")]
    [InlineData("Date,Amount\n2027-01-04,1", "name the table as {file: f1.csv, columns: {mean: HEADING}}")]
    public void A_table_that_leaves_doubt_is_refused_with_its_cause(string table, string cause) =>
        Assert.Contains(cause, Refusal(() => Demand(table)));

    [Theory]
    [InlineData("Warehouse,Jan 2027,Feb 2027\nW,1,1\nSouth,1,1", "The rows of South are not used")]
    [InlineData("Warehouse,Jan 2027,Feb 2027,Mar 2027\nW,1,,1", "read as no demand")]
    [InlineData("Warehouse,2027-W01,2027-W02\nW,1,1", "no demand from 2027-01-18 on")]
    [InlineData("Warehouse,Owner,Jan 2027,Feb 2027\nW,x,1,1", "not used: Owner")]
    public void What_had_to_be_assumed_is_said(string table, string warning)
    {
        Demand(table);

        Assert.Contains(warning, Said);
    }

    [Fact]
    public void Each_product_takes_its_own_row()
    {
        var table = Path.GetFileName(
            Save("Depot,SKU,2027-W01,2027-W02\nW,,30,30\n,NUT,10,11\n,bolt,20,19\n,Subtotal,30,30")
        );

        var products = Load(Regex.Replace(Sample.WithProducts, """\{"mean".*?\}""", $"\"{table}\""))
            .Warehouses[0]
            .Products;

        Assert.Equal([20, 19, 10, 11], products.SelectMany(product => product.Demand.Mean));
    }

    [Fact]
    public void A_machine_list_is_read_in_its_own_words_and_units()
    {
        var machine = Machines(
            "Asset;Model;Ownership;Age (h);Monthly rent (EUR);Notice (months);Min term;"
                + "Included hours (h/month);Early return (%);MTTR\n"
                + "A;PRESS;Rented;1.250,5;3.000;3;1 year;365,25;50;1:30"
        )[0];

        var lease = new LeaseOverrides
        {
            Fee = 3000,
            FeePer = FeePeriod.Month,
            Notice = 13,
            MinTerm = 52,
            IncludedHours = 7 * 12,
            EarlyReturnShare = 0.5,
        };
        Assert.Equal(
            ("press", MachineStatus.Leased, 1250.5, 1.5),
            (machine.Type, machine.Status, machine.AgeHours, machine.Failure.RepairHours)
        );
        Assert.Equal(lease, machine.Lease);
        Assert.Contains("column 6 (Notice (months)) is rounded", Said);
    }

    [Fact]
    public void Its_first_machine_is_never_taken_for_a_second_row_of_headings() =>
        Assert.Equal(
            ["Fee", "B"],
            Machines("id,type,status,Remark\nFee,press,owned,notice\nB,press,owned,").Select(machine => machine.Id)
        );

    [Fact]
    public void A_machine_on_site_with_no_age_is_named()
    {
        Machines("id,type,status,age\nA,press,owned,n/a\nB,press,owned,0\nC,press,available,");

        Assert.Contains("no ageHours for A, and", Said);
    }

    [Fact]
    public void Every_bad_cell_is_named_at_once()
    {
        var refusal = Refusal(() => Machines("id,type,status,age,fee\nA,press,owned,old,\nB,pres,leased,,$5"));

        Assert.Contains(":2: column 4 (age): 'old'", refusal);
        Assert.Contains(":3: column 2 (type): 'pres' is not a machine type", refusal);
        Assert.Contains(":3: column 5 (fee): '$5' is in $", refusal);
    }

    private Scenario Load(string text) => ScenarioFile.Load(Save(text, ".yaml"), ScenarioChecks.Check, Warnings.Add);

    private DemandForecast Demand(string table, string more = "") =>
        Load(Fleet.Replace("{mean: 700, stdDev: 50}", $"{{file: {Path.GetFileName(Save(table))}, {more}}}"))
            .Warehouses[0]
            .Demand;

    private IReadOnlyList<Machine> Machines(string table) =>
        Load(Regex.Replace(Fleet, @"machines:\n(  - .*\n)+", $"machines: {Path.GetFileName(Save(table))}\n")).Machines;
}
