using RsuProvenance.Core.Decoding;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Tests.Decoding;

public class DecoderTests
{
    private static readonly Filters Roomy = new(200, 8, 300, 10);

    private readonly Road road = new(1, 50, SegmentTree.Line(8), 1, Roomy, DecoderKind.Exact);

    [Fact]
    public void The_hops_that_break_the_rule_are_named()
    {
        Hop[] path = [new(7, 8), new(4, 4), new(9, 3)];

        var decoded = road.Decode(road.Send(path), path);

        Assert.Equal(Outcome.Irregular, decoded.Outcome);
        Assert.Equal(path, decoded.Path);
        Assert.Equal([new Violation(7, 4), new Violation(9, null)], decoded.Violations);
    }

    [Fact]
    public void The_partial_path_stops_where_a_relay_is_not_on_the_roster()
    {
        Hop[] path = [new(7, 4), new(49, 3), new(4, 2), new(9, 2)];

        var decoded = road.Decoder.Decode(road.Send(path), 9, road.Roster.Take(49));

        Assert.Equal(Outcome.Unrecoverable, decoded.Outcome);
        Assert.Equal(path[2..], decoded.PartialPath);
    }

    [Fact]
    public void A_packet_with_a_bit_too_many_is_altered_and_hints_at_the_path_that_fits()
    {
        var path = road.Path(12);
        var packet = road.Send(path);
        packet[PacketHeader.Size] |= (byte)(packet[PacketHeader.Size] + 1);

        var decoded = road.Decode(packet, path);

        Assert.Equal((Outcome.Altered, null), (decoded.Outcome, decoded.Path));
        Assert.Equal(path, decoded.PartialPath);
    }

    [Fact]
    public void More_bits_than_the_hops_could_set_cost_no_search()
    {
        var decoded = road.Decoder.Decode(road.Junk(hops: 5), 1, road.Roster);

        Assert.Equal((Outcome.Altered, 0), (decoded.Outcome, decoded.Tests));
    }

    [Theory]
    [InlineData(DecoderKind.Exact)]
    [InlineData(DecoderKind.Sealed)]
    public void Junk_costs_no_more_than_the_budget_and_leaves_nothing_behind(DecoderKind kind)
    {
        var vast = new Road(2, 300, SegmentTree.Line(10_000), 5_000, new Filters(1500, 8, 2000, 8), kind);

        var decoded = vast.Decoder.Decode(vast.Junk(hops: 255), 1, vast.Roster, budget: 100_000);

        Assert.Equal(Outcome.Undecided, decoded.Outcome);
        Assert.InRange(decoded.Blocks, 0, 3 * 100_000);
        var path = road.Path(10);
        Assert.Equal(path, road.Decode(road.Send(path), path).Path);
    }

    [Fact]
    public void Countless_arrangements_are_ambiguous_without_spending_the_budget()
    {
        var road = new Road(3, 300, SegmentTree.Line(30), 3, new Filters(8, 1, 8, 1), DecoderKind.Subset);

        var decoded = road.Decoder.Decode(road.Junk(hops: 200), 1, road.Roster);

        Assert.Equal((Outcome.Ambiguous, Decoder.MaxCandidates), (decoded.Outcome, decoded.Candidates.Length));
        Assert.InRange(decoded.CandidateCount, 10_000, int.MaxValue);
        Assert.InRange(decoded.Tests, Decoder.CountingTests, Decoder.DefaultBudget / 4);
    }

    [Theory]
    [InlineData(100_000, 8, 1, 15)]
    [InlineData(300, 300, 1, 255)]
    [InlineData(100, 10_000, 10_000, 10)]
    public void The_largest_rosters_paths_and_roads_resolve(int vehicles, int segments, int reach, int hops)
    {
        var filters = new Filters(4096, 11, 4096, 11);
        var road = new Road(4, vehicles, SegmentTree.Line(segments), reach, filters, DecoderKind.Sealed);
        var path = road.Path(hops);

        Assert.Equal(path, road.Decode(road.Send(path), path).Path);
    }

    [Theory]
    [InlineData(DecoderKind.Subset)]
    [InlineData(DecoderKind.Exact)]
    [InlineData(DecoderKind.Sealed)]
    public void A_resolved_packet_allocates_only_its_answer(DecoderKind kind)
    {
        var road = new Road(5, 200, SegmentTree.Line(8), 1, Roomy, kind);
        var path = road.Path(10);
        var packet = road.Send(path);
        var answer = road.Decode(packet, path);

        Assert.Equal(
            Allocated(() => answer with { Path = new Hop[path.Length] }), Allocated(() => road.Decode(packet, path)));
    }

    [Fact]
    public void Threads_can_share_a_decoder()
    {
        var sent = Enumerable.Range(0, 400).Select(_ => road.Path(8)).ToDictionary(road.Send);

        Parallel.ForEach(sent, pair => Assert.Equal(pair.Value, road.Decode(pair.Key, pair.Value).Path));
    }

    [Fact]
    public void A_malformed_packet_is_refused_with_the_cause() => Assert.Contains(
        "WrongLength",
        Assert.Throws<ArgumentException>(() => road.Decoder.Decode(road.Junk(3).AsSpan(..^1), 1, road.Roster)).Message);

    [Fact]
    public void The_start_of_a_roster_holds_only_its_first_vehicles()
    {
        var first = new Roster([(9, new byte[16]), (0, new byte[16]), (4, new byte[16])]).Take(2);

        Assert.Equal((2, 0, 1, -1), (first.Count, first.IndexOf(9), first.IndexOf(0), first.IndexOf(4)));
    }

    [Fact]
    public void Junk_costs_no_more_blocks_with_a_large_k_and_an_honest_packet_still_resolves()
    {
        var (usual, large) = (With(k: 32), With(k: 255));
        var path = large.Path(10);

        Assert.InRange(BlocksForJunk(large), 1, BlocksForJunk(usual));
        Assert.Equal(path, large.Decode(large.Send(path), path).Path);

        static Road With(int k) => new(6, 500, SegmentTree.Line(8), 1, new(16 * k, k, 16 * k, k), DecoderKind.Exact);

        static long BlocksForJunk(Road road) => road.Decoder.Decode(road.Junk(40), 1, road.Roster, 100_000).Blocks;
    }

    [Fact]
    public void A_roster_takes_an_id_with_two_keys_and_refuses_a_short_key()
    {
        Assert.Equal(2, new Roster([(7, new byte[16]), (7, new byte[16])]).Count);
        Assert.Throws<ArgumentException>(() => new Roster([(7, new byte[15])]));
    }

    private static long Allocated(Func<Decoded> make)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        GC.KeepAlive(make());
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
