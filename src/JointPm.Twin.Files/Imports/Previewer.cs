using JointPm.Models.Inputs;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Files.Events;
using JointPm.Twin.Files.Mappings;
using JointPm.Twin.Files.Sources;

namespace JointPm.Twin.Files.Imports;

/// <summary>Makes a preview. A file that would be refused gets one too, since that is when it helps most.</summary>
internal static class Previewer
{
    /// <param name="tryOut">Reads the file and holds it against the fleet.</param>
    /// <param name="runOf">Null where the twin cannot be asked what the rows would do.</param>
    public static async Task<ImportPreview> Of(
        Reading reading,
        FleetTerms terms,
        Func<Task<ImportTrial>> tryOut,
        Func<ImportTrial, ImportRun?> runOf
    )
    {
        var preview = new ImportPreview();
        try
        {
            if (!JsonEventFile.Holds(reading))
            {
                preview = preview with
                {
                    Sheets = Books.Open(reading.Path)?.Sheets.ConvertAll(sheet => sheet.Name) ?? [],
                };
                preview = WithColumns(preview, reading, terms);
            }

            preview = await WithEvents(preview, await tryOut(), runOf);
        }
        catch (InvalidInputException refusal)
        {
            preview = preview with { Problems = refusal.Problems };
        }

        return preview with
        {
            Notes = [.. preview.Notes, .. reading.Warnings],
            Warnings = [.. reading.Warnings],
        };
    }

    private static ImportPreview WithColumns(ImportPreview preview, Reading reading, FleetTerms terms)
    {
        var survey = new TableSurvey(reading, terms);
        var guess = new MappingGuess(survey, reading.Mapping, terms);
        return preview with
        {
            Columns = survey.Columns.ConvertAll(survey.Describe),
            Mapping = guess.Suggest(),
            Words = guess.Words,
            Fields = [.. EventColumns.ShapeFor(terms).Fields.Select(field => field.Name)],
            Types = [.. TypeWords.ShortNames],
        };
    }

    private static async Task<ImportPreview> WithEvents(
        ImportPreview preview,
        ImportTrial trial,
        Func<ImportTrial, ImportRun?> runOf
    )
    {
        var run = runOf(trial);
        return EventTotals.AddTo(preview, trial.GoodRows) with
        {
            Notes = [.. trial.File.Notes],
            BadRows = trial.BadRows,
            LeftOutRows = trial.LeftOutRows,
            Effect = run is null ? null : await run.Rehearse(),
            Problems = [.. trial.Problems, .. run?.Undecided() ?? []],
        };
    }
}
