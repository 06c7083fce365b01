using System.Data.Common;
using System.Security.Cryptography;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Storage;

/// <summary>
/// Runs reads on pooled connections and writes in transactions, always off the caller's thread. Whatever the driver
/// throws becomes a <see cref="StorageUnavailableException"/>, which can cross between silos.
/// </summary>
internal abstract class Database : IDisposable
{
    /// <summary>A disk with less room than this counts as full.</summary>
    protected const int LeastRoom = 1 << 20;

    private const int MostReaders = 4;

    private readonly SessionPool _readers;
    private readonly SessionPool _writers;
    private volatile bool _writeHasFailed;

    protected Database(int writers)
    {
        _readers = new(MostReaders, Connect);
        _writers = new(writers, Connect);
    }

    /// <summary>Whether other silos may be writing to it too.</summary>
    public abstract bool IsShared { get; }

    public Task<T> Read<T>(Func<Session, T> query) => Use(_readers, session => session.Query(query));

    /// <summary>Completes once the transaction is durable. If it throws, nothing or everything was written.</summary>
    public async Task<T> Write<T>(Func<Session, T> change)
    {
        try
        {
            return await Use(_writers, session => session.Transact(change)).ConfigureAwait(false);
        }
        catch (StorageUnavailableException)
        {
            _writeHasFailed = true;
            throw;
        }
    }

    /// <summary>
    /// Throws unless the database answers and, if a write has failed since the last check, takes a sizeable one again.
    /// </summary>
    public virtual async Task Check()
    {
        await Read(session => session.Number("SELECT MAX(version) FROM format")).ConfigureAwait(false);
        if (_writeHasFailed)
        {
            var ballast = RandomNumberGenerator.GetHexString(LeastRoom);
            await Write(session => RecordStore.Put(session, RecordStore.NoFleet, "probe", "", ballast))
                .ConfigureAwait(false);
            await Write(session => RecordStore.Put(session, RecordStore.NoFleet, "probe", "", ""))
                .ConfigureAwait(false);
            _writeHasFailed = false;
        }
    }

    public virtual void Dispose()
    {
        _readers.Dispose();
        _writers.Dispose();
    }

    protected abstract Session Connect();

    private static async Task<T> Use<T>(SessionPool pool, Func<Session, T> work)
    {
        try
        {
            return await pool.Use(work).ConfigureAwait(false);
        }
        catch (DbException fault)
        {
            throw new StorageUnavailableException(
                $"the database failed ({fault.Message.TrimEnd('.')}); send the request again once it is back"
            );
        }
    }
}

/// <summary>The store cannot be used as it is, and trying again will not help.</summary>
internal sealed class StorageRefusedException(string message) : Exception(message);
