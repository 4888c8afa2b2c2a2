using System.Text.Json;
using RsuProvenance.Core.Decoding;
using RsuProvenance.Core.Routing;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Tests.Decoding;

/// <summary>
/// Each case is drawn from its seed, on filters small enough for rivals and every outcome to be common.
/// </summary>
public class PropertyTests
{
    [Fact]
    public void The_true_arrangement_is_never_lost() => Assert.All(Enumerable.Range(0, 1500), seed =>
    {
        var (road, path) = Draw(seed);

        var decoded = road.Decode(road.Send(path), path);

        Assert.Contains(decoded.Outcome, new[] { Outcome.Resolved, Outcome.Ambiguous });
        if (decoded.CandidateCount <= Decoder.MaxCandidates)
            Assert.Contains(Road.Format(path), Road.Format(decoded));
    });

    [Fact]
    public void It_finds_the_same_arrangements_as_the_papers_method()
    {
        HashSet<Outcome> seen = [];
        Assert.All(Enumerable.Range(0, 1500), seed =>
        {
            var (road, path, packet) = DrawTroubled(seed);

            var decoded = road.Decode(packet, path);
            var (outcome, accepted) = PaperMethod.Decode(road.Decoder, packet, path[^1].Vehicle, road.Roster);

            Assert.Equal((outcome, accepted.Length), (decoded.Outcome, decoded.CandidateCount));
            Assert.Equal(Math.Min(accepted.Length, Decoder.MaxCandidates), Road.Format(decoded).Distinct().Count());
            Assert.Subset(Road.Format(accepted).ToHashSet(), Road.Format(decoded).ToHashSet());
            seen.Add(outcome);
        });
        Assert.Equal(Enum.GetValues<Outcome>().Except([Outcome.Undecided]), seen.Order());
    }

    [Fact]
    public void An_answer_under_a_small_budget_is_undecided_or_the_full_one() =>
        Assert.All(Enumerable.Range(0, 500), seed =>
        {
            var (road, path, packet) = DrawTroubled(seed);
            var full = road.Decode(packet, path);

            Assert.Equal(Json(full), Json(road.Decode(packet, path, budget: full.Tests)));
            if (full.Tests > 0)
            {
                var budget = road.Random.Next(full.Tests);
                var cutShort = road.Decode(packet, path, budget);
                Assert.Equal((Outcome.Undecided, null, 0), (cutShort.Outcome, cutShort.Path, cutShort.CandidateCount));
                Assert.InRange(cutShort.Tests, 0, budget);
            }
        });

    [Fact]
    public void Every_code_path_gives_the_same_answer_after_the_same_tests() =>
        Assert.All(Enumerable.Range(0, 60), seed =>
        {
            var random = new Random(seed);
            var (m1, m2) = (1 << random.Next(4, 13), random.Next(16, 4097));
            var filters = new Filters(m1 - random.Next(2), random.Next(1, 16), m2, random.Next(1, 17));
            var (tree, kind) = (SegmentTree.Line(random.Next(1, 40)), (DecoderKind)(seed % 3));
            var road = new Road(seed, random.Next(8, seed % 10 == 0 ? 2200 : 100), tree, 2, filters, kind);
            var path = road.Path(random.Next(1, 8));
            path[0] = path[0] with { Segment = random.Next(tree.Count) + 1 };
            var packet = road.Send(path);

            var answers = Road.CodePaths
                .Select(codePath => new Decoder(RoutingRule.Inward(tree, 2), filters, kind) { CodePath = codePath })
                .Select(decoder => Json(decoder.Decode(packet, path[^1].Vehicle, road.Roster, budget: 10_000)));

            Assert.Single(answers.Distinct());
        });

    [Fact]
    public void Every_code_path_agrees_where_many_false_senders_pass() => Assert.All(Enumerable.Range(0, 90), seed =>
    {
        var (tree, reach, kind) = (SegmentTree.Line(24), seed % 10 == 0 ? 20 : 1 + seed % 4, (DecoderKind)(seed % 3));
        var filters = new Filters(24, 2, 90 + seed, 5 + seed % 7);
        var rule = seed % 2 == 0 ? RoutingRule.Inward(tree, reach) : RoutingRule.Radio(1 + seed % 3, 12, reach);
        var road = new Road(seed, 60, rule, filters, kind);
        var path = road.Path(6);
        var (packet, budget) = (road.Send(path), road.Random.Next(3_000));

        var answers = Road.CodePaths.Select(codePath => new Decoder(rule, filters, kind) { CodePath = codePath })
            .Select(decoder => Json(decoder.Decode(packet, path[^1].Vehicle, road.Roster, budget)));

        Assert.Single(answers.Distinct());
    });

    [Fact]
    public void Under_sealed_no_change_to_a_packet_gives_a_wrong_path() => Assert.All(Enumerable.Range(0, 12), seed =>
    {
        var road = new Road(seed, 30, SegmentTree.Line(6), 1, new Filters(38, 3, 58, 4), DecoderKind.Sealed);
        var path = road.Path(1 + seed % 6);
        var sent = road.Send(path);

        List<byte[]> changed = [.. Enumerable.Range(8, sent.Length * 8 - 8).Select(bit => Flip([.. sent], bit))];
        changed.AddRange(changed.Select(packet => Flip([.. packet], road.Random.Next(8, sent.Length * 8))).ToList());
        changed.AddRange(Enumerable.Range(1, 9).Select(byte[] (hops) => [1, (byte)hops, .. sent[2..]]));

        foreach (var packet in changed.Where(packet => packet[1] > 0 && !packet.SequenceEqual(sent)))
            Assert.Equal(0, road.Decode(packet, path, budget: 20_000).CandidateCount);
        for (var from = 0u; from < road.Roster.Count; from++)
            Assert.Equal(from == path[^1].Vehicle, road.Decoder.Decode(sent, from, road.Roster).Path is not null);
    });

    private static (Road Road, Hop[] Path) Draw(int seed)
    {
        var random = new Random(seed);
        var parents = Enumerable.Range(1, random.Next(7)).Select(id => random.Next(4) == 0 ? random.Next(id) + 1 : id);
        var tree = new SegmentTree([null, .. parents]);
        var filters = new Filters(random.Next(10, 40), random.Next(1, 11), random.Next(12, 70), random.Next(1, 11));
        var rule = seed % 4 == 0
            ? RoutingRule.Radio(rows: random.Next(1, 3), columns: random.Next(1, 6), reach: 1)
            : RoutingRule.Inward(tree, random.Next(1, 4));
        var road = new Road(seed, random.Next(5, 11), rule, filters, (DecoderKind)(seed % 3));
        return (road, road.Path(random.Next(1, 5)));
    }

    private static (Road Road, Hop[] Path, byte[] Packet) DrawTroubled(int seed)
    {
        var (road, path) = Draw(seed);
        for (var lies = road.Random.Next(3); lies > 0; lies--)
        {
            ref var liar = ref path[road.Random.Next(path.Length)];
            liar = liar with { Segment = road.Random.Next(road.Decoder.Rule.Segments) + 1 };
        }
        var packet = road.Send(path);
        if (road.Random.Next(3) == 0)
            Flip(packet, PacketHeader.Size * 8 + road.Random.Next(road.Decoder.Filters.M1 + road.Decoder.Filters.M2));
        return (road, path, packet);
    }

    private static byte[] Flip(byte[] packet, int bit)
    {
        packet[bit / 8] ^= (byte)(0x80 >> bit % 8);
        return packet;
    }

    private static string Json(Decoded decoded) => JsonSerializer.Serialize(decoded);
}
