using RsuProvenance.Core.Decoding;
using RsuProvenance.Core.Routing;
using RsuProvenance.Protocol;

namespace RsuProvenance.Fuzz;

/// <summary>
/// Parses, relays and decodes. The input is a byte to pick the dictionary, one for the sender, and a packet.
/// </summary>
internal sealed class PacketTarget : IFuzzTarget
{
    private const int Budget = 3_000;
    private const uint Relay = 19;

    private static readonly Position[] Road = [new(52, 13), new(52, 13.04)];

    private readonly Roster roster = new([.. Enumerable.Range(0, 20).Select(id => ((uint)id, LinkKeyOf((uint)id)))]);

    private readonly SegmentDictionary[] dictionaries =
    [
        .. from filters in (Filters[])[new(24, 3, 40, 3), new(3, 1, 2, 1), new(131, 9, 150, 17), new(999, 1, 33, 1)]
           from kind in Enum.GetValues<DecoderKind>()
           let hops = kind is DecoderKind.Compact ? 255 / filters.K2 : 255
           let rules = new DictionaryRules { Filters = filters, Decoder = kind, Reach = 2, MaxHops = hops }
           select SegmentDictionary.Cut(rsu: 1, version: 1, Road, new Position(52, 13.012), segments: 9, rules),
    ];

    public IEnumerable<byte[]> Seeds()
    {
        Hop[] path = [new(0, 6), new(1, 5), new(2, 4), new(3, 3), new(4, 2)];
        return from each in dictionaries.Index()
               from hops in Enumerable.Range(1, path.Length)
               let packet = Embed(path[..hops], dictionary: 1, sequence: 42, each.Item.Rules)
               select (byte[])[(byte)each.Index, (byte)(hops - 1), .. packet];
    }

    public void Run(byte[] input)
    {
        if (input is not [var choice, var sender, .. var packet])
            return;
        var dictionary = dictionaries[choice % dictionaries.Length];
        var rules = dictionary.Rules;
        var from = OnAir(rules, packet, sender);
        var isPacket = Packet.Check(packet, rules.Filters, rules.Decoder) is PacketError.None;
        if (isPacket)
            Decode(dictionary, packet, from);

        var vehicle = new Vehicle(Relay, KeyOf(Relay), rsu: 1, clock: new EpochClock());
        vehicle.Accept(dictionary);
        vehicle.MoveTo(Road[0]);
        var relayed = new byte[vehicle.PacketBytes];
        if (vehicle.Relay(packet, from, relayed, out var length) is DropReason.None)
        {
            Promise.That(isPacket && relayed[1] == packet[1] + 1);
            Promise.That(vehicle.Relay(packet, from, relayed, out _) is DropReason.AlreadyRelayed);
            Decode(dictionary, relayed[..length], OnAir(rules, relayed, Relay));
        }
        else
        {
            Promise.That(!relayed.ContainsAnyExcept((byte)0));
        }
    }

    private static uint OnAir(DictionaryRules rules, byte[] packet, uint vehicle) =>
        PacketHeader.TryParse(packet, out var header, out _)
            ? Packet.IdOnAir(rules.Decoder, header.Dictionary, vehicle, header.Sequence, new(LinkKeyOf(vehicle)))
            : vehicle;

    private void Decode(SegmentDictionary dictionary, byte[] packet, uint from)
    {
        var (tree, rules) = (dictionary.Tree, dictionary.Rules);
        var routing = RoutingRule.Inward(tree, rules.Reach);
        var decoded = new Decoder(routing, rules.Filters, rules.Decoder).Decode(packet, from, roster, Budget);
        var scalar = new Decoder(routing, rules.Filters, rules.Decoder)
        {
            CodePath = Decoder.FastestCodePath is CodePath.Vector ? CodePath.Scalar : CodePath.Software,
        }.Decode(packet, from, roster, Budget);

        Promise.That(decoded.Tests <= Budget);
        Promise.That((decoded.Outcome, decoded.Tests) == (scalar.Outcome, scalar.Tests));
        Promise.That(decoded.Path is not null == (decoded.CandidateCount == 1));
        var header = PacketHeader.Read(packet);
        foreach (var path in decoded.Path is { } only ? [only] : decoded.Candidates)
        {
            Promise.That(OnAir(rules, packet, path[0].Vehicle) == header.Source);
            Promise.That(OnAir(rules, packet, path[^1].Vehicle) == from);
            Promise.That(path.DistinctBy(hop => hop.Vehicle).Count() == header.Hops);
            Promise.That(rules.Decoder is DecoderKind.Subset
                || Embed(path, header.Dictionary, header.Sequence, rules).SequenceEqual(packet));
        }
    }

    private static byte[] Embed(Hop[] path, ushort dictionary, uint sequence, DictionaryRules rules)
    {
        var (packet, filters, decoder) = (new byte[Packet.MaxBytes], rules.Filters, rules.Decoder);
        var length = Packet.Start(
            packet, filters, decoder, dictionary, path[0].Vehicle, sequence, new(LinkKeyOf(path[0].Vehicle)),
            path[0].Segment);
        foreach (var (from, hop) in path.Zip(path[1..]))
        {
            length = Packet.Relay(
                packet.AsSpan(0, length), packet, filters, decoder, OnAir(rules, packet, from.Vehicle),
                new(LinkKeyOf(hop.Vehicle)), hop.Segment);
        }
        return packet[..length];
    }

    private static byte[] KeyOf(uint id) => [.. Enumerable.Repeat((byte)id, LinkKey.Size)];

    private static byte[] LinkKeyOf(uint id)
    {
        var linkKey = new byte[LinkKey.Size];
        LinkKey.Derive(KeyOf(id), rsu: 1, linkKey);
        return linkKey;
    }

    private sealed class EpochClock : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch;
    }
}
