using System.Collections.Concurrent;
using System.Data.Common;
using System.Runtime.ExceptionServices;

namespace JointPm.Twin.Storage;

/// <summary>A few connections, each lent to one piece of work at a time.</summary>
internal sealed class SessionPool(int size, Func<Session> connect) : IDisposable
{
    private readonly SemaphoreSlim _gate = new(size);
    private readonly ConcurrentStack<Session> _idle = new();
    private volatile ExceptionDispatchInfo? _lastRefusal;

    public async Task<T> Use<T>(Func<Session, T> work)
    {
        var refusalBefore = _lastRefusal;
        await _gate.WaitAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        try
        {
            // A connection that was refused while this waited speaks for the whole queue, or each would wait out its
            // own timeout.
            if (_lastRefusal is { } refusal && refusal != refusalBefore)
            {
                refusal.Throw();
            }

            if (_idle.TryPop(out var idle))
            {
                try
                {
                    return Run(idle, work);
                }
                catch (DbException) when (idle.IsLostBeforeCommit)
                {
                    // The server has restarted since this connection was last used.
                }
            }

            return Run(Connect(), work);
        }
        finally
        {
            _gate.Release();
        }
    }

    public void Dispose()
    {
        while (_idle.TryPop(out var session))
        {
            session.Dispose();
        }
    }

    private Session Connect()
    {
        try
        {
            return connect();
        }
        catch (DbException fault)
        {
            _lastRefusal = ExceptionDispatchInfo.Capture(fault);
            throw;
        }
    }

    private T Run<T>(Session session, Func<Session, T> work)
    {
        var fit = false;
        try
        {
            var result = work(session);
            fit = true;
            return result;
        }
        finally
        {
            if (fit)
            {
                _idle.Push(session);
            }
            else
            {
                // Closing the connection rolls back whatever it had begun, and drops one that is broken.
                session.Dispose();
            }
        }
    }
}
