using System.CommandLine;
using System.Text;

namespace JointPm.Twin.Host;

/// <summary>The command line: its commands, and what a failure looks like to the user.</summary>
internal static class Cli
{
    private const int Failed = 1;
    private const int BadInput = 2;

    public static async Task<int> Run(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        RootCommand root = new("Plans leases, production, deliveries and maintenance for a fleet of machines, and keeps its digital twin.")
        {
            new DemoCommand(terminal), new ServeCommand(terminal), new InitCommand(terminal), new PlanCommand(terminal), new CompareCommand(terminal),
            new SimulateCommand(terminal), new FitCommand(terminal), new StudyCommand(terminal), new ImportCommand(terminal), new ExportCommand(terminal),
            new ShowCommand(terminal), new ReplayCommand(terminal), new KeysCommand(terminal), new BackupCommand(terminal), new RestoreCommand(terminal),
        };
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command is var asked && asked == root ? "" : asked.Parents.Contains(root) ? $"{asked.Name} " : $"{asked.Parents.First().Name} {asked.Name} ";
            terminal.Say($"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee jointpm {command}--help.");
            return BadInput;
        }

        try
        {
            await using var help = new StreamWriter(terminal.Output, leaveOpen: true);
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = TimeSpan.FromSeconds(40), Output = help, Error = terminal.Messages },
                cancellation);
        }
        catch (Exception error)
        {
            var cause = error is AggregateException { InnerException: { } inner } ? inner : error;
            terminal.Say(cause switch
            {
                FileNotFoundException { FileName: { } file } => $"{file}: there is no such file; check the path",
                OperationCanceledException => "Stopped.",
                _ => cause.Message,
            });
            return cause is InvalidInputException or StorageRefusedException or FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException ? BadInput : Failed;
        }
    }
}
