using JointPm.Models.Inputs;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Tables;

/// <summary>
/// A table that is read whole. It gathers the problems of its cells, so that one refusal names them all.
/// </summary>
internal sealed class SmallTable
{
    private const int MostProblems = 200;

    private readonly Amounts _amounts;
    private readonly Dictionary<string, Field> _fields;
    private readonly List<InputProblem> _problems = [];

    /// <param name="ofPeriods">What the columns that stand for periods hold.</param>
    /// <exception cref="InvalidInputException">A row is broken, or its numbers read in two ways.</exception>
    public SmallTable(Reading reading, TableShape shape, Field? ofPeriods = null)
    {
        File = new TableFile(reading, shape);
        Rows = [.. File.Rows()];
        _fields = shape.Fields.ToDictionary(field => field.Name);
        _amounts = new Amounts(File);
        InvalidInputException.ThrowIfAny(Rows.SelectMany(row => File.Faults(row, _fields.Keys)).Take(MostProblems));

        var periods = File.Headings.Periods.ConvertAll(column => new Pairing(ofPeriods!, column, column.Whole));
        foreach (var row in Rows)
        {
            _amounts.Observe(row);
            periods.ForEach(pair => _amounts.Style.Observe(row, pair));
        }

        _amounts.Style.Settle();
    }

    public TableFile File { get; }

    public List<Row> Rows { get; }

    public string Text(Row row, string field) => File.Get(row, field).Text;

    /// <summary>If it has no value, the problem has been noted.</summary>
    public Amount Amount(Row row, string field) =>
        Noted(_amounts.Read(row, _fields[field]), objection => File.Problem(row.Line, objection, field));

    /// <inheritdoc cref="Amount(Row, string)"/>
    public Amount Amount(Row row, Pairing pair) =>
        Noted(_amounts.Read(row, pair), objection => File.Problem(row.Line, objection, pair.Column));

    /// <param name="field">Empty for the row as a whole.</param>
    public void Refuse(int? line, string cause, string field = "") => Note(File.Problem(line, cause, field));

    /// <exception cref="InvalidInputException">Problems have been noted.</exception>
    public void ThrowIfRefused() => InvalidInputException.ThrowIfAny(_problems.Distinct());

    private Amount Noted(Amount amount, Func<string, InputProblem> problem)
    {
        if (amount.Value is null)
        {
            Note(problem(amount.Objection));
        }

        return amount;
    }

    private void Note(InputProblem problem)
    {
        _problems.Add(problem);
        if (_problems.Count >= MostProblems)
        {
            ThrowIfRefused();
        }
    }
}
