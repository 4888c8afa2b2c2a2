using RsuProvenance.Core.Decoding;
using RsuProvenance.Core.Models;
using RsuProvenance.Protocol;

namespace RsuProvenance.Benchmarks.Decoding;

/// <summary>Seeded honest packets of 15 hops on 16 segments, with all that is needed to decode them.</summary>
internal sealed class Workload
{
    private const int Hops = 15, Segments = 16;
    private const DecoderKind Kind = DecoderKind.Exact;

    private readonly Decoder decoder;
    private readonly Roster roster;
    private readonly (byte[] Bytes, uint From)[] packets;

    /// <param name="n">The roster and the RSU.</param>
    /// <param name="filters">By default, the optimiser's for an error of 0.001.</param>
    public Workload(int n, int packets, Filters? filters = null)
    {
        var random = new Random(n);
        byte[][] keys = [.. Enumerable.Range(1, n - 1).Select(_ => new byte[LinkKey.Size])];
        Array.ForEach(keys, random.NextBytes);
        Filters = filters ?? Optimiser.ForError(new Scenario(n, Hops, Segments, Reach: 1, Kind), 0.001).Filters;
        roster = new Roster([.. keys.Select((key, id) => ((uint)id, key))]);
        decoder = new Decoder(SegmentTree.Line(Segments), reach: 1, Filters, Kind);
        this.packets = [.. Enumerable.Range(0, packets).Select(sequence => Send(random, keys, (uint)sequence))];
    }

    private Filters Filters { get; }

    public override string ToString() =>
        $"({Filters.M1}, {Filters.K1}, {Filters.M2}, {Filters.K2}) for n = {roster.Count + 1:N0}";

    /// <summary>Decodes every packet, and gives the number of AES blocks that took.</summary>
    public long Decode()
    {
        long blocks = 0;
        foreach (var (bytes, from) in packets)
            blocks += decoder.Decode(bytes, from, roster).Blocks;
        return blocks;
    }

    /// <summary>Decodes every packet by the paper's method, and gives the number that resolved.</summary>
    public int DecodeAsThePaperDoes() => packets.Count(
        packet => PaperMethod.Decode(decoder, packet.Bytes, packet.From, roster).Outcome is Outcome.Resolved);

    private (byte[], uint) Send(Random random, byte[][] keys, uint sequence)
    {
        uint[] vehicles = [.. Enumerable.Range(0, keys.Length).Select(id => (uint)id)];
        random.Shuffle(vehicles);
        var segments = new int[Hops];
        for (int hop = Hops - 1, segment = 1; hop >= 0; hop--)
            segments[hop] = segment += random.Next(2);

        var packet = new byte[Filters.PacketBytes(Kind)];
        Packet.Start(packet, Filters, Kind, dictionary: 1, vehicles[0], sequence, new(keys[vehicles[0]]), segments[0]);
        for (var hop = 1; hop < Hops; hop++)
            Packet.Relay(packet, Filters, Kind, vehicles[hop - 1], new(keys[vehicles[hop]]), segments[hop]);
        return (packet, vehicles[Hops - 1]);
    }
}
