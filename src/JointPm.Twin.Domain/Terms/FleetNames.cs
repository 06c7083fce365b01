using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Terms;

internal static class FleetNames
{
    public const string Rule = "1 to 64 letters, digits, '.', '_' or '-', starting with a letter or digit";

    private const int Longest = 64;

    public static bool IsValid(string name) =>
        name.Length is > 0 and <= Longest
        && char.IsLetterOrDigit(name[0])
        && name.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '_' or '-');

    /// <exception cref="InvalidInputException">No fleet may have this name.</exception>
    public static void Check(string name)
    {
        if (!IsValid(name))
        {
            throw new InvalidInputException("fleet", $"'{Spelling.Clip(name)}' is not a fleet's name; use {Rule}");
        }
    }

    public static NotFoundException Missing(string name) =>
        new($"there is no fleet '{Spelling.Clip(name)}'; create it with PUT /api/v1/fleets/{{fleet}} and a scenario");
}
