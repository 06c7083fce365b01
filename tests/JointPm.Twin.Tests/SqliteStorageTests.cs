using System.Runtime.CompilerServices;
using JointPm.Twin.Contracts;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Log;
using JointPm.Twin.Storage.Sqlite;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace JointPm.Twin.Tests;

public class SqliteStorageTests : StorageTests
{
    private string DatabaseFile => Path.Combine(Folder, SqliteDatabase.FileName);

    [Fact]
    public void A_folder_in_use_is_refused()
    {
        using var database = Open();

        Assert.Contains("in use", Assert.Throws<StorageRefusedException>(Open).Message);
    }

    [Fact]
    public async Task A_write_to_a_deleted_file_is_not_acknowledged()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not delete an open file");
        using var database = Open();
        await new EventLog(database).Append("f", 0, [Row("a")]);

        File.Delete(DatabaseFile);

        await Assert.ThrowsAsync<StorageUnavailableException>(() => new EventLog(database).Append("f", 1, [Row("b")]));
        await Assert.ThrowsAsync<StorageUnavailableException>(database.Check);
    }

    private protected override Database Open() => new SqliteDatabase(Folder);

    private protected override void Adopt(string file) => File.Copy(file, DatabaseFile);

    private protected override long PagesRead(Session session) =>
        new[] { raw.SQLITE_DBSTATUS_CACHE_HIT, raw.SQLITE_DBSTATUS_CACHE_MISS }.Sum(counter =>
            raw.sqlite3_db_status(ConnectionOf((SqliteSession)session).Handle, counter, out var pages, out _, 0)
            == raw.SQLITE_OK
                ? pages
                : throw new InvalidOperationException()
        );

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connection")]
    private static extern ref SqliteConnection ConnectionOf(SqliteSession session);
}
