using System.Data.Common;
using Npgsql;

namespace JointPm.Twin.Storage.Postgres;

/// <summary>Where a PostgreSQL database is. It may hold a password, so no message quotes what the user gave.</summary>
internal sealed class PostgresAddress
{
    private const string Example =
        "write it like \"Host=127.0.0.1;Database=twin;Username=twin\" or postgres://twin@127.0.0.1/twin";

    private readonly NpgsqlConnectionStringBuilder _settings;

    /// <param name="connection">In Npgsql's form, or a URL.</param>
    /// <exception cref="StorageRefusedException">It is neither.</exception>
    public PostgresAddress(string connection)
    {
        _settings = new()
        {
            SearchPath = "jointpm",
            ApplicationName = "jointpm",
            Timeout = 5,
            CommandTimeout = 20,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        try
        {
            var isUrl = connection.Split("://") is ["postgres" or "postgresql", _, ..];
            var given = isUrl
                ? OfUrl(new Uri(connection))
                : new DbConnectionStringBuilder { ConnectionString = connection };
            foreach (string key in given.Keys)
            {
                _settings[key] = given[key];
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new StorageRefusedException(
                $"--postgres: is not a connection string, or has a key or value that Npgsql does not know; {Example}"
            );
        }

        if (string.IsNullOrEmpty(_settings.Host))
        {
            throw new StorageRefusedException($"--postgres: names no host; {Example}");
        }

        Schema = _settings.SearchPath?.Split(',')[0].Trim() ?? "";
        if (!IsPlainName(Schema))
        {
            throw new StorageRefusedException(
                "--postgres: Search Path is not a schema's name; use lower-case letters, digits and '_'"
            );
        }

        // With no other schema on the path, no table of another program can be taken for the twin's.
        _settings.SearchPath = Schema;
    }

    /// <summary>Holds all of the twin's tables.</summary>
    public string Schema { get; }

    /// <summary>The twin pools its own connections.</summary>
    public string ForSessions =>
        new NpgsqlConnectionStringBuilder(_settings.ConnectionString) { Pooling = false }.ConnectionString;

    public string ForOrleans =>
        new NpgsqlConnectionStringBuilder(_settings.ConnectionString)
        {
            MaxPoolSize = 4,
            MinPoolSize = 0,
        }.ConnectionString;

    public override string ToString() => $"PostgreSQL at {_settings.Host}:{_settings.Port}";

    /// <summary>Whether a name means the same with quotes and without.</summary>
    private static bool IsPlainName(string name) =>
        name.Length > 0
        && !char.IsAsciiDigit(name[0])
        && name.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '_');

    private static DbConnectionStringBuilder OfUrl(Uri url)
    {
        var user = Unescaped(url.UserInfo.Split(':', 2));
        (string Key, string? Value)[] parts =
        [
            ("Host", url.IdnHost),
            ("Port", url.Port > 0 ? $"{url.Port}" : null),
            ("Database", Uri.UnescapeDataString(url.AbsolutePath.Trim('/'))),
            ("Username", user[0]),
            ("Password", user.ElementAtOrDefault(1)),
            .. url
                .Query.TrimStart('?')
                .Split('&')
                .Select(parameter => InNpgsqlsWords(Unescaped(parameter.Split('=', 2)))),
        ];
        var given = new DbConnectionStringBuilder();
        foreach (var (key, value) in parts.Where(part => !string.IsNullOrEmpty(part.Value)))
        {
            given[key] = value;
        }

        return given;

        static string[] Unescaped(string[] parts) => Array.ConvertAll(parts, Uri.UnescapeDataString);
    }

    /// <summary>A URL's parameters have libpq's names.</summary>
    private static (string Key, string? Value) InNpgsqlsWords(string[] parameter) =>
        parameter switch
        {
            ["sslmode", var mode] => ("SSL Mode", mode.Replace("-", "")),
            ["sslrootcert", var file] => ("Root Certificate", file),
            ["connect_timeout", var seconds] => ("Timeout", seconds),
            _ => (parameter[0].Replace('_', ' '), parameter.ElementAtOrDefault(1)),
        };
}
