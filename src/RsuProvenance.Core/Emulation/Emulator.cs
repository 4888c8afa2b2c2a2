using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Emulation;

/// <summary>
/// Makes the vehicles of any traffic enrol, send and relay packets to one RSU, a second at a time. Each runs the real
/// <see cref="Vehicle"/> on the traffic's clock. The same traffic and options give the same packets.
/// </summary>
public sealed class Emulator
{
    private readonly SimulatedClock clock = new();
    private readonly Position rsu;
    private readonly EmulatorOptions options;
    private readonly Random random;
    private readonly Fleet fleet;
    private readonly FaultStage stage;

    /// <exception cref="ArgumentException">The road is too short for one of the faults.</exception>
    public Emulator(SegmentDictionary dictionary, Position rsu, EmulatorOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.Rate);
        (this.rsu, this.options) = (rsu, options);
        random = new Random(options.Seed);
        fleet = new Fleet(dictionary, clock, options);
        stage = new FaultStage(dictionary, fleet, options);
    }

    /// <summary>The dictionary that the RSU offers. Vehicles take a new one under their own privacy rules.</summary>
    public SegmentDictionary Dictionary
    {
        get => fleet.Dictionary;
        set => fleet.Dictionary = value;
    }

    public IReadOnlyList<Fault> Faults => stage.Faults;

    /// <summary>How many vehicles have joined so far.</summary>
    public long Vehicles => fleet.Count;

    /// <param name="snapshot">Later than the one before.</param>
    public Tick Step(Snapshot snapshot)
    {
        var time = clock.Now = snapshot.Time;
        fleet.Move(snapshot);
        stage.Enter(time);
        var listening = fleet.OnRoad.Where(vehicle => !stage.Jams(vehicle.Segment, time) && vehicle.HasDictionary);
        var radio = new Radio(Dictionary, rsu, options.RadioRange, listening);

        List<Delivery> deliveries = [];
        List<Loss> losses = [];
        foreach (var (source, at) in Schedule(time))
        {
            clock.Now = at;
            if (Carry(source, radio, out var loss) is { } delivery)
                deliveries.Add(delivery);
            else
                losses.Add(loss);
        }

        return new Tick(time, fleet.TakeEnrolments(), deliveries, losses);
    }

    /// <summary>Enrolments that take every vehicle off the roster at <paramref name="time"/>.</summary>
    public IReadOnlyList<Enrolment> EndLeases(DateTimeOffset time) => fleet.EndLeases(time);

    // Whole milliseconds, so that the time survives any store unchanged.
    private List<(Participant Source, DateTimeOffset At)> Schedule(DateTimeOffset time)
    {
        List<(Participant Source, DateTimeOffset At)> sends = [];
        foreach (var vehicle in fleet.OnRoad)
        {
            var wait = vehicle.SecondsToNextPacket ?? random.NextDouble() / options.Rate;
            for (; wait < 1; wait += (0.9 + 0.2 * random.NextDouble()) / options.Rate)
                sends.Add((vehicle, time.AddMilliseconds((int)(wait * 1000))));
            vehicle.SecondsToNextPacket = wait - 1;
        }

        return [.. sends.OrderBy(send => send.At)];
    }

    private Delivery? Carry(Participant source, Radio radio, out Loss loss)
    {
        loss = source.HasDictionary ? Loss.Fault : Loss.Dropped;
        if (!radio.IsOnAir(source) || stage.SilencesRsu(clock.Now))
            return null;

        loss = Loss.Dropped;
        if (source.Start() is not { } packet)
            return null;

        List<Participant> carriers = [source];
        while (!radio.ReachesRsu(carriers[^1]))
        {
            if (ChooseRelay(carriers, radio) is not { } relay)
            {
                loss = Loss.NoRelay;
                return null;
            }

            if (relay.Tampers)
                ClearHalfTheBits(packet);
            if (relay.Relay(packet, carriers[^1].Id) is not DropReason.None and var reason)
            {
                loss = reason is DropReason.TooManyHops ? Loss.TooManyHops : Loss.Dropped;
                return null;
            }

            carriers.Add(relay);
        }

        return new Delivery(
            clock.Now,
            packet,
            [.. carriers.Select(carrier => new Hop(carrier.Id, carrier.EmbeddedSegment))],
            [.. carriers.Select(carrier => carrier.Name)]);
    }

    private Participant? ChooseRelay(List<Participant> carriers, Radio radio)
    {
        if (carriers[^1].Tunnel is { } exit && radio.IsOnAir(exit))
            return exit;

        // Only a clone can meet its own id further along.
        var relays = radio.Relays(carriers[^1]).Where(relay => !carriers.Exists(each => each.Id == relay.Id)).ToList();
        return relays.Count == 0 ? null : relays[random.Next(relays.Count)];
    }

    private void ClearHalfTheBits(byte[] packet)
    {
        var filters = Dictionary.Rules.Filters;
        foreach (ref var bits in packet.AsSpan(PacketHeader.Size, (filters.M1 + filters.M2 + 7) / 8))
            bits &= (byte)random.Next(256);
    }
}
