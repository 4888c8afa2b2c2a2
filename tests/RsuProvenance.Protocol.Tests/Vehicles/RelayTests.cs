using Microsoft.Extensions.Time.Testing;
using static RsuProvenance.Protocol.Tests.Roads;

namespace RsuProvenance.Protocol.Tests.Vehicles;

public class RelayTests
{
    private static readonly SegmentDictionary Dictionary =
        Cut(Straight, 8, rules: Rules with { MaxHops = 3, Decoder = DecoderKind.Sealed });

    private readonly FakeTimeProvider clock = new(new DateTimeOffset(2026, 3, 1, 8, 0, 0, TimeSpan.Zero));

    [Fact]
    public void Vehicles_embed_the_time_and_the_segments_of_their_fixes()
    {
        var expected = new byte[Dictionary.Rules.Filters.PacketBytes(DecoderKind.Sealed)];
        Packet.Start(expected, Rules.Filters, DecoderKind.Sealed, 1, 7, Sequence.At(clock.GetUtcNow()), KeyOf(7), 3);
        Packet.Relay(expected, Rules.Filters, DecoderKind.Sealed, from: 7, KeyOf(4), 2);

        var packet = Start(OnRoad(7, metres: 250));

        Assert.Equal(DropReason.None, OnRoad(4, metres: 150).Relay(packet, from: 7));
        Assert.Equal(expected, packet);

        static LinkKey KeyOf(uint id) => LinkKey.Derive(Key(id), rsu: 1);
    }

    [Fact]
    public void A_vehicle_takes_no_part_without_a_dictionary_or_off_the_road()
    {
        var (vehicle, packet) = (new Vehicle(4, Key(4), rsu: 1, clock: clock), Start(OnRoad(7)));
        vehicle.MoveTo(At(100, 26));
        Assert.Equal((DropReason.NoDictionary, DropReason.NoDictionary), (vehicle.Start([]), Drop(vehicle, packet)));

        vehicle.Accept(Dictionary);
        Assert.Equal((DropReason.OffRoad, DropReason.OffRoad), (vehicle.Start(packet), Drop(vehicle, packet)));

        Assert.Equal((2, null), (vehicle.MoveTo(At(150)), vehicle.MoveTo(null)));
        Assert.Equal(DropReason.OffRoad, vehicle.Start(packet));
    }

    [Fact]
    public void A_relay_says_why_it_drops_a_packet()
    {
        var (source, relay) = (OnRoad(7), OnRoad(4));
        var packet = Start(source);

        Assert.Equal(DropReason.Malformed, Drop(relay, packet[..5]));
        Assert.Equal(DropReason.Malformed, Drop(relay, packet[..^1]));
        Assert.Equal(DropReason.OtherDictionary, Drop(relay, [1, 1, 0, 2, .. packet[4..^1]]));
        Assert.Equal(DropReason.TooManyHops, Drop(relay, [1, 3, .. packet[2..]]));
        Assert.Equal(DropReason.OwnPacket, Drop(source, packet, from: 4));
        Assert.Equal(DropReason.OwnPacket, Drop(relay, packet, from: 4));
        Assert.Equal(DropReason.None, relay.Relay([1, 2, .. packet[2..]], from: 9));
        Assert.Equal(DropReason.AlreadyRelayed, Drop(relay, packet));
    }

    [Theory]
    [InlineData(10_000, DropReason.None)]
    [InlineData(10_010, DropReason.Stale)]
    [InlineData(-10_000, DropReason.None)]
    [InlineData(-10_010, DropReason.Stale)]
    public void A_packet_is_fresh_within_ten_seconds_of_the_relays_clock(int milliseconds, DropReason reason)
    {
        var packet = Start(OnRoad(7));
        clock.AdjustTime(clock.GetUtcNow().AddMilliseconds(milliseconds));

        Assert.Equal(reason, OnRoad(4).Relay(packet, from: 7));
    }

    [Fact]
    public void A_packet_is_never_relayed_twice_even_if_the_clock_steps_back()
    {
        var (source, relay, start) = (OnRoad(7), OnRoad(4), clock.GetUtcNow());
        var packet = Start(source);
        Assert.Equal(DropReason.None, relay.Relay([.. packet], from: 7));
        for (var second = 1; second <= 30; second++)
        {
            clock.Advance(TimeSpan.FromSeconds(1));
            Assert.Equal(DropReason.None, relay.Relay(Start(source), from: 7));
            Assert.Equal(second <= 10 ? DropReason.AlreadyRelayed : DropReason.Stale, Drop(relay, packet));
        }

        clock.AdjustTime(start);

        Assert.Equal(DropReason.Stale, Drop(relay, packet));
        Assert.Equal(DropReason.TooFast, source.Start(packet));
    }

    [Fact]
    public void A_fast_source_counts_on_and_averages_at_most_100_packets_a_second()
    {
        var (source, now) = (OnRoad(7), Sequence.At(clock.GetUtcNow()));

        Assert.All(Enumerable.Range(0, 100), i => Assert.Equal(now + i, PacketHeader.Read(Start(source)).Sequence));
        Assert.Equal(DropReason.TooFast, source.Start(new byte[source.PacketBytes]));
        clock.Advance(TimeSpan.FromMilliseconds(10));
        Assert.Equal(now + 100, PacketHeader.Read(Start(source)).Sequence);
    }

    [Fact]
    public void A_flood_fills_a_relays_memory_only_so_far_and_only_for_a_while()
    {
        var (relay, packet, now) = (OnRoad(4), Start(OnRoad(7)), Sequence.At(clock.GetUtcNow()));

        var relayed = Enumerable.Range(10, Freshness.MostRemembered + 50).Count(source =>
        {
            new PacketHeader(1, 1, (uint)source, now).Write(packet);
            return relay.Relay(packet, from: 7) is DropReason.None;
        });
        clock.Advance(TimeSpan.FromSeconds(12));

        Assert.Equal(Freshness.MostRemembered, relayed);
        Assert.Equal(DropReason.None, relay.Relay(Start(OnRoad(7)), from: 7));
    }

    [Fact]
    public void Moving_starting_and_relaying_allocate_nothing()
    {
        var (source, relay) = (OnRoad(7), OnRoad(4));
        var packet = new byte[source.PacketBytes];
        Drive();

        var before = GC.GetAllocatedBytesForCurrentThread();
        var drops = Drive();

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(0, drops);

        int Drive()
        {
            var drops = 0;
            for (var metres = 0; metres < 800; metres++)
            {
                clock.AdjustTime(clock.GetUtcNow().AddMilliseconds(20));
                source.MoveTo(At(metres));
                drops += source.Start(packet) is DropReason.None && relay.Relay(packet, 7) is DropReason.None ? 0 : 1;
            }
            return drops;
        }
    }

    private static byte[] Key(uint id) => [.. Enumerable.Repeat((byte)id, LinkKey.Size)];

    private static byte[] Start(Vehicle source)
    {
        var packet = new byte[source.PacketBytes];
        Assert.Equal(DropReason.None, source.Start(packet));
        return packet;
    }

    private static DropReason Drop(Vehicle relay, byte[] heard, uint from = 7)
    {
        byte[] packet = [.. heard];
        var reason = relay.Relay(packet, from);
        Assert.Equal(heard, packet);
        return reason;
    }

    private Vehicle OnRoad(uint id, double metres = 50)
    {
        var vehicle = new Vehicle(id, Key(id), rsu: 1, clock: clock);
        vehicle.MoveTo(At(metres));
        vehicle.Accept(Dictionary);
        return vehicle;
    }
}
