using System.Text;
using System.Text.Json;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Mappings;

namespace JointPm.Twin.Files.Tests;

/// <summary>Reads files as the command line would, for the sample fleet in Paris, and keeps the warnings.</summary>
public abstract class TableTest : Scratch
{
    static TableTest() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    protected string Fleet { get; set; } = Sample.Yaml.Replace("horizon: 6", "horizon: 6, timeZone: Europe/Paris");

    protected List<string> Warnings { get; } = [];

    protected string Said => string.Join('\n', Warnings);

    private protected FleetTerms Terms => SampleLog.TermsOf(Fleet);

    protected static string Refusal(Action read) => Assert.Throws<InvalidInputException>(read).Message;

    protected static double Field(FleetEvent e, string name) => JsonElement.Parse(e.Data).GetProperty(name).GetDouble();

    protected static string Utc(FleetEvent e) => $"{e.Time.UtcDateTime:yyyy-MM-dd HH:mm}";

    private protected Reading ReadingOf(string path, string mapping = "{}", Venue venue = Venue.Command) =>
        new(path, Document.Read<TableMapping>(mapping, null, _ => []), venue, Warnings.Add);

    protected List<FleetEvent> ReadFile(string path, string mapping = "{}")
    {
        var rows = new EventFile(ReadingOf(path, mapping), Terms).Read().ToList();
        InvalidInputException.ThrowIfAny(rows.SelectMany(row => row.Problems.Select(row.Locate)));
        return [.. rows.SelectMany(row => row.Events)];
    }

    protected List<FleetEvent> Read(string text, string mapping = "{}") => ReadFile(Save(text), mapping);

    /// <summary>One event of machine A, with one further column.</summary>
    protected FleetEvent One(string heading, string cell, string mapping = "{}", string type = "machine.produced") =>
        Read($"time,type,subject,\"{heading}\"\n2027-01-05 14:00,{type},A,\"{cell}\"", mapping).Single();
}
