using JointPm.Planning.Documents;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;

namespace JointPm.Twin.Storage;

/// <summary>What a fleet's connections have lost, with a record for each subject.</summary>
internal sealed class LossStore(RecordStore records)
{
    private const string Kind = "losses";

    public async Task<List<Losses>> All(int fleet) =>
        (await records.List(fleet, Kind)).ConvertAll(JsonFormat.Read<Losses>);

    /// <summary>Changes whenever they do.</summary>
    public async Task<string> Stamp(int fleet) => Digest.Of(string.Concat(await records.List(fleet, Kind)));

    public Task Add(int fleet, string subject, Loss loss) => Change(fleet, subject, losses => losses.With(loss));

    /// <inheritdoc cref="Losses.Without"/>
    public Task Withdraw(int fleet, string subject, DateTimeOffset from) =>
        Change(fleet, subject, losses => losses.Without(from));

    public Task<bool> Settle(int fleet, string subject) => records.Delete(fleet, Kind, subject);

    private async Task Change(int fleet, string subject, Func<Losses, Losses> change)
    {
        var losses = change(await records.Read<Losses>(fleet, Kind, subject) ?? new(subject, []));
        await (
            losses.Latest.IsEmpty ? Settle(fleet, subject) : records.Put(fleet, Kind, subject, JsonFormat.Write(losses))
        );
    }
}
