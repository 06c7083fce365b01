// Reports a shift and a failure, then waits for the plan that the failure brings.
// Run ../curl.sh first to create the fleet. Usage: dotnet run [GATEWAY_PORT]
using System.Net;
using JointPm.Twin.Client;
using JointPm.Twin.Client.Events;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddJointPmTwin(new IPEndPoint(IPAddress.Loopback, args is [var port] ? int.Parse(port, null) : 30000));
using var host = builder.Build();
await host.StartAsync();

var fleet = host.Services.GetRequiredService<TwinClient>().Fleet("example");
var before = await fleet.GetAsync();
var shift = new MachineProduced { Hours = 8, Units = 390 };
var receipt = await fleet.SendAsync([
    shift.ToEvent("/example/client", $"shift-{before.Sequence}", "P2", before.Now.AddHours(8)),
    new MachineFailed().ToEvent("/example/client", $"fault-{before.Sequence}", "P2", before.Now.AddHours(9)),
]);

var machine = await fleet.GetMachineAsync("P2");
Console.WriteLine($"{receipt.Accepted} events accepted. P2 is {machine.State} at {machine.AgeHours} hours.");

await foreach (var notice in fleet.WatchPlansAsync(before.Planner.Version ?? 0))
{
    if (notice.Sequence >= receipt.Sequence && await fleet.GetPlanAsync(notice.Version) is { } plan)
    {
        Console.WriteLine($"Plan {notice.Version} costs {plan.Cost.Total:N0} {plan.Currency}.");
        break;
    }
}

await host.StopAsync();
