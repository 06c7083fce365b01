using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;

namespace JointPm.EndToEnd.Tests;

/// <summary>A twin that fails if its heap passes 512 MiB, and is killed after a minute of processor time.</summary>
public sealed class CappedTwin(Bench bench) : IAsyncLifetime
{
    internal TwinProcess Twin { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Twin = await TwinProcess.Start(
            OperatingSystem.IsWindows()
                ? [TwinProcess.Program]
                : ["sh", "-c", "ulimit -t 60; exec \"$@\"", "sh", TwinProcess.Program],
            ["serve", "--data", bench.NewPath("")],
            ("DOTNET_GCHeapHardLimit", $"{512 << 20:X}")
        );
        await Twin.Http.PutAsync("f", new StringContent(Sample.Yaml));
    }

    public ValueTask DisposeAsync()
    {
        Twin.Dispose();
        return ValueTask.CompletedTask;
    }
}

public class LimitTests(CappedTwin capped) : IClassFixture<CappedTwin>
{
    private const string SheetNamespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Sheet = "xl/worksheets/sheet1.xml";

    private static readonly Dictionary<
        string,
        (string Request, Func<HttpContent> Body, int Status, string Cause)
    > Excesses = new()
    {
        ["body"] = ("POST f/events", () => Text(new string(' ', 33 << 20)), 413, "32 MiB"),
        ["body of unknown length"] = (
            "POST f/events",
            () => JsonContent.Create(new string('a', 33 << 20)),
            413,
            "32 MiB"
        ),
        ["batch"] = ("POST f/events", () => Text(Repeat(Sample.Event("1", 1), 100_001)), 413, "100,000 events"),
        ["batch of nothings"] = ("POST f/events", () => Text(Repeat("{}", 15_000_000)), 413, "100,000 events"),
        ["rows"] = (
            "POST f/imports",
            () => Text($"time,type,subject\n{Repeat("2027-01-05,machine.failed,A\n", 1_000_000)}"),
            400,
            "100,000 events"
        ),
        ["event's data"] = (
            "POST f/events",
            () => Text(Sample.Event("1", 1, data: $$"""{"hours": 1, "note": "{{new string('a', 1 << 20)}}"}""")),
            400,
            "256 KiB"
        ),
        ["nested event"] = (
            "POST f/events",
            () => Text(Sample.Event("1", 1, data: new string('[', 1_000_000))),
            400,
            "32"
        ),
        ["nested JSON"] = ("PUT f", () => Text($"{{\"name\": {new string('[', 1_000_000)}"), 400, "32"),
        ["nested YAML"] = ("PUT f", () => Text($"name: {Repeat("[{a: ", 1_000_000)}"), 400, "32 deep"),
        ["nested YAML blocks"] = ("PUT f", () => Text(Repeat("- ", 5_000_000)), 400, "32 deep"),
        ["values"] = ("PUT f", () => Text($"{{\"name\": [{Repeat("1,", 15_000_000)}1]}}"), 400, "2,000,000 values"),
        ["values in YAML"] = ("PUT f", () => Text($"name: [{Repeat("1,", 15_000_000)}1]"), 400, "2,000,000 values"),
        ["values in a YAML key"] = ("PUT f", () => Text($"[{Repeat("1,", 15_000_000)}1]"), 400, "2,000,000 values"),
        ["aliases"] = (
            "PUT f",
            () => Text($"a0: &a0 x\n{string.Concat(Enumerable.Range(1, 30).Select(NineAliases))}"),
            400,
            "aliases"
        ),
        ["horizon"] = ("PUT f", () => Text(Sample.Yaml.Replace("horizon: 6", "horizon: 2000000000")), 400, "366"),
        ["solver states"] = (
            "PUT f",
            () =>
                Text(
                    Sample
                        .Yaml.Replace("horizon: 6", "horizon: 366")
                        .Replace("shiftHours: 8", "shiftHours: 0.1")
                        .Replace(", maxHours: 600", "")
                ),
            400,
            "solver states"
        ),
        ["line"] = ("POST f/imports", () => Text($"time,type,subject{new string(',', 30 << 20)}"), 400, "4 MiB"),
        ["columns"] = (
            "POST f/imports",
            () => Text($"time,type,subject{new string(',', 1 << 20)}"),
            400,
            "16,384 columns"
        ),
        ["workbook's sheet"] = (
            "POST f/imports",
            () => Workbook(Sheet, "<row><c t=\"inlineStr\"><is><t>", Repeat("a", 1 << 20), 600),
            400,
            "unpacks to more"
        ),
        ["workbook's texts"] = (
            "POST f/imports",
            () => Workbook("xl/sharedStrings.xml", "<sst>", Repeat("<si><t>a</t></si>", 60_000), 600),
            400,
            "unpacks to more"
        ),
        ["workbook that understates its size"] = (
            "POST f/imports",
            () => Workbook(Sheet, "<row><c t=\"inlineStr\"><is><t>", Repeat("a", 1 << 20), 600, stated: 1000),
            400,
            "cannot be read as a workbook"
        ),
        ["workbook's far corner"] = (
            "POST f/imports",
            () => new ByteArrayContent(Table(sheet => sheet.Cell("XFD1048576").Value = 1)),
            400,
            "line 1048576"
        ),
    };

    public static TheoryData<string> Names() => [.. Excesses.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Input_past_a_limit_is_refused_by_name_within_the_caps(string name)
    {
        var (request, body, status, cause) = Excesses[name];

        var response = await capped.Twin.Http.SendAsync(
            new(new(request.Split(' ')[0]), request.Split(' ')[1])
            {
                Content = body(),
                Headers = { ExpectContinue = true },
            }
        );

        Assert.Contains(cause, (await response.Content.ReadFromJsonAsync<JsonElement>()).Text("detail"));
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Equal(1, (await capped.Twin.Get("f")).Number("sequence"));
    }

    [Fact]
    public async Task The_longest_batch_is_taken_within_the_same_caps()
    {
        await capped.Twin.Http.PutAsync("full", new StringContent(Sample.Yaml));

        await capped.Twin.Http.PostAsync(
            "full/events",
            Text(string.Join('\n', Enumerable.Range(0, 100_000).Select(i => Sample.Event($"{i}", i / 100.0))))
        );

        Assert.Equal(100_000, (await capped.Twin.Get("full/machines/A")).Number("totalHours"));
    }

    private static string NineAliases(int level) => $"a{level}: &a{level} [{Repeat($"*a{level - 1}, ", 9)}x]\n";

    private static StringContent Text(string text) => new(text);

    private static string Repeat(string text, int times) => new StringBuilder().Insert(0, text, times).ToString();

    private static byte[] Table(Action<IXLWorksheet> change)
    {
        using var workbook = new XLWorkbook();
        using var file = new MemoryStream();
        workbook
            .AddWorksheet()
            .Cell("A1")
            .InsertData(new[] { new[] { "time", "type", "subject" }, ["2027-01-05", "machine.failed", "A"] });
        change(workbook.Worksheet(1));
        workbook.SaveAs(file);
        return file.ToArray();
    }

    /// <param name="stated">The length that the zip's directory gives for that part, if not the true one.</param>
    private static ByteArrayContent Workbook(string part, string opening, string filling, int times, int? stated = null)
    {
        using var sound = new ZipArchive(new MemoryStream(Table(_ => { })));
        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in sound.Entries.Where(entry => entry.FullName != part))
            {
                using Stream source = entry.Open(),
                    target = zip.CreateEntry(entry.FullName).Open();
                source.CopyTo(target);
            }

            using var writer = new StreamWriter(zip.CreateEntry(part).Open());
            writer.Write(part == Sheet ? $"<worksheet xmlns=\"{SheetNamespace}\"><sheetData>{opening}" : opening);
            Enumerable.Repeat(filling, times).ToList().ForEach(writer.Write);
        }

        // The directory's last record is that part's, and has the unpacked length at byte 24.
        var bytes = file.ToArray();
        (stated is { } length ? BitConverter.GetBytes(length) : []).CopyTo(
            bytes,
            bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24
        );
        return new ByteArrayContent(bytes);
    }
}
