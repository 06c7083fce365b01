using System.Data.Common;
using Npgsql;

namespace JointPm.Twin.Storage.Postgres;

/// <summary>Where a PostgreSQL database is. It may hold a password, so no message quotes what the user gave.</summary>
internal sealed class PostgresAddress
{
    private const string UsualSchema = "jointpm";
    private const string Example =
        "write it like \"Host=127.0.0.1;Database=twin;Username=twin\" or postgres://twin@127.0.0.1/twin";

    private readonly NpgsqlConnectionStringBuilder _settings;

    /// <param name="connection">In Npgsql's form, or a URL.</param>
    /// <exception cref="StorageRefusedException">It is neither.</exception>
    public PostgresAddress(string connection)
    {
        _settings = Read(connection);
        if (string.IsNullOrEmpty(_settings.Host))
        {
            throw new StorageRefusedException($"--postgres: names no host; {Example}");
        }

        var named = _settings.SearchPath?.Split(',')[0].Trim();
        NamesSchema = named is not null;
        Schema = named ?? UsualSchema;
        if (!IsPlainName(Schema))
        {
            throw new StorageRefusedException(
                "--postgres: Search Path is not a schema's name; use lower-case letters, digits and '_'"
            );
        }

        // A pooler refuses or drops a path that is sent on connecting, so each session sets its own.
        _settings.SearchPath = null;
        if (_settings.Host.Contains(','))
        {
            _settings.TargetSessionAttributes ??= "read-write";
        }
    }

    /// <summary>Holds all of the twin's tables.</summary>
    public string Schema { get; }

    /// <summary>Whether the user chose it.</summary>
    public bool NamesSchema { get; }

    /// <summary>The twin pools its own connections.</summary>
    public string ForSessions =>
        new NpgsqlConnectionStringBuilder(_settings.ConnectionString) { Pooling = false }.ConnectionString;

    /// <summary>Orleans changes no setting, so a connection needs no reset, which a pooler might refuse.</summary>
    public string ForOrleans =>
        new NpgsqlConnectionStringBuilder(_settings.ConnectionString)
        {
            MaxPoolSize = 4,
            MinPoolSize = 0,
            NoResetOnClose = true,
        }.ConnectionString;

    /// <summary>Whether a name means the same with quotes and without.</summary>
    public static bool IsPlainName(string name) =>
        name.Length > 0
        && !char.IsAsciiDigit(name[0])
        && name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '_');

    /// <summary>The same database, with another schema.</summary>
    public PostgresAddress In(string schema) =>
        new(new NpgsqlConnectionStringBuilder(_settings.ConnectionString) { SearchPath = schema }.ConnectionString);

    public override string ToString() =>
        _settings.Host!.Contains(',')
            ? $"PostgreSQL at {_settings.Host}"
            : $"PostgreSQL at {_settings.Host}:{_settings.Port}";

    private static NpgsqlConnectionStringBuilder Read(string connection)
    {
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "jointpm",
            Timeout = 5,
            CommandTimeout = 20,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        try
        {
            var given = PostgresUrl.Read(connection) ?? new DbConnectionStringBuilder { ConnectionString = connection };
            foreach (string key in given.Keys)
            {
                settings[key] = given[key];
            }

            return settings;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new StorageRefusedException(
                $"--postgres: is not a connection string, or has a key or value that Npgsql does not know; {Example}"
            );
        }
    }
}
