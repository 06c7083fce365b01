using System.CommandLine;
using System.Text;
using JointPm.Planning.Documents;
using JointPm.Twin.Host.Api;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;

namespace JointPm.Twin.Host.Commands;

internal sealed class ExportCommand : Command
{
    private readonly Option<string> _output = Declare.Output("Write to this file.");
    private readonly FleetOptions _fleet;
    private readonly Terminal _terminal;

    public ExportCommand(Terminal terminal)
        : base(
            "export",
            "Write a fleet's whole log as NDJSON, revisions and arrival times included. import reads it back."
        )
    {
        _terminal = terminal;
        _fleet = new FleetOptions(this);
        Options.Add(_output);
        SetAction(Run);
    }

    private async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        var path = parsed.OutputPath(_output);
        using var twin = _fleet.Connect(parsed, cancellation);
        await (path is null ? CopyTo(_terminal.Output) : OutputFile.WriteAsync(path, CopyTo));
        _terminal.ClearProgress();

        async Task CopyTo(Stream stream)
        {
            var exported = 0;
            await foreach (var page in twin.LogPages($"limit={EventRoutes.LongestPage}"))
            {
                var lines = string.Concat(page.Items.Select(item => $"{JsonFormat.Write(item)}\n"));
                await stream.WriteAsync(Encoding.UTF8.GetBytes(lines), cancellation);
                exported += page.Items.Count;
                _terminal.Progress($"exported {exported} events");
            }
        }
    }
}
