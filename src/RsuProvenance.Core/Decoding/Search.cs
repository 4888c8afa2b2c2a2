using System.Buffers.Binary;
using System.Runtime.Intrinsics;
using RsuProvenance.Protocol;
using RsuProvenance.Protocol.Cryptography;

namespace RsuProvenance.Core.Decoding;

/// <summary>
/// Walks outward from the last vehicle, depth first, and ends a branch at the first item that does not fit.
/// Every step is paid for from the budget, so the work is bounded whatever the packet. One thread uses one search
/// for packet after packet. Vehicles are known here by their place in the roster, and level 0 is the last vehicle.
/// </summary>
internal sealed class Search
{
    private readonly PacketFilter _edges = new(), _locations = new();
    private readonly ScanMemory _senders, _segments;
    private readonly Tally _tally = new();
    private readonly Hop[] _chain = new Hop[byte.MaxValue];
    private readonly int[] _vehicles = new int[byte.MaxValue];
    private bool[] _onChain = [];

    private Decoder _decoder = null!;
    private Roster _roster = null!;
    private PacketHeader _header;
    private uint _seal;
    private int _source, _budget, _tests;
    private long _countUntil;
    private DecoderKind _asked;
    private bool _stopped, _exhausted, _firstIsEnough;

    public Search() => (_senders, _segments) = (new ScanMemory(_edges), new ScanMemory(_locations));

    public Decoded Run(Decoder decoder, ReadOnlySpan<byte> packet, uint from, Roster roster, int budget)
    {
        Load(decoder, packet, roster, budget);
        var outcome = Decide(roster.IndexOf(from));

        // An idle thread must not keep a roster's keys alive.
        (_decoder, _roster) = (null!, null!);
        var blocks = _edges.Encrypted + _locations.Encrypted;
        return _tally.Report(_exhausted ? Outcome.Undecided : outcome, decoder, _header.Hops, _tests, blocks);
    }

    private void Load(Decoder decoder, ReadOnlySpan<byte> packet, Roster roster, int budget)
    {
        (_decoder, _roster, _header) = (decoder, roster, PacketHeader.Read(packet));
        (_budget, _tests, _countUntil, _exhausted) = (budget, 0, long.MaxValue, false);
        _seal = BinaryPrimitives.ReadUInt32BigEndian(packet[^Packet.SealSize..]);
        _source = roster.IndexOf(_header.Source);
        _edges.Load(packet, firstBit: 0, decoder.Filters.M1, decoder.Filters.K1, decoder.CodePath);
        _locations.Load(packet, decoder.Filters.M1, decoder.Filters.M2, decoder.Filters.K2, decoder.CodePath);
        _senders.Reset(roster.Count);
        _segments.Reset(roster.Count);
        _tally.Reset();
        if (_onChain.Length < roster.Count)
            _onChain = new bool[roster.Count + roster.Count / 4];
    }

    private Outcome Decide(int last)
    {
        var (hops, kind) = (_header.Hops, _decoder.Kind);
        if (!_edges.CanBeExplainedBy(hops - 1) || !_locations.CanBeExplainedBy(hops))
            return Outcome.Altered;
        if (last < 0 || _source < 0 || hops > _roster.Count || (hops == 1) != (last == _source))
            return Outcome.Unrecoverable;

        var isSealed = kind is DecoderKind.Sealed;
        if (Walk(last, kind, breaks: 0, firstIsEnough: isSealed))
            return _tally.Accepted == 1 ? Outcome.Resolved : Outcome.Ambiguous;

        // A seal proves the first find right, so the much smaller walk with one broken hop is worth trying first.
        if (isSealed && Walk(last, kind, breaks: 1, firstIsEnough: true))
            return Outcome.Irregular;
        if (Walk(last, kind, Decoder.MostBrokenHops, firstIsEnough: isSealed))
            return Outcome.Irregular;

        // The walks so far left out chains that fit but could no longer explain the packet.
        if (kind is not DecoderKind.Subset && _tally.Longest < hops)
            Walk(last, DecoderKind.Subset, breaks: 0, firstIsEnough: true);
        return _tally.Longest == hops ? Outcome.Altered : Outcome.Unrecoverable;
    }

    private bool Walk(int last, DecoderKind asked, int breaks, bool firstIsEnough)
    {
        (_asked, _firstIsEnough, _stopped) = (asked, firstIsEnough, _exhausted);
        TrySegments(level: 0, last, breaks, isRegular: true);
        return _tally.Accepted > 0;
    }

