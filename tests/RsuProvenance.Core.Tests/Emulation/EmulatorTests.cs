using RsuProvenance.Core.Decoding;
using RsuProvenance.Core.Emulation;
using RsuProvenance.Core.Traces;
using RsuProvenance.Protocol;
using static RsuProvenance.Core.Tests.Emulation.EmulatedRoad;

namespace RsuProvenance.Core.Tests.Emulation;

public class EmulatorTests
{
    [Fact]
    public void A_minute_on_the_A10_gives_thousands_of_packets_that_resolve_to_their_own_paths()
    {
        var road = new EmulatedRoad();

        var score = road.Score(60);

        Assert.InRange(score.Delivered, 5000, 10_000);
        Assert.InRange(road.Emulator.Vehicles, 150, 300);
        Assert.InRange(score.LongPaths, 500, score.Delivered);
        Assert.InRange(score[Outcome.Resolved], score.Delivered * 0.998, score.Delivered);
        Assert.Equal(0, score.Wrong);
    }

    [SkippableFact]
    public void SUMOs_traffic_on_the_A10_resolves_with_the_default_layout()
    {
        var trace = Trace.Open(Checkout.RealData("a10/traffic.fcd.xml.gz"), new TraceOptions());

        var score = new EmulatedRoad(traffic: RecordedTraffic.Snapshots(trace.FixesInTimeOrder())).Score(120);

        Assert.InRange(score.Delivered, 30_000, 40_000);
        Assert.InRange(score[Outcome.Resolved], score.Delivered * 0.998, score.Delivered);
        Assert.Equal(0, score.Wrong);
    }

    [Fact]
    public void The_seed_decides_every_packet()
    {
        Assert.Equal(Packets(seed: 5), Packets(seed: 5));
        Assert.Empty(Packets(seed: 5).Intersect(Packets(seed: 6)));

        static List<string> Packets(int seed) =>
            [.. new EmulatedRoad(new() { Seed = seed }).Deliveries(2).Select(each => Convert.ToHexString(each.Packet))];
    }

    [Theory]
    [InlineData(0, 250)]
    [InlineData(20, 100)]
    [InlineData(39, 600)]
    public void Every_hop_is_within_radio_range_and_keeps_the_routing_rule(int rsuPoint, double segmentLength)
    {
        var layout = A10 with { Rsu = A10.Road[rsuPoint], SegmentLength = segmentLength };
        var snapshots = new SyntheticTraffic(layout.Road).Snapshots(Start).Take(3).ToList();
        var dictionary = layout.Cut();
        var emulator = new Emulator(dictionary, layout.Rsu, new EmulatorOptions { RadioRange = layout.RadioRange });

        Assert.All(snapshots, snapshot =>
        {
            var positions = snapshot.Vehicles.ToDictionary();
            var deliveries = emulator.Step(snapshot).Deliveries;
            Assert.InRange(deliveries.Count, 100, 200);
            foreach (var (_, _, path, fixes) in deliveries)
            {
                Position[] places = [.. fixes.Select(fix => positions[fix.Vehicle]), layout.Rsu];
                int[] segments = [.. path.Select(hop => hop.Segment), 1];
                for (var i = 0; i < path.Length; i++)
                {
                    Assert.Equal(dictionary.FindSegment(places[i]), segments[i]);
                    Assert.InRange(Geodesy.Distance(places[i], places[i + 1]), 0, layout.RadioRange + 0.01);
                    Assert.True(dictionary.Tree.Allows(segments[i], segments[i + 1], layout.Reach));
                }
            }
        });
    }

    [Fact]
    public void The_roster_holds_every_carrier_and_peaks_where_the_census_said()
    {
        var road = new EmulatedRoad(new() { Rate = 0.1 });
        var peak = 0;

        foreach (var tick in road.Ticks(120))
        {
            peak = Math.Max(peak, road.Roster.Count);
            Assert.All(
                tick.Deliveries.SelectMany(each => each.Path),
                hop => Assert.NotEqual(-1, road.Roster.IndexOf(hop.Vehicle)));
        }

        Assert.Equal(road.Census.PeakRoster, peak);
        Assert.InRange(peak, 125, road.Emulator.Vehicles * 2 / 3);
    }

    [Fact]
    public void A_packet_is_lost_where_nobody_is_in_range_or_the_hops_run_out()
    {
        Snapshot alone = new(Start, [("near", A10.Road[2]), ("far", A10.Road[30])]);
        var sparse = new Emulator(A10.Cut(), A10.Rsu, new EmulatorOptions()).Step(alone);
        var limited = new EmulatedRoad(layout: A10 with { MaxHops = 4 }).Ticks(1).Single();

        Assert.All(sparse.Deliveries, delivery => Assert.Equal(["near"], delivery.Fixes.Select(fix => fix.Vehicle)));
        Assert.Equal([Loss.NoRelay], sparse.Losses.Distinct());
        Assert.Equal(4, limited.Deliveries.Max(delivery => delivery.Path.Length));
        Assert.Contains(Loss.TooManyHops, limited.Losses);
    }

    [Fact]
    public void A_vehicle_that_comes_back_keeps_its_id_and_one_off_the_road_never_enrols()
    {
        var emulator = new Emulator(A10.Cut(), A10.Rsu, new EmulatorOptions { FirstVehicle = 70 });
        var field = new Position(52.33, 13.6);

        var first = emulator.Step(new(Start, [("tractor", field), ("car", A10.Road[1])]));
        var later = emulator.Step(new(Start.AddMinutes(10), [("van", A10.Road[2]), ("car", A10.Road[1])]));

        Assert.Equal([70u], first.Enrolments.Select(enrolment => enrolment.Id));
        Assert.Equal([71u, 70u], later.Enrolments.Select(enrolment => enrolment.Id));
        Assert.Equal(first.Enrolments[0].LinkKey, later.Enrolments[1].LinkKey);
    }

    [Fact]
    public void Vehicles_take_new_filters_at_once_but_keep_to_their_cut_of_the_road()
    {
        var emulator = new Emulator(A10.Cut(), A10.Rsu, new EmulatorOptions { Rate = 2 });
        Tick Step(int second) => emulator.Step(new(Start.AddSeconds(second), [("car", A10.Road[1])]));
        Step(0);

        emulator.Dictionary = A10.Cut(new Filters(80, 3, 80, 3), version: 2);
        Assert.Equal(PacketHeader.Size + 20, Step(1).Deliveries[0].Packet.Length);

        emulator.Dictionary = (A10 with { SegmentLength = 100 }).Cut(version: 3);
        Assert.Equal(PacketHeader.Size + 20, Step(2).Deliveries[0].Packet.Length);
    }

    [Fact]
    public void A_score_counts_a_resolved_path_that_was_not_travelled_as_wrong()
    {
        var delivery = new Delivery(Start, [], [new(7, 2), new(4, 1)], []);
        var score = new Score();

        score.Add(delivery, Outcome.Resolved, delivery.Path);
        score.Add(delivery, Outcome.Resolved, [new(7, 1), new(4, 1)]);
        score.Add(delivery, Outcome.Ambiguous, null);
        score.Add(delivery, null, null);
        score.Add(Loss.NoRelay);

        Assert.Equal((5, 4, 2, 1), (score.Sent, score.Delivered, score[Outcome.Resolved], score.Wrong));
        Assert.Equal(0.75, score.ObservedError);
    }
}
