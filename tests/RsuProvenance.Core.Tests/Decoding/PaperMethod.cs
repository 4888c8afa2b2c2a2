using System.Runtime.Intrinsics;
using RsuProvenance.Core.Decoding;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Tests.Decoding;

/// <summary>
/// The paper's own method, kept plain as the reference for tests and benchmarks: test every edge between any two
/// vehicles, search that graph for paths, then test every pair of a path's vehicle and a segment. It has no budget.
/// </summary>
internal sealed class PaperMethod
{
    private readonly PacketFilter edges = new(new Budget()), locations = new(new Budget());
    private readonly Decoder rules;
    private readonly Roster roster;
    private readonly byte[] packet;
    private readonly PacketHeader header;

    private PaperMethod(Decoder rules, byte[] packet, Roster roster)
    {
        (this.rules, this.packet, this.roster, header) = (rules, packet, roster, PacketHeader.Read(packet));
        PacketFilter.Load(edges, locations, rules, packet);
    }

    /// <summary>The outcome, and every arrangement that is accepted.</summary>
    public static (Outcome Outcome, Hop[][] Accepted) Decode(Decoder rules, byte[] packet, uint from, Roster roster) =>
        new PaperMethod(rules, packet, roster).Decode(from);

    private (Outcome, Hop[][]) Decode(uint from)
    {
        if (!edges.CanBeExplainedBy(header.Hops - 1) || !locations.CanBeExplainedBy(header.Hops))
            return (Outcome.Altered, []);

        var senders = new List<int>[roster.Count];
        var names = roster.NamesIn(header, rules.Kind);
        for (var vehicle = 0; vehicle < roster.Count; vehicle++)
            senders[vehicle] = Scan(edges, vehicle, Blocks.Edge(header, 0), names.Subjects);
        int[][] paths = roster.IndexOf(from) >= 0 ? [.. Paths(senders, [roster.IndexOf(from)])] : [];

        Hop[][] fitting = [.. paths.SelectMany(path => Arrangements(path, breaks: 0))];
        if (fitting.Where(IsAccepted).ToArray() is [_, ..] regular)
            return (regular.Length == 1 ? Outcome.Resolved : Outcome.Ambiguous, regular);
        Hop[][] irregular = [.. paths.SelectMany(path => Arrangements(path, Decoder.MostBrokenHops)).Where(IsAccepted)];
        if (irregular.Length > 0)
            return (Outcome.Irregular, irregular);
        return (fitting.Length > 0 ? Outcome.Altered : Outcome.Unrecoverable, []);
    }

    private IEnumerable<int[]> Paths(List<int>[] senders, int[] tail)
    {
        if (tail.Length == header.Hops)
            return roster.IdAt(tail[0]) == header.Source ? [tail] : [];
        return senders[tail[0]].Except(tail).SelectMany(sender => Paths(senders, [sender, .. tail]));
    }

    private IEnumerable<Hop[]> Arrangements(int[] path, int breaks)
    {
        IEnumerable<Hop[]> tails = [[]];
        foreach (var vehicle in Enumerable.Reverse(path))
        {
            var segments = Scan(locations, vehicle, Blocks.Location(header, 0), rules.SegmentSubjects);
            tails = tails
                .SelectMany(tail => segments.Select(Hop[] (i) => [new Hop(roster.IdAt(vehicle), i + 1), .. tail]))
                .Where(tail => rules.Violations(tail).Length <= breaks);
        }
        return tails;
    }

    private List<int> Scan(PacketFilter filter, int vehicle, Vector128<byte> item, ReadOnlySpan<uint> subjects)
    {
        List<int> fitting = [];
        filter.Scan(roster.KeysAt(vehicle), item, subjects, fitting);
        return fitting;
    }

    // To explain a packet, and to give its seal, is to make the very same bytes again.
    private bool IsAccepted(Hop[] path)
    {
        if (rules.Kind is DecoderKind.Subset)
            return true;
        var again = new byte[packet.Length];
        Packet.Start(
            again, rules.Filters, rules.Kind, header.Dictionary, header.Source, header.Sequence, KeyOf(path[0]),
            path[0].Segment);
        for (var i = 1; i < path.Length; i++)
            Packet.Relay(again, rules.Filters, rules.Kind, path[i - 1].Vehicle, KeyOf(path[i]), path[i].Segment);
        return again.AsSpan().SequenceEqual(packet);
    }

    private LinkKey KeyOf(Hop hop)
    {
        Span<byte> bytes = stackalloc byte[LinkKey.Size];
        roster.KeysAt(roster.IndexOf(hop.Vehicle))[0].CopyTo(bytes);
        return new LinkKey(bytes);
    }
}