    private void TrySegments(int level, int vehicle, int breaks, bool isRegular)
    {
        var (tree, reach, heardIn) = (_decoder.Tree, _decoder.Reach, level == 0 ? 1 : _chain[level - 1].Segment);
        if (breaks == 0)
        {
            for (var segment = heardIn; segment != 0 && Spend(1); segment = tree.NextSender(segment, heardIn, reach))
            {
                if (_locations.Fits(_roster.KeysAt(vehicle), Blocks.Location(_header, segment)))
                    Visit(level, vehicle, segment, breaks, isRegular);
            }
            return;
        }

        var (entry, end) = Scan(_segments, vehicle, Blocks.Location(_header, 0), _decoder.SegmentSubjects);
        for (; entry < end && Spend(1); entry++)
        {
            var segment = _segments[entry] + 1;
            var isAllowed = tree.Allows(segment, heardIn, reach);
            Visit(level, vehicle, segment, isAllowed ? breaks : breaks - 1, isRegular && isAllowed);
        }
    }

    private void Visit(int level, int vehicle, int segment, int breaks, bool isRegular)
    {
        (_vehicles[level], _chain[level]) = (vehicle, new Hop(_roster.IdAt(vehicle), segment));
        if (isRegular)
            _tally.Reach(_chain.AsSpan(0, level + 1));
        if (_asked is DecoderKind.Subset)
        {
            TrySenders(level, breaks, isRegular);
            return;
        }

        var toCome = _header.Hops - 1 - level;
        _locations.Cover(_roster.KeysAt(vehicle), Blocks.Location(_header, segment));
        if (level > 0)
            _edges.Cover(_roster.KeysAt(_vehicles[level - 1]), Blocks.Edge(_header, _chain[level].Vehicle));
        if (_edges.CanBeExplainedBy(toCome) && _locations.CanBeExplainedBy(toCome))
            TrySenders(level, breaks, isRegular);
        if (level > 0)
            _edges.Uncover();
        _locations.Uncover();
    }

    private void TrySenders(int level, int breaks, bool isRegular)
    {
        var (vehicle, toCome) = (_vehicles[level], _header.Hops - 1 - level);
        if (toCome == 0)
        {
            Finish();
        }
        else if (toCome == 1)
        {
            if (Spend(1) && _edges.Fits(_roster.KeysAt(vehicle), Blocks.Edge(_header, _header.Source)))
                TrySegments(level + 1, _source, breaks, isRegular);
        }
        else
        {
            _onChain[vehicle] = true;
            var (entry, end) = Scan(_senders, vehicle, Blocks.Edge(_header, 0), _roster.Subjects);
            for (; entry < end && Spend(1); entry++)
            {
                var sender = _senders[entry];
                if (!_onChain[sender] && sender != _source)
                    TrySegments(level + 1, sender, breaks, isRegular);
            }
            _onChain[vehicle] = false;
        }
    }

    private void Finish()
    {
        if (_asked is DecoderKind.Sealed && !(Spend(_header.Hops) && GivesSeal()))
            return;
        if (_asked == _decoder.Kind)
            _tally.Accept(_chain.AsSpan(0, _header.Hops));
        if (_tally.Accepted == 2)
            _countUntil = (long)_tests + Decoder.CountingTests;
        _stopped |= _firstIsEnough;
    }

    private bool GivesSeal()
    {
        uint seal = _header.Dictionary;
        for (var level = _header.Hops - 1; level >= 0; level--)
        {
            var block = Blocks.Seal(_header, _header.Hops - level, _chain[level].Segment, seal);
            seal = Blocks.SealOf(_roster.KeysAt(_vehicles[level]).Encrypt(block));
        }
        return seal == _seal;
    }

    private (int Start, int End) Scan(ScanMemory memory, int vehicle, Vector128<byte> item, ReadOnlySpan<uint> subjects)
        => memory.Recall(vehicle) ?? (Spend(subjects.Length) ? memory.Scan(_roster, vehicle, item, subjects) : default);

    private bool Spend(int tests)
    {
        var total = (long)_tests + tests;
        if (_stopped || total > _countUntil)
            _stopped = true;
        else if (total > _budget)
            _stopped = _exhausted = true;
        else
            _tests += tests;
        return !_stopped;
    }
}
