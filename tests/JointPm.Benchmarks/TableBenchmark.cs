using JointPm.Twin.Files.Sheets;

namespace JointPm.Benchmarks;

/// <summary>Whole imports of a usual history and of ten times that, with the command's heap capped.</summary>
internal static class TableBenchmark
{
    private const int UsualRows = 30_000;
    private const string HeapCap = "0x10000000";

    public static async Task Run()
    {
        var folder = Directory.CreateTempSubdirectory("jointpm-tables-");
        var plant = Scenario.Load(Measured.Scenario("plant"));
        plant = plant with { Planning = plant.Planning with { Clock = FleetClock.Events, ReplanEvery = 0 } };
        using var twin = await TwinProcess.Start(["serve", "--data", Path.Combine(folder.FullName, "data")]);
        Environment.SetEnvironmentVariable("DOTNET_GCHeapHardLimit", HeapCap);
        Measured.Row("format", "rows", "file MiB", "seconds", "× the usual", "MiB", "replace, s", "undo, s");
        foreach (var format in (string[])["csv", "xlsx"])
        {
            double? usual = null;
            foreach (var rows in (int[])[UsualRows, 10 * UsualRows])
            {
                var fleet = $"{format}-{rows}";
                var path = Path.Combine(folder.FullName, $"{fleet}.{format}");
                var sheet = Shifts(plant, rows);
                await File.WriteAllBytesAsync(path, format == "csv" ? sheet.ToCsv() : Workbook.Of([sheet]));
                await twin.Http.PutAsync(fleet, new StringContent(plant.ToJson()));

                string[] where = ["--fleet", fleet, "--server", twin.Url];
                var import = await Measured.Run(TwinProcess.Program, ["import", path, .. where]);
                if (!import.Output.StartsWith($"{rows:N0} events accepted", StringComparison.Ordinal))
                {
                    throw new InvalidOperationException($"The import of {fleet} failed.");
                }

                var again = await Measured.Run(
                    TwinProcess.Program,
                    ["import", path, "--unit", "hours=0.5 min", .. where]
                );
                var undo = await Measured.Run(TwinProcess.Program, ["imports", "--undo", "last", .. where]);
                usual ??= import.Seconds;
                Measured.Row(
                    format,
                    $"{rows:N0}",
                    $"{new FileInfo(path).Length / 1048576.0:0.0}",
                    $"{import.Seconds:0.0}",
                    $"{import.Seconds / usual:0.0}",
                    $"{import.PeakMiB:0}",
                    $"{again.Seconds:0.0}",
                    $"{undo.Seconds:0.0}"
                );
            }
        }

        await twin.Terminate();
        folder.Delete(recursive: true);
    }

    /// <summary>A report from each machine every eight hours.</summary>
    private static Sheet Shifts(Scenario plant, int rows) =>
        Sheet.Of(
            "Shifts",
            Enumerable.Range(0, rows),
            ("Time (UTC)", i =>
                $"{plant.Calendar.StartOf(0).AddHours(8 * (1 + (i / plant.Machines.Count))):yyyy-MM-dd HH:mm}"
            ),
            ("Event", _ => "machine.produced"),
            ("Machine", i => plant.Machines[i % plant.Machines.Count].Id),
            ("Run time (min)", i => 300 + (i % 120)),
            ("Qty", i => 200 + (i % 90))
        );
}
