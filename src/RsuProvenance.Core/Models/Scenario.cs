using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Models;

/// <summary>
/// The traffic that filters are chosen for: packets that cross <paramref name="Hops"/> vehicles on a straight road
/// with the RSU in segment 1, every regular sequence of segments being as likely as any other.
/// </summary>
/// <param name="N">The paper's N: the roster and the RSU.</param>
public sealed record Scenario(int N, int Hops, int Segments, int Reach, DecoderKind Decoder)
{
    public const int MostNodes = 50_000;
    public const int MostHops = 32;
    public const int MostSegments = 10_000;
    public const int MostReach = 8;

    /// <summary>The hops to assume when none are given: 15, or fewer on a roster too small for that.</summary>
    public static int DefaultHops(int n) => Math.Clamp(n, 2, 16) - 1;

    internal SegmentSequences Sequences => new(Hops, Segments, Reach);
}
