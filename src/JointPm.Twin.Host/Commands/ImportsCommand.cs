using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Files.Sheets;
using JointPm.Twin.Host.Api;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Host.Remote;

namespace JointPm.Twin.Host.Commands;

internal sealed class ImportsCommand : ResultCommand
{
    private const string Last = "last";

    private readonly Option<string> _undo = Declare.Text(
        "--undo",
        "ID",
        $"Void all that this import added, and bring back what it replaced. {Last} is the latest that stands."
    );
    private readonly FleetOptions _fleet;

    public ImportsCommand(Terminal terminal)
        : base("imports", "List a fleet's imports, or undo one as a whole.", terminal)
    {
        _fleet = new FleetOptions(this);
        Options.Add(_undo);
    }

    protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        using var twin = _fleet.Connect(parsed, cancellation);
        if (parsed.GetValue(_undo) is not { } id)
        {
            var imports = await List(twin);
            Write(parsed, new { Items = imports }, report =>
            {
                report.Line(imports.Count == 0 ? "No file has been imported." : "");
                report.Table(SheetOf(imports));
            });
            return;
        }

        if (id == Last)
        {
            id = (await List(twin)).Find(import => import.UndoneAt is null)?.Id
                ?? throw new InvalidInputException(_undo.Name, "finds no import that stands; there is nothing to undo");
        }

        var undone = await twin.Delete<ImportView>($"/imports/{Uri.EscapeDataString(id)}");
        var back = undone.Replaced > 0 ? $", and {undone.Replaced:N0} earlier ones count again" : "";
        Write(parsed, undone, report =>
            report.Line($"The {undone.Accepted:N0} events of {undone.Name ?? id} are void{back}.")
        );
    }

    private static async Task<List<ImportView>> List(TwinConnection twin)
    {
        var imports = new List<ImportView>();
        for (var after = ""; after is not null; )
        {
            var page = await twin.Get<Page<ImportView>>(
                after == "" ? "/imports" : $"/imports?after={Uri.EscapeDataString(after)}"
            );
            imports.AddRange(page.Items);
            after = page.Next;
        }

        return imports;
    }

    private static Sheet SheetOf(List<ImportView> imports) =>
        Sheet.Of(
            "",
            imports,
            ("id", import => import.Id),
            ("file", import => import.Name),
            ("imported", import => $"{import.ImportedAt:yyyy-MM-dd HH:mm K}"),
            ("events", import => import.Accepted),
            ("replaced", import => import.Replaced),
            ("undone", import => $"{import.UndoneAt:yyyy-MM-dd HH:mm K}")
        );
}
