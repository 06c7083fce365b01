using JointPm.Twin.Contracts;

namespace JointPm.Twin.Host.Connectors;

internal static class ConnectionRoutes
{
    public static void MapConnections(this IEndpointRouteBuilder routes) =>
        routes
            .MapGet("/api/v1/connections", List)
            .WithName("listConnections")
            .WithSummary("Each configured connection: whether it is alive, its last message and its dead letters.");

    private static async Task<Page<ConnectionView>> List(
        IEnumerable<IProtocol> protocols,
        IEnumerable<IOutgoing> outgoing,
        DeadLetters letters
    )
    {
        var incoming = protocols.SelectMany(protocol => protocol.Connectors).Select(connector => connector.Connection);
        var all = incoming.Concat(outgoing.Select(way => way.Connection).OfType<Connection>());
        return new(await Task.WhenAll(all.Select(ViewOf)));

        async Task<ConnectionView> ViewOf(Connection connection) =>
            await connection.Read() with
            {
                DeadLetters = await letters.Count(connection.Name),
            };
    }
}
