using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.ScenarioBooks;

/// <summary>Leads from a scenario's keys, by which its problems are named, back to a workbook's cells.</summary>
internal sealed class BookPlaces
{
    // Each is given what is left of a problem's path after its own.
    private readonly Dictionary<string, Func<string, object>> _places = [];

    public bool TryAdd(string path, Func<string, object> place) => _places.TryAdd(path, place);

    public void AddSheet(BookSheet sheet)
    {
        if (sheet.Owner is null)
        {
            TryAdd(sheet.Key, _ => $"sheet {sheet.Title}");
        }
    }

    public void AddRow(string path, BookSheet sheet, BookPage page, Row row) => TryAdd(path, rest =>
        {
            var key = rest.TrimStart('.').Split('[')[0];
            var column = Array.Find(sheet.Columns, own =>
                own.Path == key || own.Path.StartsWith($"{key}.", StringComparison.Ordinal)
            );
            return column switch
            {
                not null => $"{page.AddressOf(row, column.Heading)}, {column.Heading}",
                _ when key.StartsWith("demand", StringComparison.Ordinal) =>
                    $"{page.AddressOf(row, "")}, its demand on the sheet {BookSheet.Demand}",
                _ => $"{page.AddressOf(row, "")} {key}".Trim(),
            };
        });

    /// <summary>By the longest part of its path that has a place. One that has none keeps its key.</summary>
    public InputProblem Locate(InputProblem problem)
    {
        var path = problem.Field;
        for (var known = path; known.Length > 0; known = known[..Math.Max(0, known.LastIndexOfAny(['.', '[']))])
        {
            if (_places.TryGetValue(known, out var place))
            {
                return problem with { Field = $"{place(path[known.Length..])}", Line = null };
            }
        }

        return problem with
        {
            Line = null,
        };
    }
}
