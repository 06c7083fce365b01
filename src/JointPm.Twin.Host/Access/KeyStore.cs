using JointPm.Planning.Documents;
using JointPm.Twin.Storage;

namespace JointPm.Twin.Host.Access;

/// <summary>Revoked keys stay, so that revoking the last one does not open the twin to everyone.</summary>
internal sealed class KeyStore(RecordStore records)
{
    private const string Kind = "key";

    public async Task<List<ApiKey>> All()
    {
        var stored = await records.List(RecordStore.NoFleet, Kind);
        return [.. stored.Select(JsonFormat.Read<ApiKey>).OrderBy(key => key.CreatedAt)];
    }

    public Task Put(ApiKey key) => records.Put(RecordStore.NoFleet, Kind, key.Id, JsonFormat.Write(key));
}
