using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Intake;
using Microsoft.OpenApi;

namespace JointPm.Twin.Host.Description;

/// <summary>A schema for each type of event, from the declarations that the twin reads them by.</summary>
internal static class EventSchemas
{
    public const string AnyEvent = "CloudEvent";
    public const string AnyData = "CloudEventData";

    private const string Logged = "LoggedCloudEvent";

    public static IReadOnlyList<string> Attributes { get; } =
    ["specversion", "id", "source", "type", "subject", "time"];

    public static void AddTo(OpenApiDocument document)
    {
        foreach (var kind in EventKind.Sent)
        {
            document.AddComponent(DataNameOf(kind), DataOf(kind));
            document.AddComponent(NameOf(kind), EventOf(kind, To(DataNameOf(kind))));
        }

        var byType = EventKind.Sent.ToDictionary(kind => kind.Name, kind => To(NameOf(kind)));
        document.AddComponent(
            AnyEvent,
            new OpenApiSchema
            {
                OneOf = [.. byType.Values],
                Discriminator = new() { PropertyName = "type", Mapping = byType },
            }
        );
        document.AddComponent(
            AnyData,
            new OpenApiSchema
            {
                Description = "The body in binary mode.",
                AnyOf = [.. EventKind.Sent.Select(kind => To(DataNameOf(kind)))],
            }
        );
        document.AddComponent(Logged, LoggedEvent());

        // The log's page is the only one whose items are written by hand.
        var page = document.Components!.Schemas!["PageOfJsonElement"];
        page.Properties!["items"] = Schemas.ListOf(To(Logged));

        OpenApiSchemaReference To(string name) => new(name, document);
    }

    private static string NameOf(EventKind kind) => $"{kind.RecordName}Event";

    private static string DataNameOf(EventKind kind) => $"{kind.RecordName}Data";

    private static bool NeedsAnAmount(EventKind kind) => kind.Name == EventTypes.MachineProduced;

    private static OpenApiSchema Envelope(IOpenApiSchema type, IOpenApiSchema data) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Required = Attributes.ToHashSet(),
            Properties = new Dictionary<string, IOpenApiSchema>
            {
                ["specversion"] = Schemas.Word("1.0"),
                ["id"] = Attribute("With the source it identifies the event, so a repeat changes nothing."),
                ["source"] = Attribute("Who sends it."),
                ["type"] = type,
                ["subject"] = Attribute("The machine, warehouse or tool, or store."),
                ["time"] = Schemas.Text("date-time"),
                ["data"] = data,
            },
        };

    private static OpenApiSchema Attribute(string meaning) =>
        new()
        {
            Type = JsonSchemaType.String,
            MinLength = 1,
            MaxLength = EventLimits.LongestAttribute,
            Description = meaning,
        };

    private static OpenApiSchema EventOf(EventKind kind, IOpenApiSchema data)
    {
        var schema = Envelope(Schemas.Word(kind.Name), data);
        if (NeedsAnAmount(kind) || Array.Exists(kind.Fields, field => field.Required))
        {
            schema.Required!.Add("data");
        }

        return schema;
    }

    /// <summary>The log also holds the twin's own types, and data as it was sent to earlier releases.</summary>
    private static OpenApiSchema LoggedEvent()
    {
        var schema = Envelope(Schemas.Text(), new OpenApiSchema { Type = JsonSchemaType.Object });
        schema.Properties!["sequence"] = new OpenApiSchema { Type = JsonSchemaType.Integer, Format = "int64" };
        schema.Properties["recordedat"] = Schemas.Text("date-time");
        schema.Properties["sentby"] = Attribute(
            "key: and the id of the key that sent it, a connection's name, or gateway."
        );
        schema.Required!.UnionWith(["data", "sequence", "recordedat"]);
        return schema;
    }

    private static OpenApiSchema DataOf(EventKind kind) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Required = kind.Fields.Where(field => field.Required).Select(field => field.Name).ToHashSet(),
            Properties = kind.Fields.ToDictionary(field => field.Name, IOpenApiSchema (field) => SchemaOf(field.Form)),
            Description = NeedsAnAmount(kind) ? "It needs hours, units or a counter." : null,
        };

    private static OpenApiSchema SchemaOf(FieldForm form) =>
        form switch
        {
            FieldForm.Amount or FieldForm.Counter => Schemas.Amount(),
            FieldForm.Flag => new() { Type = JsonSchemaType.Boolean },
            FieldForm.Text => Schemas.Text(),
            FieldForm.Time => Schemas.Text("date-time"),
            FieldForm.Date => Schemas.Text("date"),
            FieldForm.DateOrTime => new() { AnyOf = [Schemas.Text("date-time"), Schemas.Text("date")] },
            FieldForm.Series => new() { AnyOf = [Schemas.ListOf(Schemas.Amount()), Schemas.Amount()] },
            _ => new() { Description = "Any value. The twin only keeps it." },
        };
}
