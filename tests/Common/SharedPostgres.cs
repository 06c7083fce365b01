[assembly: AssemblyFixture(typeof(JointPm.Tests.SharedPostgres))]

namespace JointPm.Tests;

/// <summary>One PostgreSQL for the tests that do it no harm, started when the first of them asks.</summary>
public sealed class SharedPostgres : IDisposable
{
    private readonly Lazy<PostgresServer> _server = new(() => new PostgresServer(Outside.Program("initdb")));

    /// <summary>Returns its connection string.</summary>
    public string NewDatabase() => _server.Value.NewDatabase();

    public void Dispose()
    {
        if (_server.IsValueCreated)
        {
            _server.Value.Dispose();
        }
    }
}
