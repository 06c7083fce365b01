using JointPm.Twin.Files.Cells;

namespace JointPm.Twin.Files.Tables;

/// <summary>Finds which field each heading means.</summary>
/// <param name="mapped">The headings that the user has given for fields.</param>
internal sealed class HeadingMatcher(IReadOnlyList<Field> fields, Dictionary<string, string[]> mapped)
{
    // Brackets that hold so few letters are a unit, even if it is not one that is known.
    private const int LongestUnknownUnit = 3;

    private readonly Wish[] _users =
    [
        .. from field in fields
        from heading in mapped.GetValueOrDefault(field.Name, [])
        select new Wish(field, Accents.Fold(heading), Origin.User),
    ];

    private readonly Wish[] _names =
    [
        .. from field in fields
        where !mapped.ContainsKey(field.Name)
        select new Wish(field, Accents.Fold(field.Name), Origin.Name),
    ];

    private readonly Wish[] _aliases =
    [
        .. from field in fields
        where !mapped.ContainsKey(field.Name)
        from alias in field.Aliases
        select new Wish(field, Accents.Fold(alias), Origin.Alias),
    ];

    private enum Origin
    {
        User,
        Name,
        Alias,
    }

    /// <summary>
    /// The user's word comes first, then a field's own name, then its aliases. A heading as a whole comes before its
    /// lower row.
    /// </summary>
    public Headings Match(Headings headings)
    {
        var wholes = new Index(headings.Columns, column => column.Whole);
        var lowers = new Index(headings.Columns, column => column.Lower);
        (Wish[], Index)[] turns =
        [
            (_users, wholes),
            (_users, lowers),
            (_names, wholes),
            (_aliases, wholes),
            (_names, lowers),
            (_aliases, lowers),
        ];
        var taken = headings.Periods.Select(column => column.Index).ToHashSet();
        foreach (var (wishes, index) in turns)
        {
            Array.ForEach(wishes, wish => Grant(wish, index.ByText[wish.Folded]));
            Array.ForEach(wishes, wish => Grant(wish, index.ByName[wish.Folded].Where(wish.AdmitsNoteOf)));
        }

        return headings;

        // Only the user may have one column serve two fields.
        void Grant(Wish wish, IEnumerable<Candidate> candidates)
        {
            if (headings.Fields.ContainsKey(wish.Field.Name))
            {
                return;
            }

            var free = candidates.Where(it => wish.Origin == Origin.User || !taken.Contains(it.Column.Index)).ToList();
            if (free is [] || (free.Count > 1 && wish.Origin == Origin.Alias))
            {
                return;
            }

            headings.Doubled ??= free.Count > 1 ? free[0].Heading.Text : null;
            headings.Fields[wish.Field.Name] = new Pairing(wish.Field, free[0].Column, free[0].Heading);
            taken.Add(free[0].Column.Index);
        }
    }

    private sealed record Candidate(Column Column, Heading Heading);

    private sealed record Wish(Field Field, string Folded, Origin Origin)
    {
        /// <summary>"Units (pcs)" is the units, and "Units (scrapped)" is something else.</summary>
        public bool AdmitsNoteOf(Candidate candidate)
        {
            var heading = candidate.Heading;
            var note = heading.Note!;
            var isUnit = note.Length <= LongestUnknownUnit || UnitWords.Parse(note) is not null;
            return Field.Suits(note)
                || (
                    heading.IsExplicit
                    && (!Field.IsAmount || Origin == Origin.User || (isUnit && Origin == Origin.Name))
                );
        }
    }

    private sealed class Index
    {
        public Index(List<Column> columns, Func<Column, Heading?> reading)
        {
            var candidates = (
                from column in columns
                let heading = reading(column)
                where heading is not null
                select new Candidate(column, heading)
            ).ToList();
            ByText = candidates.ToLookup(candidate => Accents.Fold(candidate.Heading.Text));
            ByName = candidates
                .Where(candidate => candidate.Heading.Note is not null)
                .ToLookup(candidate => Accents.Fold(candidate.Heading.Name));
        }

        public ILookup<string, Candidate> ByText { get; }

        /// <summary>Those with a note, by what is left without it.</summary>
        public ILookup<string, Candidate> ByName { get; }
    }
}
