using System.Text.RegularExpressions;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Documents;

/// <summary>
/// Looks out for points that group thousands. To much of the world 1.700 is seventeen hundred, and to YAML it is 1.7.
/// </summary>
internal sealed partial class PointWatch
{
    private const double Thousand = 1000;
    private const int MostTypedDecimals = 6;

    // These are the price or the size of one unit, and seldom run to thousands.
    private static readonly string[] SmallKeys = ["holdingCost", "shortfallCost", "room"];

    private readonly List<InputProblem> _refusals = [];
    private InputProblem? _doubt;

    // A program that writes 0.060 or 1700.000 gives every number three decimals, and one that writes 0.33333333 as
    // many as it needs.
    private bool _padsDecimals;
    private bool _hasLongDecimals;

    /// <summary>Those that end in a zero, which nobody who meant decimals would type.</summary>
    public IEnumerable<InputProblem> Refusals => _padsDecimals ? [] : _refusals;

    /// <summary>The first of the others, such as 1.725, which is read as it stands.</summary>
    public InputProblem? Doubt => _padsDecimals || _hasLongDecimals ? null : _doubt;

    /// <param name="key">The one that the number belongs to.</param>
    public void Observe(ScalarNode node, string path, InputKey? key)
    {
        if (node is not { Text: { } text, Line: not Node.NoLine, IsSettled: false } || !text.Contains('.'))
        {
            return;
        }

        _padsDecimals |= Padded().IsMatch(text);
        _hasLongDecimals |= text.Length - text.IndexOf('.') > MostTypedDecimals + 1;
        if (key is null or { Limits.Most: < Thousand } || !Grouped().IsMatch(text))
        {
            return;
        }

        var whole = text.Replace(".", "");
        var small = $"{Scalars.Number(text)}";
        if (text.EndsWith('0') && _refusals.Count < Binder.MostProblems)
        {
            _refusals.Add(new(path, $"'{text}' could be {whole} or {small}; write one of those") { Line = node.Line });
        }
        else if (!SmallKeys.Contains(key.Name))
        {
            _doubt ??= new(path, $"'{text}' is read with a decimal point. If it means {whole}, write that.")
            {
                Line = node.Line,
            };
        }
    }

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}\.[0-9]{3}$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^-?(0|[0-9]{4,})\.[0-9]{2}0$")]
    private static partial Regex Padded();
}
