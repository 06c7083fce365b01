using System.Text.RegularExpressions;
using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Events;

/// <summary>The words that maintenance systems have for work that has not been done.</summary>
internal static partial class OrderStatus
{
    public static bool IsOpen(string word) => Open().IsMatch(Accents.Fold(word));

    public static bool IsCancelled(string word) => Cancelled().IsMatch(Accents.Fold(word));

    [GeneratedRegex(
        "^(open|offen|new|created|crtd|planned|scheduled|rel|released|w?appr|approved|"
            + "inprg|inprogress|pending|onhold|waiting.*)$"
    )]
    private static partial Regex Open();

    [GeneratedRegex("^(can|cancell?ed|void(ed)?|rejected|deleted|duplicate|storniert|annule)$")]
    private static partial Regex Cancelled();
}
