using System.CommandLine;
using JointPm.Models.Inputs;
using JointPm.Twin.Files.Sheets;
using JointPm.Twin.Host.Access;
using JointPm.Twin.Host.Api;
using JointPm.Twin.Host.Commands.Options;
using JointPm.Twin.Host.Hosting;
using JointPm.Twin.Host.Input;
using JointPm.Twin.Host.Output;
using JointPm.Twin.Storage;
using JointPm.Twin.Storage.Sqlite;

namespace JointPm.Twin.Host.Commands;

/// <summary>
/// Works on the database itself, so it needs no key, and it does not matter whether the twin is running.
/// </summary>
internal sealed class KeysCommand : Command
{
    public KeysCommand(Terminal terminal)
        : base("keys", "Make, list and revoke API keys. Once there is one, every request needs one.")
    {
        var database = new DatabaseOptions(this);
        Subcommands.Add(new CreateCommand(database, terminal));
        Subcommands.Add(new ListCommand(database, terminal));
        Subcommands.Add(new RevokeCommand(database, terminal));
    }

    /// <summary>Only making a key may create a twin's database.</summary>
    private static Database OpenExisting(DatabasePlace place)
    {
        if (place.Postgres is null && !File.Exists(Path.Combine(place.Folder, SqliteDatabase.FileName)))
        {
            throw new InvalidInputException(
                "--data",
                $"{place} holds no twin; give the --data or --postgres that serve is given"
            );
        }

        return place.Open(besideServer: true);
    }

    private static KeyStore KeysIn(Database database) => new(new RecordStore(database));

    /// <summary>Running twins poll for keys, so a change returns only when they have had time to see it.</summary>
    private static async Task Publish(Database database, ApiKey key)
    {
        await KeysIn(database).Put(key);
        await Task.Delay(2 * KeyRing.RefreshPeriod);
    }

    private sealed class CreateCommand : ResultCommand
    {
        private readonly DatabaseOptions _database;
        private readonly Option<string> _role = Declare.Text(
            "--role",
            "ROLE",
            "read, ingest or admin, or several with commas; or calendar, for the feed's token.",
            required: true
        );
        private readonly Option<string> _fleet = Declare.Text("--fleet", "F", "Limit it to one fleet.");
        private readonly Option<string> _name = Declare.Text("--name", "TEXT", "Who or what it is for.");

        public CreateCommand(DatabaseOptions database, Terminal terminal)
            : base("create", "Make a key, and show its secret once.", terminal)
        {
            _database = database;
            this.AddOptions(_role, _fleet, _name);
        }

        protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
        {
            var words = parsed.GetRequiredValue(_role).Split(',', StringSplitOptions.TrimEntries);
            Role[] roles = [.. words.Select(word => Words.Choice<Role>(word, _role.Name)!.Value).Distinct()];
            var (key, secret) = ApiKey.Create(
                parsed.GetValue(_name),
                roles,
                parsed.FleetName(_fleet),
                TimeProvider.System.GetUtcNow()
            );
            if (key.IsCalendarToken() && (roles.Length > 1 || key.Fleet is null))
            {
                throw new InvalidInputException(
                    _role.Name,
                    "a calendar token is for one fleet's feed alone; give --role calendar and --fleet"
                );
            }

            var place = _database.Place(parsed);
            using (var database = place.Open(besideServer: true, CancellationToken.None))
            {
                await Publish(database, key);
            }

            Terminal.Say($"Key {key.Id} is stored in {place}. Its secret cannot be shown again.");
            if (key.IsCalendarToken())
            {
                Terminal.Say($"Subscribe to {Requests.Address(key.Fleet!, "/plan.ics")}?token=SECRET");
            }

            Write(
                parsed,
                new
                {
                    key.Id,
                    key.Name,
                    key.Roles,
                    key.Fleet,
                    key.CreatedAt,
                    Key = secret,
                },
                report => report.Line(secret)
            );
        }
    }

    private sealed class ListCommand(DatabaseOptions options, Terminal terminal)
        : ResultCommand("list", "Show the keys, without their secrets.", terminal)
    {
        protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
        {
            using var database = OpenExisting(options.Place(parsed));
            var keys = await KeysIn(database).All();
            var items = keys.Select(key => new
            {
                key.Id,
                key.Name,
                key.Roles,
                key.Fleet,
                key.CreatedAt,
                key.RevokedAt,
            });
            var sheet = Sheet.Of(
                "",
                keys,
                ("id", key => key.Id),
                ("name", key => key.Name),
                ("roles", key => key.RolesInWords()),
                ("fleet", key => key.Fleet ?? "all"),
                ("created", key => $"{key.CreatedAt:u}"),
                ("revoked", key => $"{key.RevokedAt:u}")
            );
            Write(parsed, new { Items = items }, report => report.Table(sheet, evenIfEmpty: true));
        }
    }

    private sealed class RevokeCommand : Command
    {
        public RevokeCommand(DatabaseOptions options, Terminal terminal)
            : base("revoke", "Make a key useless, at once and for good.")
        {
            var id = Declare.Argument("ID", "As keys list shows it, or the key itself.");
            Arguments.Add(id);
            SetAction((parsed, _) => Revoke(options.Place(parsed), parsed.GetRequiredValue(id), terminal));
        }

        private static async Task Revoke(DatabasePlace place, string given, Terminal terminal)
        {
            using var database = OpenExisting(place);
            var keys = await KeysIn(database).All();
            var key = keys.Find(key => key.Id == given || key.Sha256 == ApiKey.HashOf(given))
                ?? throw new InvalidInputException(
                    "ID",
                    "names no key of this twin; jointpm keys list shows their ids"
                );
            await Publish(database, key with { RevokedAt = key.RevokedAt ?? TimeProvider.System.GetUtcNow() });
            terminal.Say($"Key {key.Id} is revoked.");
        }
    }
}
