using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Imports;
using JointPm.Twin.Domain.Intake;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Grains.Reading;
using JointPm.Twin.Storage.Imports;

namespace JointPm.Twin.Grains.Imports;

/// <summary>Takes one step at a time, so that two imports of one file cannot both find its rows new.</summary>
internal sealed class ImportsGrain(FleetReader reader, ImportStore store, TimeProvider clock) : Grain, IImportsGrain
{
    private string Name => this.GetPrimaryKeyString();

    public async Task<ImportOutcome> Take(string import, ImportBatch batch)
    {
        var at = await reader.OpenLog(Name);
        var past = await store.PastOf(at.Id, at.Sequence, batch);
        var step = new Reconciliation(import, batch, past);
        var tally = step.Tally with { Sequence = at.Sequence };
        if (batch.DryRun || tally.LeftOut > 0)
        {
            return new(tally, []);
        }

        var events = batch.Rows.SelectMany(row => row.Events).ToList();
        if (EventGate.Check(events, at.Terms, clock.GetUtcNow()).Problems is [_, ..] problems)
        {
            return new(tally, Outcomes.Refused(problems).Problems);
        }

        await store.PutRows(at.Id, step.Rows);
        if (tally.Accepted + tally.Replaced == 0)
        {
            return new(tally, []);
        }

        var record = past.Imports.Find(known => known.Id == import) ?? new(import, batch.Name, clock.GetUtcNow());
        if (record.UndoneAt is not null)
        {
            throw new ConflictException($"the import {import} has been undone; import the file anew");
        }

        var replaces = record.Replaces.Union(step.Replaced.Select(past.ImportOf).OfType<string>());
        return await Commit(at, record with { Replaces = replaces }, step, events);
    }

    public async Task<int?> Undo(string import, int firstPart)
    {
        var fleet = (await reader.OpenLog(Name)).Id;
        var imports = await store.List(fleet);
        var record = imports.Find(known => known.Id == import)
            ?? throw new NotFoundException("there is no such import; jointpm imports, or GET /imports, lists them");
        RefuseIfBuiltOn(record, imports);

        var voids = new List<FleetEvent>();
        var part = firstPart;
        for (; part < record.Parts.Count && voids.Count < EventLimits.LongestBatch; part++)
        {
            voids.AddRange((await store.EventsOf(fleet, record, record.Parts[part])).Select(record.VoidOf));
        }

        (await reader.Grain(Name).Append([.. voids])).OrThrow();
        if (part < record.Parts.Count)
        {
            return part;
        }

        await store.Put(fleet, record with { UndoneAt = record.UndoneAt ?? clock.GetUtcNow() });
        return null;
    }

    /// <summary>The events that it replaced would come back, beside those that have replaced its own.</summary>
    private static void RefuseIfBuiltOn(ImportRecord record, List<ImportRecord> imports)
    {
        var later = imports.FindLast(other => other.UndoneAt is null && other.Replaces.Contains(record.Id));
        if (later is not null && record.Parts.Exists(part => part.Replaced > 0))
        {
            throw new ConflictException($"the import {later.Id} has replaced some of its events; undo that one first");
        }
    }

    /// <param name="sent">The batch's events, among which a refused one is to be named.</param>
    private async Task<ImportOutcome> Commit(
        FleetAt at,
        ImportRecord record,
        Reconciliation step,
        List<FleetEvent> sent
    )
    {
        FleetEvent[] events = [.. step.Added, .. step.Replaced.Select(logged => record.VoidOf(logged.Event))];
        var part = new ImportPart(at.Sequence, at.Sequence + events.Length, step.Tally.Accepted, step.Tally.Replaced);
        await store.PutPart(at.Id, record.With(part), part, events);

        var (receipt, problems) = await reader.Grain(Name).Append(events);
        var done = receipt is null
            ? new ImportPart(part.After, part.After, 0, 0)
            : part with
            {
                Through = receipt.Sequence,
            };
        await store.Put(at.Id, record.With(done));
        return new(
            step.Tally with
            {
                Sequence = done.Through,
            },
            Array.ConvertAll(problems, problem =>
                problem with
                {
                    Index = Math.Max(0, sent.IndexOf(events[problem.Index])),
                }
            )
        );
    }
}
