using System.Runtime.Intrinsics;
using RsuProvenance.Protocol;
using RsuProvenance.Protocol.Cryptography;

namespace RsuProvenance.Core.Decoding;

/// <summary>
/// The paper's own method, kept plain as the reference for tests and benchmarks: test every edge between any two
/// vehicles, search that graph for paths, then test every pair of a path's vehicle and a segment. It has no budget.
/// </summary>
internal sealed class PaperMethod
{
    private readonly PacketFilter _edges = new(), _locations = new();
    private readonly Decoder _rules;
    private readonly Roster _roster;
    private readonly byte[] _packet;
    private readonly PacketHeader _header;

    private PaperMethod(Decoder rules, byte[] packet, Roster roster)
    {
        (_rules, _packet, _roster, _header) = (rules, packet, roster, PacketHeader.Read(packet));
        _edges.Load(packet, firstBit: 0, rules.Filters.M1, rules.Filters.K1, rules.CodePath);
        _locations.Load(packet, rules.Filters.M1, rules.Filters.M2, rules.Filters.K2, rules.CodePath);
    }

    /// <summary>The outcome, and every arrangement that is accepted.</summary>
    public static (Outcome Outcome, Hop[][] Accepted) Decode(Decoder rules, byte[] packet, uint from, Roster roster) =>
        new PaperMethod(rules, packet, roster).Decode(from);

    private (Outcome, Hop[][]) Decode(uint from)
    {
        if (!_edges.CanBeExplainedBy(_header.Hops - 1) || !_locations.CanBeExplainedBy(_header.Hops))
            return (Outcome.Altered, []);

        List<int>[] senders =
            [.. Enumerable.Range(0, _roster.Count).Select(to => Scan(_edges, to, Blocks.Edge(_header, 0), _roster.Subjects))];
        int[][] paths = _roster.Contains(from) ? [.. Paths(senders, [_roster.IndexOf(from)])] : [];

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
        if (tail.Length == _header.Hops)
            return _roster.IdAt(tail[0]) == _header.Source ? [tail] : [];
        return senders[tail[0]].Except(tail).SelectMany(sender => Paths(senders, [sender, .. tail]));
    }

    private IEnumerable<Hop[]> Arrangements(int[] path, int breaks)
    {
        IEnumerable<Hop[]> tails = [[]];
        foreach (var vehicle in Enumerable.Reverse(path))
        {
            var segments = Scan(_locations, vehicle, Blocks.Location(_header, 0), _rules.SegmentSubjects);
            tails = tails
                .SelectMany(tail => segments.Select(Hop[] (i) => [new Hop(_roster.IdAt(vehicle), i + 1), .. tail]))
                .Where(tail => _rules.Violations(tail).Length <= breaks);
        }
        return tails;
    }

    private List<int> Scan(PacketFilter filter, int vehicle, Vector128<byte> item, ReadOnlySpan<uint> subjects)
    {
        List<int> fitting = [];
        filter.Scan(_roster.KeysAt(vehicle), item, subjects, fitting);
        return fitting;
    }

    // To explain a packet, and to give its seal, is to make the very same bytes again.
    private bool IsAccepted(Hop[] path)
    {
        if (_rules.Kind is DecoderKind.Subset)
            return true;
        var again = new byte[_packet.Length];
        Packet.Start(
            again, _rules.Filters, _rules.Kind, _header.Dictionary, _header.Source, _header.Sequence, KeyOf(path[0]),
            path[0].Segment);
        for (var i = 1; i < path.Length; i++)
            Packet.Relay(again, _rules.Filters, _rules.Kind, path[i - 1].Vehicle, KeyOf(path[i]), path[i].Segment);
        return again.AsSpan().SequenceEqual(_packet);
    }

    private LinkKey KeyOf(Hop hop)
    {
        Span<byte> bytes = stackalloc byte[LinkKey.Size];
        _roster.KeysAt(_roster.IndexOf(hop.Vehicle))[0].CopyTo(bytes);
        return new LinkKey(bytes);
    }
}
