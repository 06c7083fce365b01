using System.Text.RegularExpressions;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Cells;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Imports;

/// <summary>
/// Suggests a mapping from what a table's columns hold. These are guesses for a person to check, and no import ever
/// acts on them unasked.
/// </summary>
internal sealed partial class MappingGuess(TableSurvey survey, TableMapping given, FleetTerms terms)
{
    private const string Failed = "machine.failed";
    private const string Repaired = "machine.repaired";

    // A longer text is a remark, whatever words it holds.
    private const int MostWordsInType = 3;

    // The first that fits a word is its meaning.
    private static readonly (string Stems, string Type)[] Meanings =
    [
        ("prevent|servic|overhaul|wartung|^pm$|planned", "machine.serviced"),
        ("break|fail|fault|correct|storung|panne|^cm$|^down$|alarm", Failed),
        ("repair|fixed|restart|^up$", Repaired),
        ("produc|^run|shift|output|made", "machine.produced"),
        ("sale|sold|demand", "demand.recorded"),
        ("receiv|receipt|arriv", "shipment.received"),
        ("ship|dispatch|despatch", "shipment.dispatched"),
        ("count|stocktak|inventor", "stock.counted"),
    ];

    private readonly Dictionary<string, Column> _columns = survey.Headings.Fields.ToDictionary(
        entry => entry.Key,
        entry => entry.Value.Column
    );

    private readonly TypeWords _types = new(given.Types);

    /// <summary>
    /// The words of the column of types, be it understood or guessed, once a mapping has been suggested.
    /// </summary>
    public List<WordPreview> Words =>
        _columns.GetValueOrDefault(EventColumns.Type) is { } column
            ?
            [
                .. from entry in survey.ValuesOf(column)
                group entry by Accents.Fold(entry.Key) into alike
                let word = alike.First().Key
                select new WordPreview(
                    word,
                    alike.Sum(entry => entry.Value),
                    _types.Find(word)?.Select(kind => kind.ShortName).ToArray()
                ),
            ]
            : [];

    public TableMapping Suggest()
    {
        var subjects = EventColumns.SubjectsOf(terms);
        Guess([EventColumns.Subject, EventColumns.Warehouse], column => Mostly(column, subjects.Knows));
        Guess([EventColumns.Time, EventColumns.Date], column =>
            Mostly(column, ClockText.HoldsDate) && !SpeaksOfEnd(column)
        );
        Guess([EventColumns.EndTime, EventColumns.EndDate], column =>
            Mostly(column, ClockText.HoldsDate) && SpeaksOfEnd(column)
        );
        Guess([EventColumns.Type], column =>
            survey.HoldsWords(column) && survey.ValuesOf(column).Keys.Any(IsWordForType)
        );
        var columns = _columns
            .OrderBy(entry => entry.Value.Index)
            .Select(entry => KeyValuePair.Create(entry.Key, (string[])[survey.KeyOf(entry.Value)]));
        return given with
        {
            Columns = columns
                .Concat(given.Columns.Where(entry => entry.Value.Length == 0))
                .DistinctBy(entry => entry.Key)
                .ToDictionary(),
            Types = given.Types.Concat(GuessedTypes()).ToDictionary(),
            Defaults =
                HasAny([EventColumns.Type]) || !_columns.ContainsKey("hours")
                    ? given.Defaults
                    : new(given.Defaults) { [EventColumns.Type] = ["machine.produced"] },
            Where = given.Where.Count > 0 ? given.Where : GuessedFilter(),
        };
    }

    private static bool IsWordForType(string word) =>
        MeaningOf(word) is not null && word.Count(char.IsWhiteSpace) < MostWordsInType;

    private static bool SpeaksOfEnd(Column column) => End().IsMatch(column.Text);

    /// <summary>"Unplanned" holds "planned", and means the opposite.</summary>
    private static string? MeaningOf(string word)
    {
        var folded = Accents.Fold(word).Replace("unplanned", "fault");
        return Array.Find(Meanings, meaning => Regex.IsMatch(folded, meaning.Stems)).Type;
    }

    [GeneratedRegex("end|finish|complet|clos|until|bis", RegexOptions.IgnoreCase)]
    private static partial Regex End();

    private bool HasAny(string[] fields) =>
        fields.Any(field =>
            _columns.ContainsKey(field)
            || given.Defaults.ContainsKey(field)
            || given.Columns.GetValueOrDefault(field) is []
        );

    private bool Mostly(Column column, Func<string, bool> holds) =>
        survey.ValuesOf(column) is var values && 2 * values.Keys.Count(holds) > values.Count;

    /// <param name="fields">The first is guessed, unless the table has any of them.</param>
    private void Guess(string[] fields, Predicate<Column> fits)
    {
        var free = survey.Columns.FindAll(column => _columns.Values.All(used => used.Index != column.Index));
        if (!HasAny(fields) && free.Find(fits) is { } found)
        {
            _columns[fields[0]] = found;
        }
    }

    /// <summary>Where no word is for repairs, a breakdown's row must stand for its repair too.</summary>
    private IEnumerable<KeyValuePair<string, string[]>> GuessedTypes()
    {
        var hasRepairs = Words.Exists(word => (word.Types ?? [MeaningOf(word.Word) ?? ""]) is [Repaired]);
        return from word in Words
            let type = MeaningOf(word.Word)
            where word.Types is null && type is not null
            select KeyValuePair.Create(word.Word, type == Failed && !hasRepairs ? [Failed, Repaired] : new[] { type });
    }

    private Dictionary<string, string[]> GuessedFilter()
    {
        var status = survey.Columns.Find(column =>
            survey.HoldsWords(column) && survey.ValuesOf(column).Keys.Any(OrderStatus.IsCancelled)
        );
        return status is null
            ? []
            : new()
            {
                [survey.KeyOf(status)] =
                [
                    .. survey.ValuesOf(status).Keys.Where(word => !OrderStatus.IsCancelled(word)),
                ],
            };
    }
}
