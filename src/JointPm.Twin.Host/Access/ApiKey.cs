using System.Security.Cryptography;
using System.Text;
using JointPm.Planning.Documents;

namespace JointPm.Twin.Host.Access;

internal enum Role
{
    /// <summary>Every GET, the dashboard and the metrics.</summary>
    Read,

    /// <summary>Sends events, and reads only the terms that they are checked against.</summary>
    Ingest,

    Admin,

    /// <summary>One fleet's calendar feed, and nothing else.</summary>
    Calendar,
}

/// <summary>Who made a change.</summary>
/// <param name="Id"><c>key:</c> and a key's id, a connection's name, or <c>gateway</c> for the .NET client.</param>
/// <param name="Name">The key's, if it has one.</param>
internal sealed record SenderView(string Id, string? Name);

/// <summary>
/// What is stored of a key. Its secret is shown once, and is too random to be found from a plain hash.
/// </summary>
/// <param name="Fleet">Null for every fleet.</param>
internal sealed record ApiKey(
    string Id,
    string? Name,
    Role[] Roles,
    string? Fleet,
    DateTimeOffset CreatedAt,
    string Sha256,
    DateTimeOffset? RevokedAt = null
)
{
    private const int IdDigits = 12;
    private const int SecretDigits = 64;

    /// <summary>
    /// A calendar token travels in an address, so it is never more than that, and making one does not close an open
    /// twin.
    /// </summary>
    public bool IsCalendarToken() => Roles.Contains(Role.Calendar);

    public bool Has(Role role) => Roles.Contains(role) || Roles.Contains(Role.Admin);

    /// <summary>What the log records of it.</summary>
    public string AsSender() => $"key:{Id}";

    public string RolesInWords() => string.Join(", ", Roles.Select(role => JsonFormat.NameOf(role)));

    public static (ApiKey Key, string Secret) Create(string? name, Role[] roles, string? fleet, DateTimeOffset now)
    {
        var id = RandomNumberGenerator.GetHexString(IdDigits, lowercase: true);
        var secret = $"jpm_{id}_{RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true)}";
        return (new ApiKey(id, name, roles, fleet, now, HashOf(secret)), secret);
    }

    public static string HashOf(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
