using Microsoft.OpenApi;

namespace JointPm.Twin.Host.Description;

/// <summary>
/// What the reference page calls each tag. Generated clients name a class after a tag, so the tags themselves stay.
/// </summary>
internal static class Headings
{
    private static readonly Dictionary<string, (string Heading, string Meaning)> OfTags = new()
    {
        ["FleetRoutes"] = ("Fleets and their terms", "A fleet is one plant, with its scenario and its log."),
        ["jointpm"] = ("State, jobs and dead letters", "Each machine, warehouse and tool, and whatever runs or waits."),
        ["TermsRoutes"] = ("Revisions", "What an edit of the terms would change, and what earlier ones did."),
        ["SetupRoutes"] = ("Set-up", "A first scenario from a planner's answers."),
        ["EventRoutes"] = ("Events", "What happens on the floor, as CloudEvents."),
        ["EntryRoutes"] = ("Entries", "The log as a person looks through it."),
        ["UploadRoutes"] = ("Uploads", "History from a whole file."),
        ["ImportRoutes"] = ("Imports", "What files have added, and how to take it back."),
        ["MappingRoutes"] = ("Mappings of tables", "How a kind of file is read, kept for the next."),
        ["StateRoutes"] = ("Doubts and advice", "What the twin assumed, and what the published models advise."),
        ["PlanRoutes"] = ("Plans and work", "The plan in force, past plans, and the decisions that bind them."),
        ["SavingRoutes"] = ("Savings", "A plan beside a simpler policy's."),
        ["ReplayRoutes"] = ("Replays", "The past under another policy or other terms."),
        ["WhatIfRoutes"] = ("What-ifs", "Today under other terms."),
        ["ConnectionRoutes"] = ("Connections", "Brokers, agents and the webhook."),
        ["ChangeRoutes"] = ("Who changed what", "Each change, with its key."),
    };

    public static void AddTo(OpenApiDocument document)
    {
        foreach (var tag in document.Tags!)
        {
            if (OfTags.TryGetValue(tag.Name!, out var words))
            {
                tag.Description = words.Meaning;
                tag.AddExtension("x-displayName", new JsonNodeExtension(words.Heading));
            }
        }
    }
}
