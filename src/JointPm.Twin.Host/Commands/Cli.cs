using System.CommandLine;
using System.Text;
using JointPm.Models.Inputs;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Storage;

namespace JointPm.Twin.Host.Commands;

/// <summary>The command line: its commands, and what a failure looks like to the user.</summary>
internal static class Cli
{
    private const int Failed = 1;
    private const int BadInput = 2;

    // Long enough for a silo to leave its cluster.
    private static readonly TimeSpan TimeToStop = TimeSpan.FromSeconds(40);

    public static async Task<int> Run(string[] args, Terminal terminal, CancellationToken cancellation = default)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var parsed = Commands(terminal)
            .Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            var errors = string.Join('\n', parsed.Errors.Select(error => error.Message));
            terminal.Say($"{errors}\nSee {WordsFor(parsed.CommandResult.Command)} --help.");
            return BadInput;
        }

        try
        {
            await using var help = new StreamWriter(terminal.Output, leaveOpen: true);
            var configuration = new InvocationConfiguration
            {
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeToStop,
                Output = help,
                Error = terminal.Messages,
            };
            return await parsed.InvokeAsync(configuration, cancellation);
        }
        catch (Exception error)
        {
            var cause = error is AggregateException { InnerException: { } inner } ? inner : error;
            terminal.Say(MessageOf(cause));
            return IsBadInput(cause) ? BadInput : Failed;
        }
    }

    private static RootCommand Commands(Terminal terminal) =>
        new("Plans leases, production, deliveries and maintenance for a fleet of machines, and keeps its digital twin.")
        {
            new DemoCommand(terminal),
            new ServeCommand(terminal),
            new InitCommand(terminal),
            new PlanCommand(terminal),
            new WhatIfCommand(terminal),
            new CompareCommand(terminal),
            new SimulateCommand(terminal),
            new FitCommand(terminal),
            new StudyCommand(terminal),
            new ImportCommand(terminal),
            new ImportsCommand(terminal),
            new ExportCommand(terminal),
            new ShowCommand(terminal),
            new ReplayCommand(terminal),
            new KeysCommand(terminal),
            new BackupCommand(terminal),
            new RestoreCommand(terminal),
        };

    /// <summary>What a user types to reach a command.</summary>
    private static string WordsFor(Symbol command) =>
        command is RootCommand ? "jointpm" : $"{WordsFor(command.Parents.First())} {command.Name}";

    private static string MessageOf(Exception error) =>
        error switch
        {
            FileNotFoundException { FileName: { } file } => $"{file}: there is no such file; check the path",
            OperationCanceledException => "Stopped.",
            _ => error.Message,
        };

    private static bool IsBadInput(Exception error) =>
        error
            is InvalidInputException
                or StorageRefusedException
                or FileNotFoundException
                or DirectoryNotFoundException
                or UnauthorizedAccessException;
}
