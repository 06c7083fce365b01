using System.Data.Common;
using System.Text.RegularExpressions;

namespace JointPm.Twin.Storage.Postgres;

/// <summary>
/// A <c>postgres://</c> URL as libpq reads it. <see cref="Uri"/> cannot, for it may have several hosts or none.
/// </summary>
internal static partial class PostgresUrl
{
    /// <summary>Its settings under Npgsql's names. Null if it is no such URL.</summary>
    public static DbConnectionStringBuilder? Read(string text)
    {
        if (Parts().Match(text.Trim()) is not { Success: true, Groups: var url })
        {
            return null;
        }

        var parameters = url["query"].Value.Split('&').Select(parameter => Unescaped(parameter.Split('=', 2)));
        var user = Unescaped(url["user"].Value.Split(':', 2));
        (string Key, string? Value)[] parts =
        [
            .. HostsIn(Uri.UnescapeDataString(url["hosts"].Value)),
            ("Database", Uri.UnescapeDataString(url["database"].Value.TrimEnd('/'))),
            ("Username", user[0]),
            ("Password", user.ElementAtOrDefault(1)),
            .. parameters.Select(InNpgsqlsWords),
        ];
        var settings = new DbConnectionStringBuilder();
        foreach (var (key, value) in parts.Where(part => !string.IsNullOrEmpty(part.Value)))
        {
            settings[key] = value;
        }

        return settings;
    }

    private static string[] Unescaped(string[] parts) => Array.ConvertAll(parts, Uri.UnescapeDataString);

    /// <summary>Npgsql reads a list of hosts, each with its port, as libpq does.</summary>
    private static (string, string?)[] HostsIn(string hosts) =>
        OneHost().Match(hosts) is { Success: true, Groups: var one }
            ? [("Host", one["host"].Value), ("Port", one["port"].Value)]
            : [("Host", hosts)];

    private static (string Key, string? Value) InNpgsqlsWords(string[] parameter) =>
        parameter switch
        {
            ["sslmode", var mode] => ("SSL Mode", mode.Replace("-", "")),
            ["ssl", "true"] => ("SSL Mode", "Require"),
            ["sslrootcert", "system"] => ("SSL Mode", "VerifyFull"),
            ["sslrootcert", var file] => ("Root Certificate", file),
            ["sslcert", var file] => ("SSL Certificate", file),
            ["sslkey", var file] => ("SSL Key", file),
            ["sslpassword", var secret] => ("SSL Password", secret),
            ["gssencmode", var mode] => ("GSS Encryption Mode", mode),
            ["connect_timeout", var seconds] => ("Timeout", seconds),
            ["target_session_attrs", var kind] => ("Target Session Attributes", kind),
            ["user", var name] => ("Username", name),
            ["dbname", var name] => ("Database", name),

            // Hosted databases hand out URLs with these, which are meant for JDBC and Prisma.
            ["currentSchema" or "schema", var name] => ("Search Path", name),
            ["pgbouncer", _] => ("", null),
            _ => (parameter[0].Replace('_', ' '), parameter.ElementAtOrDefault(1)),
        };

    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^/]*)@)?(?<hosts>[^/?@]*)(/(?<database>[^?]*))?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(\[(?<host>[^\]]+)\]|(?<host>[^:,]*))(:(?<port>[^:,]*))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex OneHost();
}
