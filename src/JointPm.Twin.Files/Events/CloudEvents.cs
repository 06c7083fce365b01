using System.Buffers;
using System.Text;
using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Intake;

namespace JointPm.Twin.Files.Events;

/// <summary>
/// The JSON format of CloudEvents 1.0. It is read here and not by the CloudEvents SDK, which stops at a batch's first
/// fault without saying which event has it.
/// </summary>
internal static class CloudEvents
{
    private static readonly JsonReaderOptions Reading = new() { AllowMultipleValues = true, MaxDepth = Node.MostDepth };

    /// <summary>Whether a content type says that the attributes are in the body, whatever stands beside it.</summary>
    public static bool IsStructured(string? contentType) =>
        contentType?.StartsWith("application/cloudevents", StringComparison.OrdinalIgnoreCase) is true;

    /// <summary>One event, a list of them, or one after another as in NDJSON.</summary>
    public static List<ReadEvent> ReadAll(ReadOnlySpan<byte> json)
    {
        var events = new List<ReadEvent>();
        var mark = Encoding.UTF8.Preamble;
        var reader = new Utf8JsonReader(json.StartsWith(mark) ? json[mark.Length..] : json, Reading);
        var isList = false;
        try
        {
            while (reader.Read())
            {
                isList |= reader is { TokenType: JsonTokenType.StartArray, CurrentDepth: 0 };
                if (reader is not { TokenType: JsonTokenType.StartArray or JsonTokenType.EndArray, CurrentDepth: 0 })
                {
                    using var document = JsonDocument.ParseValue(ref reader);
                    events.Add(Read(document.RootElement));
                }

                if (events.Count > EventLimits.LongestBatch)
                {
                    throw new TooLargeException(
                        $"a request may hold {EventLimits.LongestBatch:N0} events; send them in several"
                    );
                }
            }
        }
        catch (JsonException error)
        {
            events.Add(
                new ReadEvent(
                    null,
                    [new InputProblem("", JsonTree.Explain(error)) { Line = (int?)error.LineNumber + 1 }]
                )
            );
        }

        if (events.Count == 0 && !isList)
        {
            throw new InvalidInputException("", "the body is empty; send a CloudEvent, a list of them, or NDJSON");
        }

        return events;
    }

    public static ReadEvent Read(JsonElement e)
    {
        if (e.ValueKind != JsonValueKind.Object)
        {
            return ReadEvent.Bad(
                "",
                "is not a CloudEvent; write an object with specversion, id, source, type, subject, time and data"
            );
        }

        try
        {
            var read = FromParts(Text, Data());
            return Text("recordedat") is { } recorded ? read with { RecordedAt = Rfc3339.Parse(recorded) } : read;
        }
        catch (Exception error) when (error is InvalidOperationException or FormatException)
        {
            return ReadEvent.Bad(
                "",
                "holds text that is not valid UTF-8, or data_base64 that is not Base64; encode it again"
            );
        }

        string Data()
        {
            if (e.TryGetProperty("data", out var data) && data.ValueKind != JsonValueKind.Null)
            {
                return data.GetRawText();
            }

            return Text("data_base64") is { } encoded
                ? Encoding.UTF8.GetString(Convert.FromBase64String(encoded))
                : "{}";
        }

        string? Text(string name) =>
            e.TryGetProperty(name, out var value) && value.ValueKind is JsonValueKind.String or JsonValueKind.Number
                ? value.ToString()
                : null;
    }

    public static ReadEvent FromParts(Func<string, string?> attribute, string data)
    {
        var problems = new List<InputProblem>();
        var version = Need("specversion");
        var id = Need("id");
        var source = Need("source");
        var type = Need("type");
        var subject = Need("subject");
        var written = Need("time");
        var time = Rfc3339.Parse(written);
        if (version is not ("" or "1.0"))
        {
            problems.Add(new InputProblem("specversion", $"is {Spelling.Clip(version)}; use \"1.0\""));
        }

        if (time is null && written.Length > 0)
        {
            problems.Add(new InputProblem("time", $"is '{Spelling.Clip(written)}'; use {Rfc3339.Wanted}"));
        }

        return new ReadEvent(
            problems.Count == 0 ? new FleetEvent(source, id, type, subject, time!.Value, data) : null,
            problems
        );

        string Need(string name)
        {
            if (attribute(name) is { Length: > 0 } text)
            {
                return text;
            }

            problems.Add(new InputProblem(name, "is missing, or is not text; add it"));
            return "";
        }
    }

    /// <summary>On one line.</summary>
    /// <param name="logged">Adds its sequence and arrival time, as extension attributes.</param>
    public static string Write(
        FleetEvent e,
        LoggedEvent? logged = null,
        DateTimeOffset? recordedAt = null,
        string? sentBy = null
    )
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, new JsonWriterOptions { Encoder = JsonFormat.Options.Encoder }))
        {
            json.WriteStartObject();
            json.WriteString("specversion", "1.0");
            json.WriteString("id", e.Id);
            json.WriteString("source", e.Source);
            json.WriteString("type", e.Type);
            json.WriteString("subject", e.Subject);

            json.WriteString("time", e.Time);
            if (logged is not null)
            {
                json.WriteNumber("sequence", logged.Sequence);
            }

            if ((logged?.RecordedAt ?? recordedAt) is { } arrival)
            {
                json.WriteString("recordedat", arrival);
            }

            if (sentBy is not null)
            {
                json.WriteString("sentby", sentBy);
            }

            // Outside its strings, where they cannot stand, line breaks are only spacing in JSON.
            json.WritePropertyName("data");
            json.WriteRawValue(e.Data.Replace('\n', ' ').Replace('\r', ' '), skipInputValidation: true);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }
}
