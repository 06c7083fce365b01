using JointPm.Models.Inputs;
using JointPm.Planning.Questionnaire;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Vocabulary;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Files.ScenarioBooks;
using JointPm.Twin.Host.Access;

namespace JointPm.Twin.Host.Api;

internal enum FieldKind
{
    Text,
    Texts,
    Number,
    Whole,
    Series,
    Numbers,
    NumberOrAuto,
    Choice,
    Flag,
    Date,
}

/// <summary>One value, as a page asks for it.</summary>
/// <param name="Path">Its key within its row, such as lease.fee.</param>
/// <param name="Group">The label of the group that holds it, if one does.</param>
/// <param name="Names">The list whose names it chooses from, if it does.</param>
internal sealed record FormField(
    string Path,
    string? Group,
    FieldKind Kind,
    bool Needed,
    Term Term,
    string[]? Choices,
    string? Names,
    double? Least,
    double? Most
);

/// <summary>A list of things of one kind.</summary>
/// <param name="Key">Its path, within the document or within each of its owners.</param>
/// <param name="Owner">The key of the list whose things hold it, if any do.</param>
internal sealed record FormList(string Key, string Title, string? Owner, FormField[] Fields);

/// <param name="Settings">The values that the document has once.</param>
internal sealed record DocumentForm(FormField[] Settings, FormList[] Lists);

internal sealed record EventForm(string Type, EventField[] Fields);

internal sealed record Forms(DocumentForm Terms, DocumentForm Setup, EventForm[] Events);

/// <summary>Tells pages what to ask for, from the same declarations that the twin reads the answers by.</summary>
internal static class FormRoutes
{
    private static readonly Lazy<Forms> All = new(() => new(OfTerms(), OfSetup(), OfEvents()));

    public static void MapForms(this IEndpointRouteBuilder routes) =>
        routes
            .MapGet("/api/v1/forms", () => All.Value)
            .AlsoFor(Role.Read)
            .WithName("getForms")
            .WithSummary("The fields of the terms, of the set-up and of each event, in a planner's words.");

    private static DocumentForm OfTerms()
    {
        var lists =
            from sheet in BookSheet.Main.Concat(BookSheet.Further)
            let fields = sheet.Columns.Select(column => FieldOf(column, sheet.SourceOf(column)?.Key))
            select new FormList(sheet.Key, sheet.Title, sheet.Owner?.Key, [.. fields, .. DemandOf(sheet.Record)]);
        return new([.. BookSheet.Settings.Select(column => FieldOf(column, names: null))], [.. lists]);
    }

    /// <summary>A workbook has these on a sheet of their own.</summary>
    private static IEnumerable<FormField> DemandOf(Type record) =>
        from key in InputShape.KeysOf(record)
        where key.Property.PropertyType == typeof(DemandForecast)
        from column in BookColumn.AllOf(typeof(DemandForecast), key)
        select FieldOf(column, names: null);

    private static DocumentForm OfSetup()
    {
        var lists =
            from key in InputShape.KeysOf(typeof(Answers))
            where key.Property.PropertyType.IsInterface
            let columns = BookColumn.AllOf(key.Property.PropertyType.GenericTypeArguments[0])
            select new FormList(key.Name, Term.Of(key).Label, Owner: null, [.. columns.Select(AnswerOf)]);
        return new([.. BookColumn.AllOf(typeof(Answers)).Select(AnswerOf)], [.. lists]);
    }

    private static FormField AnswerOf(BookColumn column) =>
        FieldOf(
            column,
            column.Path switch
            {
                "type" => "machineTypes",
                "warehouse" => "warehouses",
                "product" => "products",
                _ => null,
            }
        );

    private static EventForm[] OfEvents() =>
        [.. EventKind.Sent.Select(kind => new EventForm(kind.ShortName, kind.Fields))];

    private static FormField FieldOf(BookColumn column, string? names) =>
        new(
            column.Path,
            column.Keys.Length > 1 ? Term.LabelOf(column.Keys[..^1]) : null,
            KindOf(column.Type),
            column.IsNeeded,
            column.Term,
            column.Type.IsEnum ? column.Choices : null,
            names,
            column.Keys[^1].Limits?.Least,
            column.Keys[^1].Limits?.Most
        );

    private static FieldKind KindOf(Type type) =>
        type.Name switch
        {
            nameof(String) => FieldKind.Text,
            nameof(Double) => FieldKind.Number,
            nameof(Int32) => FieldKind.Whole,
            nameof(Boolean) => FieldKind.Flag,
            nameof(DateOnly) => FieldKind.Date,
            nameof(Series) => FieldKind.Series,
            nameof(Reserve) or nameof(LookAhead) => FieldKind.NumberOrAuto,
            _ when type.IsEnum => FieldKind.Choice,
            _ when type == typeof(IReadOnlyList<double>) => FieldKind.Numbers,
            _ when type == typeof(IReadOnlyList<string>) => FieldKind.Texts,
            _ => throw new NotSupportedException($"No form can ask for a {type}."),
        };
}
