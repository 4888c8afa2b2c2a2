using RsuProvenance.Core.Models;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Emulation;

/// <summary>A road, its RSU and how the road is cut: all of an emulation's dictionary but the filters.</summary>
public sealed record Layout(IReadOnlyList<Position> Road, Position Rsu)
{
    public const double DefaultSegmentLength = 250;
    public const double DefaultRadioRange = 250;
    public const double DefaultCorridor = 25;
    public const int DefaultMaxHops = 15;
    public const double DefaultTargetError = 0.0002;

    /// <summary>The share of the radio range that a hop can be counted on to cover, in flowing traffic.</summary>
    internal const double HopShare = 0.75;

    // Looking up segments needs a dictionary, and a dictionary needs some filters.
    private static readonly Filters AnyFilters = new(64, 3, 64, 3);

    /// <summary>In metres. No segment is shorter, unless the whole road is.</summary>
    public double SegmentLength { get; init; } = DefaultSegmentLength;

    /// <summary>In metres.</summary>
    public double RadioRange { get; init; } = DefaultRadioRange;

    /// <summary>In metres, each side of the road.</summary>
    public double Corridor { get; init; } = DefaultCorridor;

    public int MaxHops { get; init; } = DefaultMaxHops;

    public DecoderKind Decoder { get; init; } = DecoderKind.Exact;

    public int Segments => SegmentDictionary.CountSegments(Road, SegmentLength);

    public int Reach => Math.Min(Segments, (int)Math.Ceiling(RadioRange / (Geodesy.Length(Road) / Segments)));

    /// <summary>What the optimiser needs to choose filters for <paramref name="nodes"/> nodes.</summary>
    public Scenario Scenario(int nodes) => new(Math.Max(nodes, MaxHops + 1), MaxHops, Segments, Reach, Decoder);

    /// <summary>
    /// Cuts the road. Without <paramref name="filters"/>, the result serves only to look up segments.
    /// </summary>
    public SegmentDictionary Cut(Filters? filters = null, uint rsu = 1, ushort version = 1) =>
        SegmentDictionary.Cut(rsu, version, Road, Rsu, Segments, new DictionaryRules
        {
            Filters = filters ?? AnyFilters,
            Corridor = Corridor,
            Reach = Reach,
            MaxHops = MaxHops,
            Decoder = Decoder,
        });

    /// <summary>Leaves out the road from which packets would often run out of hops.</summary>
    public Layout WithinEarshot()
    {
        var dictionary = Cut();
        var depths = MaxHops * RadioRange * HopShare / dictionary.SegmentLength;
        var heard = dictionary.Segments.Where(segment => segment.Depth < depths).ToList();
        return heard.Count == dictionary.Segments.Count ? this : this with { Road = Join(heard) };
    }

    /// <summary>The road that neighbouring segments were cut from.</summary>
    public static IReadOnlyList<Position> Join(IEnumerable<Segment> segments) =>
        [.. segments.OrderBy(segment => segment.StartMetres)
            .SelectMany((segment, i) => segment.Line.Skip(i > 0 ? 1 : 0))];

    /// <summary>The point of the road halfway along a segment.</summary>
    public static Position Middle(Segment segment)
    {
        var left = Geodesy.Length(segment.Line) / 2;
        foreach (var (a, b) in segment.Line.Zip(segment.Line.Skip(1)))
        {
            var step = Geodesy.Distance(a, b);
            if (step > left)
                return Geodesy.Between(a, b, left / step);
            left -= step;
        }

        return segment.Line[^1];
    }
}
