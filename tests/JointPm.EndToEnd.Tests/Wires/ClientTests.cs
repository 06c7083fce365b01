using System.Reflection;
using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Client;
using JointPm.Twin.Client.Events;
using JointPm.Twin.Contracts;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace JointPm.EndToEnd.Tests.Wires;

public class ClientTests(Bench bench)
{
    [Fact]
    public void Each_type_of_event_has_a_class_with_its_fields_and_needs_the_same_ones()
    {
        var declared = Twin.Domain.Events.EventKind.Sent.Select(kind =>
            Described(kind.Name, kind.Fields.Select(field => (field.Name, field.Required)))
        );
        var typed =
            from type in typeof(EventData).Assembly.GetExportedTypes()
            where type.IsSubclassOf(typeof(EventData)) && !type.IsAbstract
            let e = ((EventData)Activator.CreateInstance(type)).ToEvent("s", "i", "A", Sample.Start)
            select Described(e.Type, type.GetProperties().Select(property => (property.Name, IsRequired(property))));

        Assert.Equal(declared.Order(), typed.Order());

        static bool IsRequired(PropertyInfo property) =>
            property.CustomAttributes.Any(mark => mark.AttributeType.Name == "RequiredMemberAttribute");

        static string Described(string type, IEnumerable<(string Name, bool IsNeeded)> fields) =>
            $"{type} {string.Join(' ', fields.Select(field => $"{field}".ToLowerInvariant()).Order())}";
    }

    [Fact]
    public async Task A_program_does_a_planners_whole_round_and_gets_what_the_routes_give()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddJointPmTwin(new IPEndPoint(IPAddress.Loopback, bench.GatewayPort));
        using var host = builder.Build();
        await host.StartAsync();
        var name = Path.GetFileName(bench.NewPath(""));
        var fleet = host.Services.GetRequiredService<TwinClient>().Fleet(name);

        await fleet.PutScenarioAsync(Scenario.Parse(Sample.Yaml));
        Assert.Null(await fleet.GetWorkAsync());
        Assert.Equal(70, (await fleet.ChangeScenarioAsync("{maintenance: {visitCost: 70}}")).Maintenance.VisitCost);
        Assert.Equal(
            "maintenance.visitCost",
            (
                await Assert.ThrowsAsync<InvalidInputException>(() =>
                    fleet.ChangeScenarioAsync("{maintenance: {visitCost: -1}}")
                )
            )
                .Problems[0]
                .Field
        );
        Assert.Equal(70, (await fleet.GetScenarioAsync()).Maintenance.VisitCost);

        await fleet.SendAsync([
            new MachineProduced
            {
                Hours = 8,
                Units = 75,
                From = Sample.Start,
            }.ToEvent("/mes", "1", "A", Sample.Start.AddHours(9)),
            new MachineProduced { Hours = 900 }.ToEvent("/mes", "2", "B", Sample.Start.AddHours(9)),
            new ForecastUpdated { From = new(2027, 1, 11), Mean = [600, 650] }.ToEvent("/erp", "3", "W", Sample.Start),
        ]);
        var pin = await fleet.PinAsync(
            new()
            {
                Machine = "A",
                Date = new(2027, 1, 18),
                Pm = true,
            }
        );
        await Assert.ThrowsAsync<InvalidInputException>(() =>
            fleet.PinAsync(
                new()
                {
                    Machine = "Z",
                    Period = 2,
                    Pm = true,
                }
            )
        );
        var plan = await fleet.ReplanAsync();

        Assert.Equal(75, (await fleet.GetMachineAsync("A")).Units);
        Assert.Equal("gateway", (await bench.Twin.Items($"{name}/entries"))[0].Text("sentBy.id"));
        Assert.True(plan.Machines[0].Periods[1].Pm);
        Assert.Equal(pin, Assert.Single(await fleet.GetPinsAsync()));
        Assert.Equal(
            (await bench.Twin.Get($"{name}/work")).GetRawText(),
            Planning.Documents.JsonFormat.Write(await fleet.GetWorkAsync())
        );
        var doubt = Assert.Single(await fleet.GetDoubtsAsync("B"), own => own.Kind == "impossibleReading");
        Assert.Equal(new EventReference("/mes", "2"), Assert.Single(doubt.Events));
        Assert.Contains(await fleet.GetAlertsAsync(), alert => alert.Doubt == doubt.Id);

        // The pinned visit alone costs that much more.
        var whatIf = await fleet.WhatIfAsync("{name: dear, change: {maintenance: {visitCost: 5070}}}");
        Assert.Equal("dear", whatIf.Name);
        Assert.InRange(whatIf.Saving.Low, double.MinValue, -5000);
        await Assert.ThrowsAsync<InvalidInputException>(() => fleet.WhatIfAsync("{currency: USD}"));
        Assert.Equal((true, false), (await fleet.UnpinAsync(pin.Id), await fleet.UnpinAsync(pin.Id)));

        await fleet.SendAsync([
            new MachineFailed { ExpectedUntil = Sample.Start.AddYears(1) }.ToEvent(
                "/mes",
                "4",
                "A",
                Sample.Start.AddHours(10)
            ),
        ]);
        Assert.Equal(MachineCondition.Down, (await fleet.GetMachineAsync("A")).State);
        await host.StopAsync();
    }
}
