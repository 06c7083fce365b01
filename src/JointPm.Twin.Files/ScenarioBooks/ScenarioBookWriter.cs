using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.Sheets;
using JointPm.Twin.Files.Sources;

namespace JointPm.Twin.Files.ScenarioBooks;

/// <summary>Writes a scenario as a workbook to fill in, from the same JSON that the twin would store.</summary>
internal sealed class ScenarioBookWriter
{
    private const int LongestCell = 32_767;
    private const int SettingWidth = 44;
    private const int PeriodWidth = 14;

    private readonly Scenario _scenario;
    private readonly JsonElement _root;

    private ScenarioBookWriter(Scenario scenario)
    {
        _scenario = scenario;
        _root = JsonElement.Parse(scenario.ToJson());
    }

    /// <param name="origin">The revision of a fleet's terms that it is, if it is one.</param>
    /// <exception cref="InvalidInputException">Some series is longer than a sheet can hold.</exception>
    public static byte[] Write(Scenario scenario, string? origin = null)
    {
        var writer = new ScenarioBookWriter(scenario);
        return Workbook.Of([
            writer.Plant(origin),
            .. BookSheet.Main.Select(writer.List),
            writer.Demand(),
            .. BookSheet.Further.Select(writer.List),
        ]);
    }

    /// <summary>Undefined where some key on the way is left out.</summary>
    private static JsonElement At(JsonElement json, string path) =>
        path.Split('.')
            .Aggregate(json, (at, key) =>
                at.ValueKind == JsonValueKind.Object && at.TryGetProperty(key, out var next) ? next : default
            );

    private static List<JsonElement> Items(JsonElement list) =>
        list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];

    private static object? ValueOf(JsonElement row, BookColumn column)
    {
        var value = At(row, column.Path);
        return value.ValueKind switch
        {
            JsonValueKind.Number => value.GetDouble(),
            JsonValueKind.String when column.Type == typeof(DateOnly) => DateOnly.Parse(value.GetString()!, null),
            JsonValueKind.String => Fitted(value.GetString()!, column),
            JsonValueKind.True => BookColumn.Yes,
            JsonValueKind.False => BookColumn.No,
            JsonValueKind.Array => ValueOfList(value, column),
            _ => null,
        };
    }

    /// <summary>Names that would not come apart again at their commas are written as JSON.</summary>
    private static object? ValueOfList(JsonElement list, BookColumn column)
    {
        var items = Items(list).ConvertAll(item => item.ToString());
        return items switch
        {
            [] => null,
            [_] when column.HoldsNumbers => list[0].GetDouble(),
            _ when column.HoldsNumbers => Fitted(string.Join('|', items), column),
            _ when items.Exists(item => item.AsSpan().ContainsAny(',', '[')) => Fitted(list.GetRawText(), column),
            _ => Fitted(string.Join(", ", items), column),
        };
    }

    private static string Fitted(string text, BookColumn column) =>
        text.Length <= LongestCell ? text : throw TooLong(column.Path);

    private static InvalidInputException TooLong(string key) =>
        new(key, "is longer than a workbook can hold; shorten it, or take the scenario as JSON");

    private static string WholeColumn(int column)
    {
        var letters = CellAddress.Letters(column);
        return $"{letters}{Form.FirstRow}:{letters}{Workbook.MostRows}";
    }

    private Sheet Plant(string? origin)
    {
        var settings = BookSheet.Settings;
        var choices =
            from entry in settings.Index()
            where entry.Item.Choices.Length > 0
            select new DropDown($"B{Form.FirstRow + entry.Index}", entry.Item.Choices);
        string[] notes =
        [
            "Each sheet holds one kind of thing. Fill in this one, the machine types, the machines, the warehouses and "
                + "the demand. The others may stay empty.",
            "An empty cell takes the default. Money is in the currency given here, and a period is the calendar's.",
            "You may add sheets and columns of your own. They are not read.",
        ];
        var rows = settings.Select(column => (object?[])[column.Heading, ValueOf(_root, column), column.Note]).ToList();
        if (origin is not null)
        {
            rows.Add([BookSheet.Origin, origin, "Leave this as it is. It tells your edits from those of others."]);
        }

        return new(BookSheet.Plant, BookSheet.PlantHeadings, rows)
        {
            Form = new(notes, TextColumns: [], [.. choices]) { ColumnWidth = SettingWidth },
        };
    }

    private Sheet List(BookSheet sheet)
    {
        var columns = sheet.Columns;
        BookSheet[] owners = sheet.Owner is { } owner ? [owner] : [];
        var placed = columns.Select((column, i) => (Column: column, Place: owners.Length + i)).ToList();
        var choices =
            from entry in placed
            let source = sheet.SourceOf(entry.Column)
            where source is not null || entry.Column.Choices.Length > 0
            select new DropDown(WholeColumn(entry.Place), entry.Column.Choices, source?.Title);
        var texts = placed.Where(entry => entry.Column.Type == typeof(string)).Select(entry => entry.Place);
        return new(
            sheet.Title,
            [.. owners.Select(own => own.Singular), .. columns.Select(column => column.Heading)],
            RowsOf(sheet)
        )
        {
            Form = new(
                [
                    .. owners.Select(own => $"Needed. An id from the sheet {own.Title}."),
                    .. columns.Select(column => column.Note),
                ],
                [.. owners.Select(_ => 0), .. texts],
                [.. owners.Select(own => new DropDown(WholeColumn(0), [], own.Title)), .. choices]
            ),
        };
    }

    private IEnumerable<object?[]> RowsOf(BookSheet sheet)
    {
        if (sheet.Owner is null)
        {
            return Items(At(_root, sheet.Key)).Select(Values);
        }

        return from owner in Items(At(_root, sheet.Owner.Key))
            from item in Items(At(owner, sheet.Key))
            select (object?[])[At(owner, "id").GetString(), .. Values(item)];

        object?[] Values(JsonElement item) => Array.ConvertAll(sheet.Columns, column => ValueOf(item, column));
    }

    private Sheet Demand()
    {
        var rows = (
            from line in _scenario.Lines()
            where line.Demand is not null
            from figure in BookSheet.Figures.Zip([line.Demand!.Mean, line.Demand.StdDev])
            select (object?[])[line.Id, line.Product, figure.First, .. figure.Second.Cast<object>()]
        ).ToList();
        var keys = BookSheet.DemandHeadings.Length;
        var width = rows.Select(row => row.Length).Append(keys + _scenario.Calendar.Horizon).Max();
        if (width > FileLimits.MostColumns)
        {
            throw TooLong("demand");
        }

        string[] notes =
        [
            "Needed. An id from the sheet Warehouses.",
            "Leave it empty in a plant of one product.",
            "mean is the units expected, and stdDev by how many they usually miss. Give both.",
            "The first begins at the calendar's start. A row's last figure repeats for ever.",
        ];
        List<DropDown> choices =
        [
            new(WholeColumn(0), [], BookSheet.Warehouses.Title),
            new(WholeColumn(1), [], BookSheet.Products.Title),
            new(WholeColumn(2), BookSheet.Figures),
        ];
        return new(
            BookSheet.Demand,
            [.. BookSheet.DemandHeadings, .. Enumerable.Range(1, width - keys).Select(BookSheet.HeadingOfPeriod)],
            rows
        )
        {
            Form = new(notes, TextColumns: [0, 1], choices) { ColumnWidth = PeriodWidth },
        };
    }
}
