using System.CommandLine;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Files.ScenarioBooks;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Output;

namespace JointPm.Twin.Host.Commands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string> _file = new("FILE")
    {
        DefaultValueFactory = _ => "scenario.yaml",
        Description = "It must not exist yet. With the ending .xlsx it is a workbook.",
    };

    private readonly Option<bool> _products = Declare.Switch(
        "--products",
        "Start from a plant that makes several products."
    );

    public InitCommand(Terminal terminal)
        : base("init", "Write a commented scenario to start from, and its JSON Schema for editors.")
    {
        Arguments.Add(_file);
        Options.Add(_products);
        SetAction(parsed => Run(parsed.GetRequiredValue(_file), parsed.GetValue(_products), terminal));
    }

    private static string AsYaml(string starter) =>
        $"# yaml-language-server: $schema={ScenarioSchema.FileName}\n{starter}";

    private static string AsJson(string starter)
    {
        var scenario = JsonSerializer.SerializeToNode(Scenario.Parse(starter), JsonFormat.Options)!.AsObject();
        scenario.Insert(0, "$schema", ScenarioSchema.FileName);
        return $"{scenario.ToJsonString(JsonFormat.Indented)}\n";
    }

    private void Run(string path, bool hasProducts, Terminal terminal)
    {
        OutputFile.Check(path, _file.Name);
        if (File.Exists(path))
        {
            throw InvalidInputException.InFile(path, "exists already; choose another name, or delete it");
        }

        var starter = Resources.Text(hasProducts ? "products.yaml" : "starter.yaml");
        if (path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
        {
            OutputFile.Write(path, ScenarioBookWriter.Write(Scenario.Parse(starter)));
            terminal.Say($"Wrote {path}. Fill it in, and then: jointpm plan {path}");
            return;
        }

        var schema = Path.Combine(Path.GetDirectoryName(path)!, ScenarioSchema.FileName);
        File.WriteAllText(
            path,
            path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? AsJson(starter) : AsYaml(starter)
        );
        File.WriteAllText(schema, ScenarioSchema.Json());
        terminal.Say($"Wrote {path} and {schema}. Next: jointpm plan {path}");
    }
}
