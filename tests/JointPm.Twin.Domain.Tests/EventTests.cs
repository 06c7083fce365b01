using System.Reflection;
using JointPm.Models.Inputs;
using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Imports;

namespace JointPm.Twin.Domain.Tests;

public class EventTests
{
    private readonly PaperFleet _fleet = new();

    [Fact]
    public void Every_public_type_has_a_record_and_a_row_in_the_docs()
    {
        var constants = typeof(EventTypes)
            .GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => (string)field.GetValue(null));
        var docs = File.ReadAllText(Path.Combine(Repository.Root, "docs", "twin.md"));

        Assert.Equal(constants.Order(), EventKind.Sent.Select(kind => kind.Name).Order());
        Assert.All(EventKind.Sent, kind => Assert.Contains($"`{kind.ShortName}`", docs));
    }

    /// <summary>
    /// The ids of imported rows begin with the rank, so a changed one would import an old table twice.
    /// </summary>
    [Fact]
    public void Ranks_are_the_next_free_letters_and_the_released_ones_stand()
    {
        const string Released =
            "machine.leased machine.produced machine.failed tool.failed tool.replaced machine.repaired "
            + "machine.serviced machine.returned shipment.dispatched shipment.received "
            + "demand.recorded stock.counted forecast.updated event.voided";

        Assert.StartsWith(Released, string.Join(' ', EventKind.Sent.Select(kind => kind.ShortName)));
        Assert.All(EventKind.Sent, (kind, i) => Assert.Equal('a' + i, kind.Rank));
    }

    [Fact]
    public void Data_is_read_into_the_record_of_its_type()
    {
        var e = _fleet.Event(
            1,
            "machine.repaired",
            "A",
            new
            {
                renewed = true,
                cost = 12.5,
                note = "not ours",
            }
        );

        Assert.Equal(
            new MachineRepaired(Renewed: true, Cost: 12.5, Hours: null, HoursCounter: null, UnitsCounter: null)
            {
                Envelope = e,
            },
            EventReader.Read(e).Event
        );
    }

    [Theory]
    [InlineData("machine.exploded", "A", "{}", "type")]
    [InlineData("fleet.revised", "A", "{}", "type")]
    [InlineData("machine.failed", "W", "{}", "subject")]
    [InlineData("demand.recorded", "A", "{\"units\":1}", "subject")]
    [InlineData("machine.produced", "A", "{\"hours\":-1}", "data.hours")]
    [InlineData("machine.produced", "A", "{\"units\":1e999}", "data.units")]
    [InlineData("machine.produced", "A", "{\"units\":\"7\"}", "data.units")]
    [InlineData("machine.produced", "A", "{}", "data")]
    [InlineData("machine.produced", "A", "[1]", "data")]
    [InlineData("machine.leased", "New", "{}", "data.machineType")]
    [InlineData("machine.leased", "New", "{\"machineType\":\"lathe\"}", "data.machineType")]
    [InlineData("shipment.dispatched", "W", "{\"units\":1}", "data.shipment")]
    [InlineData("forecast.updated", "W", "{\"from\":\"2027-01-11\",\"mean\":[1,-2]}", "data.mean[1]")]
    [InlineData("tool.failed", "D9", "{}", "subject")]
    public void A_bad_event_is_named_by_its_place_and_its_field(string type, string subject, string data, string field)
    {
        FleetEvent[] batch =
        [
            _fleet.Event(1, "machine.failed", "A"),
            _fleet.Event(2, type, subject) with
            {
                Data = data,
            },
        ];

        var problem = Assert.Single(Assert.Throws<InvalidInputException>(() => _fleet.Send(batch)).Problems);

        Assert.Equal((1, field), (problem.Index, problem.Field));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public void Each_void_of_a_void_undoes_the_one_before(int voids, bool gone)
    {
        List<FleetEvent> chain = [_fleet.Event(1, "machine.failed", "A")];
        while (chain.Count <= voids)
        {
            chain.Add(_fleet.Event(0, "event.voided", "A", new { source = chain[^1].Source, id = chain[^1].Id }));
        }

        Assert.Equal(gone, Timeline.Voided(chain.Skip(1)).Contains(chain[0]));
        Assert.All([chain.Skip(1), chain.Skip(1).Reverse()], order =>
            Assert.Equal(gone, order.Aggregate(FleetVoids.None, (all, e) => all.With([e])).Voided.Contains(chain[0]))
        );
    }
}
