using System.Buffers.Binary;
using RsuProvenance.Core.Routing;
using RsuProvenance.Protocol.Cryptography;

namespace RsuProvenance.Core.Decoding;

/// <summary>Recovers who carried a packet, in which order and from which segments. Immutable and thread-safe.</summary>
public sealed class Decoder
{
    /// <summary>The tests of one edge or one location that a packet may cost unless told otherwise.</summary>
    public const int DefaultBudget = 2_000_000;

    /// <summary>The most arrangements that are listed when several are accepted.</summary>
    public const int MaxCandidates = 16;

    /// <summary>
    /// A second accepted arrangement settles the outcome. This many more tests go into counting the rest.
    /// </summary>
    public const int CountingTests = 250_000;

    internal const int MostBrokenHops = 2;

    [ThreadStatic]
    private static Search? idleSearch;

    /// <exception cref="ArgumentException">The filters or the kind are not valid.</exception>
    public Decoder(RoutingRule rule, Filters filters, DecoderKind kind)
    {
        if (filters.Mistake(kind, hops: 1) is { } mistake)
            throw new ArgumentException($"The {mistake}.");
        if (!Enum.IsDefined(kind))
            throw new ArgumentException("The decoder must be subset, exact, sealed, masked or compact.");
        (Rule, Filters, Kind) = (rule, filters, kind);
        SegmentSubjects = [.. Enumerable.Range(1, rule.Segments).Select(id => (uint)id)];
        BinaryPrimitives.ReverseEndianness(SegmentSubjects, SegmentSubjects);
    }

    internal static CodePath FastestCodePath =>
        VectorScan.IsSupported ? CodePath.Vector : HardwareAes.IsSupported ? CodePath.Scalar : CodePath.Software;

    public RoutingRule Rule { get; }

    internal Filters Filters { get; }

    internal DecoderKind Kind { get; }

    /// <summary>Each segment's id with its bytes in the order that they have in a block.</summary>
    internal uint[] SegmentSubjects { get; }

    internal CodePath CodePath { get; init; } = FastestCodePath;

    /// <summary>Decodes one packet. An answer other than undecided stays the same under any larger budget.</summary>
    /// <param name="packet">Bytes that pass <see cref="Packet.Check"/>.</param>
    /// <param name="from">The vehicle that the RSU heard, by its id on the air. Paths have true ids.</param>
    /// <param name="roster">The vehicles that may have carried it.</param>
    /// <param name="budget">The most tests to spend.</param>
    /// <exception cref="ArgumentException">The packet is malformed, or the budget is negative.</exception>
    public Decoded Decode(ReadOnlySpan<byte> packet, uint from, Roster roster, int budget = DefaultBudget) =>
        Decode(packet, payload: [], from, roster, budget);

    /// <summary>Decodes a packet that came with a payload. Under a seal, only its source's own is accepted.</summary>
    /// <exception cref="ArgumentException">The packet, the payload's length or the budget is not valid.</exception>
    public Decoded Decode(
        ReadOnlySpan<byte> packet, ReadOnlySpan<byte> payload, uint from, Roster roster, int budget = DefaultBudget)
    {
        Packet.RequirePayload(payload);
        ArgumentOutOfRangeException.ThrowIfNegative(budget);
        if (Packet.Check(packet, Filters, Kind) is not PacketError.None and var error)
            throw new ArgumentException($"The packet is malformed: {error}.");

        // A search that throws is left half-way, so only one that finishes is used again.
        var search = idleSearch ?? new Search();
        idleSearch = null;
        var decoded = search.Run(this, packet, payload, from, roster, budget);
        idleSearch = search;
        return decoded;
    }

    /// <summary>The hops of a path that break the routing rule, the last one to the RSU included.</summary>
    internal Violation[] Violations(Hop[] path)
    {
        List<Violation> violations = [];
        for (var i = 0; i < path.Length; i++)
        {
            Hop? next = i + 1 < path.Length ? path[i + 1] : null;
            if (!Rule.Allows(path[i].Segment, next?.Segment ?? RoutingRule.Rsu))
                violations.Add(new Violation(path[i].Vehicle, next?.Vehicle));
        }
        return [.. violations];
    }
}
