using JointPm.Planning.Simulation;

namespace JointPm.Tests;

/// <summary>
/// A machine's hour meter and parts counter, which show whole numbers, and the slips made in reading them.
/// </summary>
internal sealed class FlawedMeters(string machine, Random random, bool slips)
{
    private const int ReadingsForOneSlip = 20;

    // Low enough that most counters wrap in half a year.
    private const int PartsWrap = 100_000;

    private double _hours = random.Next(1000, 9000);
    private double _parts = random.Next(PartsWrap);

    private enum Slip
    {
        Zero,
        DroppedDigit,
        ExtraDigit,
        Dip,
        AllOnes,
        ClockAt1970,
    }

    private (string, double) Hours => ("hoursCounter", Math.Floor(_hours));

    private (string, double) Parts => ("unitsCounter", Math.Floor(_parts) % (slips ? PartsWrap : int.MaxValue));

    public void Add(double hours, double parts)
    {
        _hours += hours;
        _parts += parts;
    }

    public FloorEvent Read(DateTimeOffset time) => Message(time, Hours, Parts);

    public FloorEvent[] ReadApart(DateTimeOffset time) => [Message(time, Hours), Message(time.AddMinutes(5), Parts)];

    private FloorEvent Message(DateTimeOffset time, params (string Field, double Value)[] readings)
    {
        Slip? slip =
            slips && random.Next(ReadingsForOneSlip) == 0 ? random.GetItems(Enum.GetValues<Slip>(), 1)[0] : null;
        ref var wrong = ref readings[random.Next(readings.Length)].Value;
        wrong = slip switch
        {
            Slip.Zero => 0,
            Slip.DroppedDigit => Math.Floor(wrong / 10),
            Slip.ExtraDigit => (10 * wrong) + random.Next(10),
            Slip.Dip => Math.Floor(0.97 * wrong),
            Slip.AllOnes => uint.MaxValue,
            _ => wrong,
        };
        return new(
            "machine.produced",
            machine,
            slip == Slip.ClockAt1970 ? DateTimeOffset.UnixEpoch : time,
            readings.ToDictionary(reading => reading.Field, reading => (object)reading.Value)
        );
    }
}
