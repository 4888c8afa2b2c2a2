using RsuProvenance.Core.Decoding;
using RsuProvenance.Core.Emulation;
using RsuProvenance.Protocol;
using static RsuProvenance.Core.Tests.Emulation.EmulatedRoad;

namespace RsuProvenance.Core.Tests.Emulation;

public class FaultTests
{
    private const int Seconds = 12;

    private static readonly DateTimeOffset Onset = Start.AddSeconds(2);

    [Fact]
    public void A_wormhole_shows_as_one_broken_hop_between_its_ends()
    {
        var (fault, touched) = Stage(FaultKind.Wormhole);

        Assert.All(touched, each =>
            Assert.Equal([new Violation(fault.Vehicle!.Value, fault.Accomplice)], each.Decoded.Violations));
    }

    [Fact]
    public void A_false_location_is_recovered_as_claimed_and_breaks_the_rule_at_the_liar()
    {
        var (fault, touched) = Stage(FaultKind.FalseLocation);

        Assert.All(touched, each =>
        {
            Assert.Contains(new Hop(fault.Vehicle!.Value, fault.OtherSegment!.Value), each.Decoded.Path!);
            Assert.Contains(each.Decoded.Violations, violation => violation.From == fault.Vehicle);
        });
    }

    [Fact]
    public void A_cloned_key_resolves_in_two_distant_segments()
    {
        var (fault, touched) = Stage(FaultKind.ClonedKey);

        var hops = touched.SelectMany(each => each.Decoded.Path!).Where(hop => hop.Vehicle == fault.Vehicle);
        Assert.Equal(
            [fault.Segment!.Value, fault.OtherSegment!.Value], hops.Select(hop => hop.Segment).Distinct().Order());
        Assert.InRange(fault.OtherSegment.Value - fault.Segment.Value, 4, 10);
    }

    [Theory]
    [InlineData(FaultKind.Tampering)]
    [InlineData(FaultKind.WrongKey)]
    public void Packets_that_a_cheat_relays_are_spoilt_and_never_resolve_wrongly(FaultKind kind)
    {
        var (fault, touched) = Stage(kind);

        var relayed = touched.Where(each => each.Delivery.Path[0].Vehicle != fault.Vehicle).ToList();
        Assert.NotEmpty(relayed);
        // Later relays now and then set again the few bits that were cleared.
        var survivors = relayed.Where(each => each.Decoded.Path is not null).ToList();
        Assert.InRange(survivors.Count, 0, relayed.Count / 10);
        Assert.All(survivors, each => Assert.Equal(each.Delivery.Path, each.Decoded.Path));
    }

    [Theory]
    [InlineData(250)]
    [InlineData(100)]
    public void Jamming_silences_its_segment_and_all_beyond_whatever_the_reach(double segmentLength)
    {
        var road = new EmulatedRoad(Options(FaultKind.Jamming), A10 with { SegmentLength = segmentLength });

        var heard = road.Deliveries(Seconds).ToLookup(each => each.Time >= Onset, each => each.Path[0].Segment);

        Assert.Equal(road.Emulator.Faults[0].Segment - 1, heard[true].Max());
        Assert.True(heard[false].Max() > road.Emulator.Faults[0].Segment);
    }

    [Fact]
    public void A_silent_RSU_hears_nothing_from_the_onset()
    {
        var times = new EmulatedRoad(Options(FaultKind.SilentRsu)).Deliveries(Seconds).Select(each => each.Time);

        Assert.InRange(times.Max(), Onset.AddSeconds(-1), Onset.AddTicks(-1));
    }

    [Fact]
    public void An_outgrown_roster_stays_above_the_tuned_n()
    {
        var road = new EmulatedRoad(Options(FaultKind.OutgrownRoster) with { Rate = 0.01 });

        Assert.All(road.Ticks(60), tick => Assert.Equal(tick.Time >= Onset, road.Roster.Count > road.Census.Nodes));
    }

    [Fact]
    public void A_road_too_short_for_a_fault_is_refused()
    {
        var coarse = (A10 with { SegmentLength = 900 }).Cut();

        var refusal = Assert.Throws<ArgumentException>(
            () => new Emulator(coarse, A10.Rsu, Options(FaultKind.Wormhole)));

        Assert.Contains("needs 6 segments", refusal.Message);
    }

    private static EmulatorOptions Options(FaultKind kind) => new() { Faults = [kind], FaultsStart = Onset };

    // Also checks that the culprit keeps away until the onset, and that no packet that avoids it suffers.
    private static (Fault Fault, List<(Delivery Delivery, Decoded Decoded)> Touched) Stage(FaultKind kind)
    {
        var road = new EmulatedRoad(Options(kind));
        var fault = Assert.Single(road.Emulator.Faults);
        var decoded = road.Deliveries(Seconds).Select(delivery => (Delivery: delivery, Decoded: road.Decode(delivery)))
            .ToLookup(each => each.Delivery.Path.Any(hop => hop.Vehicle == fault.Vehicle));

        Assert.All(decoded[false], each => Assert.Equal(each.Delivery.Path, each.Decoded.Path));
        Assert.InRange(decoded[true].Min(each => each.Delivery.Time), Onset, Onset.AddSeconds(2));
        return (fault, [.. decoded[true]]);
    }
}
