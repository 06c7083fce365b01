using System.CommandLine;
using System.Text;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Reports;

namespace JointPm.Twin.Host.Commands;

/// <summary>A command with a result, which goes to standard output or a file in one of its formats.</summary>
internal abstract class ResultCommand : Command
{
    protected const string Json = "json";

    private const string Table = "table";

    private readonly Option<string> _format;
    private readonly Option<string> _output = Declare.Output("Write the result to this file.");
    private readonly string[] _formats;

    /// <param name="formats">Besides a table and JSON.</param>
    protected ResultCommand(string name, string description, Terminal terminal, params string[] formats)
        : base(name, description)
    {
        Terminal = terminal;
        _formats = [Table, Json, .. formats];
        _format = Declare.Text(
            "--format",
            string.Join('|', _formats),
            "A table by default, or what the ending of --output suggests."
        );
        this.AddOptions(_format, _output);
        SetAction(CheckAndRun);
    }

    protected Terminal Terminal { get; }

    protected abstract Task Run(ParseResult parsed, CancellationToken cancellation);

    protected string FormatOf(ParseResult parsed)
    {
        var ending = Path.GetExtension(parsed.GetValue(_output))?.TrimStart('.').ToLowerInvariant();
        var format = parsed.GetValue(_format)?.ToLowerInvariant()
            ?? Array.Find(_formats, known => known == ending)
            ?? Table;
        if (!_formats.Contains(format))
        {
            throw new InvalidInputException(
                _format.Name,
                $"'{Spelling.Clip(format)}' is not a format of {Name}; use one of: {string.Join(", ", _formats)}"
            );
        }

        return format;
    }

    /// <param name="other">Writes the command's further formats.</param>
    protected void Write(ParseResult parsed, object json, Action<Report> table, Func<string, byte[]>? other = null)
    {
        byte[] bytes = FormatOf(parsed) switch
        {
            Json => [.. JsonSerializer.SerializeToUtf8Bytes(json, JsonFormat.Indented), (byte)'\n'],
            Table => Encoding.UTF8.GetBytes(Report.Render(table)),
            var format => other!(format),
        };
        Write(parsed, bytes);
    }

    protected void Write(ParseResult parsed, byte[] bytes)
    {
        Terminal.ClearProgress();
        if (parsed.GetValue(_output) is { } path)
        {
            OutputFile.Write(path, bytes);
        }
        else
        {
            Terminal.Output.Write(bytes);
        }
    }

    /// <summary>A long job should not be lost to a slip that shows at once.</summary>
    private Task CheckAndRun(ParseResult parsed, CancellationToken cancellation)
    {
        FormatOf(parsed);
        parsed.OutputPath(_output);
        return Run(parsed, cancellation);
    }
}
