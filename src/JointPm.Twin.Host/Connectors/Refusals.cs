using System.Text.Json;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;
using JointPm.Twin.Files.Events;

namespace JointPm.Twin.Host.Connectors;

internal static class Refusals
{
    /// <summary>Why some work on a message can never succeed. It throws if trying again may help.</summary>
    /// <param name="take">Returns its own reason, or null.</param>
    public static async Task<string?> ReasonOf(Func<Task<string?>> take)
    {
        try
        {
            return await take();
        }
        catch (JsonException error)
        {
            return JsonTree.Explain(error);
        }
        catch (Exception error) when (IsAboutTheMessage(error))
        {
            return error.Message;
        }
    }

    private static bool IsAboutTheMessage(Exception error) =>
        error
            is InvalidInputException
                or NotFoundException
                or TooLargeException
                or ArgumentException
                or (InvalidOperationException and not ObjectDisposedException);
}
