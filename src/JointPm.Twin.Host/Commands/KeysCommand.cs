using System.CommandLine;

namespace JointPm.Twin.Host;

/// <summary>Works on the database itself, so it needs no key, and it does not matter whether the twin is running.</summary>
internal sealed class KeysCommand : Command
{
    private readonly DatabaseOptions _database;

    public KeysCommand(Terminal terminal)
        : base("keys", "Make, list and revoke API keys. Once there is one, every request needs one.")
    {
        _database = new DatabaseOptions(this);
        Array.ForEach<Command>([new CreateCommand(this, terminal), new ListCommand(this, terminal), new RevokeCommand(this, terminal)], Subcommands.Add);
    }

    /// <summary>Running twins poll for keys, so a change returns only when they have had time to see it.</summary>
    private static async Task Publish(KeyStore store, ApiKey key)
    {
        await store.Put(key);
        await Task.Delay(2 * KeyRing.RefreshPeriod);
    }

    private async Task<T> Use<T>(ParseResult parsed, bool mayCreate, Func<KeyStore, DatabasePlace, Task<T>> work)
    {
        var place = _database.Place(parsed);
        if (!mayCreate && place.Postgres is null && !File.Exists(Path.Combine(place.Folder, SqliteDatabase.FileName)))
        {
            throw new InvalidInputException("--data", $"{place} holds no twin; give the --data or --postgres that serve is given");
        }

        using var database = place.Open(besideServer: true);
        return await work(new KeyStore(new RecordStore(database)), place);
    }

    private sealed class CreateCommand : ResultCommand
    {
        private readonly KeysCommand _keys;
        private readonly Option<string> _role = new("--role") { Description = "read, ingest or admin, or several with commas; or calendar, for the feed's token.", Required = true, HelpName = "ROLE" };
        private readonly Option<string> _fleet = new("--fleet") { Description = "Limit it to one fleet.", HelpName = "F" };
        private readonly Option<string> _name = new("--name") { Description = "Who or what it is for.", HelpName = "TEXT" };

        public CreateCommand(KeysCommand keys, Terminal terminal)
            : base("create", "Make a key, and show its secret once.", terminal)
        {
            _keys = keys;
            Array.ForEach([_role, _fleet, _name], Options.Add);
        }

        protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
        {
            Role[] roles = [.. parsed.GetRequiredValue(_role).Split(',', StringSplitOptions.TrimEntries).Select(word => Words.Choice<Role>(word, _role.Name)!.Value).Distinct()];
            var (key, secret) = ApiKey.Create(parsed.GetValue(_name), roles, parsed.GetValue(_fleet), TimeProvider.System.GetUtcNow());
            if (key.Fleet is not null && !FleetReader.IsName(key.Fleet))
            {
                throw new InvalidInputException(_fleet.Name, $"is not a fleet's name; use {FleetReader.NameRule}");
            }

            if (key.IsCalendarToken() && (roles.Length > 1 || key.Fleet is null))
            {
                throw new InvalidInputException(_role.Name, "a calendar token is for one fleet's feed alone; give --role calendar and --fleet");
            }

            var place = await _keys.Use(parsed, mayCreate: true, async (store, place) =>
            {
                await Publish(store, key);
                return place;
            });
            Terminal.Say($"Key {key.Id} is stored in {place}. Its secret cannot be shown again."
                + (key.IsCalendarToken() ? $"\nSubscribe to {Requests.Address(key.Fleet!, "/plan.ics")}?token=SECRET" : ""));
            Write(parsed, new { key.Id, key.Name, key.Roles, key.Fleet, key.CreatedAt, Key = secret }, report => report.Line(secret));
        }
    }

    private sealed class ListCommand(KeysCommand keys, Terminal terminal) : ResultCommand("list", "Show the keys, without their secrets.", terminal)
    {
        protected override async Task Run(ParseResult parsed, CancellationToken cancellation)
        {
            var all = await keys.Use(parsed, mayCreate: false, (store, _) => store.All());
            Write(parsed, new { Items = all.Select(key => new { key.Id, key.Name, key.Roles, key.Fleet, key.CreatedAt, key.RevokedAt }) }, report => report.Table(
                new Sheet("", ["id", "name", "roles", "fleet", "created", "revoked"], all.Select(key => (object?[])
                    [key.Id, key.Name, string.Join(", ", key.Roles.Select(role => Report.Name(role))), key.Fleet ?? "all", $"{key.CreatedAt:u}", $"{key.RevokedAt:u}"])), evenIfEmpty: true));
        }
    }

    private sealed class RevokeCommand : Command
    {
        public RevokeCommand(KeysCommand keys, Terminal terminal)
            : base("revoke", "Make a key useless, at once and for good.")
        {
            var id = new Argument<string>("ID") { Description = "As keys list shows it, or the key itself." };
            Arguments.Add(id);
            SetAction((parsed, _) => keys.Use(parsed, mayCreate: false, async (store, _) =>
            {
                var given = parsed.GetRequiredValue(id);
                var key = (await store.All()).Find(key => key.Id == given || key.Sha256 == ApiKey.HashOf(given))
                    ?? throw new InvalidInputException("ID", "names no key of this twin; jointpm keys list shows their ids");
                await Publish(store, key with { RevokedAt = key.RevokedAt ?? TimeProvider.System.GetUtcNow() });
                terminal.Say($"Key {key.Id} is revoked.");
                return 0;
            }));
        }
    }
}
