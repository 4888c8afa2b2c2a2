using System.Runtime.InteropServices;
using System.Security.Cryptography;
using RsuProvenance.Core.Decoding;

namespace RsuProvenance.Core.Simulation;

/// <summary>A roster with keys, whose vehicles carry packets along random regular arrangements. Thread-safe.</summary>
internal sealed class HonestTraffic
{
    private readonly Trial trial;
    private readonly int seed;
    private readonly RegularPaths paths;
    private readonly Carrier carrier;
    private readonly Roster roster;
    private readonly Decoder decoder;

    public HonestTraffic(Trial trial, int seed)
    {
        var scenario = trial.Scenario;
        var rule = scenario.BuildRule();
        (this.trial, this.seed, paths) = (trial, seed, new RegularPaths(rule, scenario.Hops));
        var vehicles = Enumerable.Range(0, scenario.N - 1)
            .Select(id => (Id: (uint)id, LinkKey: Digest(~id)[..LinkKey.Size]))
            .ToList();
        var keys = vehicles.ConvertAll(vehicle => new LinkKey(vehicle.LinkKey));
        carrier = new Carrier(trial.Filters, scenario.Decoder, Dictionary: 1, id => keys[(int)id]);
        roster = new Roster(vehicles);
        decoder = new Decoder(rule, trial.Filters, scenario.Decoder);
    }

    /// <summary>Sends and decodes a run of packets, which are the same whenever they are asked for.</summary>
    public TrialResult Send(int first, int count)
    {
        var random = new Random(BitConverter.ToInt32(Digest(first)));
        var segments = trial.Distribution?.Depths.Select(depth => depth + 1).ToArray()
            ?? new int[trial.Scenario.Hops];
        var result = default(TrialResult);
        for (var number = first; number < first + count; number++)
        {
            if (trial.Distribution is null)
                paths.Draw(random, segments);
            var path = ChooseVehicles(random, segments);
            var (from, packet) = carrier.Carry(path, (uint)number);
            result += Judge(decoder.Decode(packet, from, roster), path) with { Bytes = packet.Length };
        }

        return result;
    }

    // A path runs from the source, and the segments from the RSU.
    private Hop[] ChooseVehicles(Random random, int[] segments)
    {
        var vehicles = Enumerable.InfiniteSequence(0, 1).Select(_ => (uint)random.Next(roster.Count)).Distinct();
        return [.. Enumerable.Reverse(segments).Zip(vehicles, (segment, vehicle) => new Hop(vehicle, segment))];
    }

    private static TrialResult Judge(Decoded decoded, Hop[] path) => new(
        Packets: 1,
        Resolved: decoded.Outcome is Outcome.Resolved && decoded.Path.AsSpan().SequenceEqual(path) ? 1 : 0,
        Ambiguous: decoded.Outcome is Outcome.Ambiguous ? 1 : 0,
        Undecided: decoded.Outcome is Outcome.Undecided ? 1 : 0,
        decoded.Tests);

    // Neighbouring seeds give System.Random related streams, so each is hashed first.
    private byte[] Digest(int stream) => SHA256.HashData(MemoryMarshal.AsBytes<int>([seed, stream]));
}
