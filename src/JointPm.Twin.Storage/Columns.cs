using System.Data.Common;

namespace JointPm.Twin.Storage;

internal static class Columns
{
    /// <summary>Times are stored as .NET ticks in UTC.</summary>
    public static DateTimeOffset GetTime(this DbDataReader row, int column) => new(row.GetInt64(column), TimeSpan.Zero);
}
