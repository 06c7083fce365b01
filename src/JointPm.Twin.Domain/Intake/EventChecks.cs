using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Terms;
using static JointPm.Twin.Domain.Intake.EventLimits;

namespace JointPm.Twin.Domain.Intake;

/// <summary>The one validation. Every event passes it, by whichever way it came.</summary>
internal static class EventChecks
{
    public const string ProductField = $"data.{EventKind.ProductField}";

    public static InputProblem BeforeScenario { get; } =
        new("type", "comes before the fleet's scenario; put the scenario first");

    /// <summary>What is wrong with an event's attributes, whatever the fleet.</summary>
    public static IEnumerable<InputProblem> OfEnvelope(FleetEvent e)
    {
        if (!IsAttribute(e.Source))
        {
            yield return NoAttribute("source");
        }

        if (!IsAttribute(e.Id))
        {
            yield return NoAttribute("id");
        }

        if (ScenarioChecks.IdObjection(e.Subject) is { } objection)
        {
            yield return new("subject", objection);
        }

        if (!ScenarioLimits.Admits(e.Time.Year))
        {
            yield return new("time", ScenarioLimits.YearObjection);
        }

        if (e.Data?.Length > LongestData)
        {
            yield return new("data", $"is longer than {LongestData >> 10} KiB; send less with each event");
        }

        if (EventKind.Named(e.Type) is null || EventTypes.IsTerms(e.Type))
        {
            yield return new(
                "type",
                Spelling.IsNot("a known type", e.Type ?? "", EventKind.Sent.Select(kind => kind.Name))
            );
        }
    }

    /// <summary>What is wrong with a well-formed event for this fleet.</summary>
    public static InputProblem? InFleet(DomainEvent e, FleetTerms terms, DateTimeOffset wallClock) =>
        OfTime(e, terms, wallClock) ?? OfReferences(e, terms) ?? OfSubject(e, terms) ?? OfProduct(e, terms.Products);

    /// <summary>
    /// A void only reaches its own subject's events, so one that names another's would silently do nothing.
    /// </summary>
    public static InputProblem? OfVoid(EventVoided e, FleetEvent target) =>
        target switch
        {
            _ when EventTypes.IsTerms(target.Type) => new(
                "subject",
                "names a change of terms, which cannot be voided; put the scenario again, or delete the pin"
            ),
            _ when target.Subject != e.Subject => new(
                "subject",
                $"is '{e.Subject}', but the event to void belongs to '{target.Subject}'; use that subject"
            ),
            _ => null,
        };

    /// <summary>
    /// Checks a change of terms that may come back from an exported log, where it may have been edited.
    /// </summary>
    public static InputProblem? OfTerms(TermsEvent e, FleetTerms terms)
    {
        try
        {
            if (e is FleetRevised revised)
            {
                // Stored scenarios are read strictly, so the text must pass the forgiving reader and the strict one.
                Scenario.Parse(e.Envelope.Data);
                revised.ReadScenario();
                return null;
            }

            if (!terms.Exist)
            {
                return BeforeScenario;
            }

            return e is DecisionPinned pinned && pinned.ReadPin().Date is null
                ? new("data.date", "is missing; add it")
                : null;
        }
        catch (Exception error) when (error is InvalidInputException or JsonException or ArgumentException)
        {
            return new("data", $"is not as jointpm export writes it ({error.Message}); export the fleet again");
        }
    }

    private static bool IsAttribute(string? text) =>
        text is { Length: > 0 and <= LongestAttribute } && !text.Contains('\0');

    private static InputProblem NoAttribute(string field) =>
        new(field, $"must be text of 1 to {LongestAttribute} characters");

    private static InputProblem? OfTime(DomainEvent e, FleetTerms terms, DateTimeOffset wallClock)
    {
        if (terms.Current.Planning.Clock != FleetClock.Wall || e.Time <= wallClock + MostAhead)
        {
            return null;
        }

        return new(
            "time",
            $"{e.Time:yyyy-MM-dd'T'HH:mm:ssK} is more than a day ahead; "
                + "check the sender's clock, or set planning.clock: events for a simulated fleet"
        );
    }

    /// <summary>Of the types and tools that the data names.</summary>
    private static InputProblem? OfReferences(DomainEvent e, FleetTerms terms) =>
        e switch
        {
            MachineLeased { MachineType: { } type } when !terms.MachineTypeIds.Contains(type) => Unknown(
                "data.machineType",
                "machine type",
                type,
                terms.MachineTypeIds
            ),
            MachineLeased { MachineType: null } when !terms.HasMachine(e.Subject) => new(
                "data.machineType",
                $"is needed because '{e.Subject}' is a new machine; give its type, or correct the subject"
            ),
            ToolEvent { ToolType: { } type } when !terms.ToolTypeIds.Contains(type) => Unknown(
                "data.toolType",
                "tool type",
                type,
                terms.ToolTypeIds
            ),
            MachineProduced { Tool: Store.Id } => new("data.tool", ScenarioChecks.NamesTheStore),
            MachineProduced { Tool: { } tool } when ScenarioChecks.IdObjection(tool) is { } objection => new(
                "data.tool",
                objection
            ),
            _ => null,
        };

    private static InputProblem? OfSubject(DomainEvent e, FleetTerms terms) =>
        e switch
        {
            StockCounted { Subject: Store.Id } => null,
            MachineEvent or LeaseEvent when !terms.HasMachine(e.Subject) => Unknown(
                "subject",
                "machine",
                e.Subject,
                terms.MachineIds
            ),
            WarehouseEvent when !terms.HasWarehouse(e.Subject) => Unknown(
                "subject",
                "warehouse",
                e.Subject,
                terms.WarehouseIds
            ),
            ToolEvent when !terms.HasTool(e.Subject) => new(
                "subject",
                $"'{e.Subject}' is not a tool of this fleet; "
                    + $"give data.toolType for a new one, or {Spelling.Suggest(e.Subject, terms.ToolIds)}"
            ),
            EventVoided when !terms.HasSubject(e.Subject) => new(
                "subject",
                $"'{e.Subject}' is not known in this fleet; give the subject of the event to void"
            ),
            _ => null,
        };

    private static InputProblem? OfProduct(DomainEvent e, FleetProducts products) =>
        e switch
        {
            _ when !products.Exist => null,
            IOfProduct { Product: { } id } when !products.Ids.Contains(id) => Unknown(
                ProductField,
                "product",
                id,
                products.Ids
            ),
            WarehouseEvent { Product: { } id, Subject: not Store.Id } when !products.WasStocked(new(e.Subject, id)) =>
                new(
                    ProductField,
                    $"'{id}' is not stocked at {e.Subject}; add it to that warehouse's products, or correct the event"
                ),
            _ => null,
        };

    private static InputProblem Unknown(string field, string kind, string given, IEnumerable<string> known) =>
        new(field, Spelling.IsNot($"a {kind} of this fleet", given, known));
}
