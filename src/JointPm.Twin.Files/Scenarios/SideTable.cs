using JointPm.Models.Inputs;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Scenarios;

/// <summary>A small table beside a scenario, read whole. Its first bad cell refuses it.</summary>
internal sealed class SideTable
{
    private readonly NumberStyle _numbers;

    /// <param name="numeric">The fields that show how the table writes its numbers.</param>
    public SideTable(string path, Field[] fields, string[] needed, string[] numeric)
    {
        File = new TableFile(path, new TableMapping(), fields, Array.ConvertAll(needed, name => new Field(name)));
        Rows = [.. File.Rows()];
        InvalidInputException.ThrowIfAny(
            Rows.Where(row => row.Fault is not null).Select(row => File.Problem(row.Line, row.Fault!))
        );
        _numbers = NumberStyle.Of(File, told: null, Rows, numeric);
    }

    public TableFile File { get; }

    public List<Row> Rows { get; }

    public string Text(Row row, string field) => File.Get(row, field).Text;

    public double Number(Row row, string field)
    {
        var cell = File.Get(row, field);
        return _numbers.Parse(cell) ?? throw File.Refusal(row.Line, _numbers.Objection(cell), field);
    }
}
