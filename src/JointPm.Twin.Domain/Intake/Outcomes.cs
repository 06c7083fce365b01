using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Intake;

/// <summary>Between the problems that checks find and the answer that crosses from a fleet's grain.</summary>
internal static class Outcomes
{
    public static Outcome Refused(IEnumerable<InputProblem> problems) =>
        new(
            Receipt: null,
            [.. problems.Select(problem => new EventProblem(problem.Index ?? 0, problem.Field, problem.Cause))]
        );

    public static IEnumerable<InputProblem> AsInputProblems(this Outcome outcome) =>
        outcome.Problems.Select(problem => new InputProblem(problem.Field, problem.Cause) { Index = problem.Index });

    public static Receipt OrThrow(this Outcome outcome) =>
        outcome.Receipt ?? throw new InvalidInputException([.. outcome.AsInputProblems()]);
}
