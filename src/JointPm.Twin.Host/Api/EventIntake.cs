using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Grains.Interfaces;

namespace JointPm.Twin.Host.Api;

/// <summary>The one way in for events from outside: routes, uploads and connectors all end here.</summary>
internal static class EventIntake
{
    /// <exception cref="InvalidInputException">
    /// It names every bad event, whether it was unreadable or was refused.
    /// </exception>
    public static async Task<Receipt> Append(this IFleetGrain grain, List<ReadEvent> read)
    {
        var outcome = await grain.Append([.. read.Select(entry => entry.Event)]);
        if (outcome.Receipt is { } receipt)
        {
            return receipt;
        }

        var problems = ProblemsOf(read).Concat(outcome.AsInputProblems()).OrderBy(problem => problem.Index);
        throw new InvalidInputException([.. problems.Take(EventLimits.MostProblems)]);
    }

    /// <summary>What made events unreadable, each with its index.</summary>
    public static IEnumerable<InputProblem> ProblemsOf(List<ReadEvent> read) =>
        read.SelectMany((entry, i) => entry.Problems.Select(problem => problem with { Index = i }));
}
