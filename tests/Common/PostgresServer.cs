namespace JointPm.Tests;

/// <summary>
/// A PostgreSQL of its own, in a scratch folder and on a free loopback port, so that a test may crash it.
/// </summary>
internal sealed class PostgresServer : IDisposable
{
    public const string Password = "not-for-the-log";

    private readonly string _programs;
    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"jointpm-pg-{Guid.NewGuid():N}");
    private int _databases;

    /// <param name="initdb">The path of that program. The others are beside it.</param>
    public PostgresServer(string initdb)
    {
        _programs = Path.GetDirectoryName(File.ResolveLinkTarget(initdb, returnFinalTarget: true)?.FullName ?? initdb);
        Run(
            "initdb",
            "--pgdata",
            _folder,
            "--username",
            "twin",
            "--auth",
            "trust",
            "--encoding",
            "UTF8",
            "--no-locale",
            "--no-sync"
        );
        File.AppendAllText(
            Path.Combine(_folder, "postgresql.conf"),
            $"listen_addresses = '127.0.0.1'\nport = {Port}\nunix_socket_directories = ''\n"
        );
        Start();
    }

    public int Port { get; } = Computer.FreePort();

    public void Start() => Run("pg_ctl", "start", "--wait", "--pgdata", _folder, "--log", Path.Combine(_folder, "log"));

    /// <summary>No checkpoint and no goodbye, so the next start recovers as after a power cut.</summary>
    public void Crash() => Run("pg_ctl", "stop", "--wait", "--mode", "immediate", "--pgdata", _folder);

    /// <summary>Returns its connection string.</summary>
    public string NewDatabase(string name = null)
    {
        name ??= $"twin{Interlocked.Increment(ref _databases)}";
        Run("createdb", "--host", "127.0.0.1", "--port", $"{Port}", "--username", "twin", name);
        return $"Host=127.0.0.1;Port={Port};Username=twin;Password={Password};Database={name}";
    }

    public void Dispose()
    {
        if (File.Exists(Path.Combine(_folder, "postmaster.pid")))
        {
            Crash();
        }

        Directory.Delete(_folder, recursive: true);
    }

    /// <summary>PostgreSQL refuses to run as root.</summary>
    private void Run(string program, params string[] arguments)
    {
        using var process = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo(Path.Combine(_programs, program), arguments)
            {
                UserName = Environment.IsPrivilegedProcess && !OperatingSystem.IsWindows() ? "nobody" : "",
                WorkingDirectory = Path.GetTempPath(),
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} failed: {process.StandardError.ReadToEnd()}");
        }
    }
}
