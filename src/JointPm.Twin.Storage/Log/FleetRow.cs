using System.Data.Common;

namespace JointPm.Twin.Storage.Log;

/// <summary>A fleet's row: its number in the other tables, and its log's last sequence.</summary>
internal sealed record FleetRow(int Id, string Name, long Head)
{
    public static FleetRow Read(DbDataReader row) => new(row.GetInt32(0), row.GetString(1), row.GetInt64(2));

    public static FleetRow? Find(Session session, string name) =>
        session.Rows(Read, "SELECT id, name, head FROM fleets WHERE name = @p0", name).SingleOrDefault();
}
