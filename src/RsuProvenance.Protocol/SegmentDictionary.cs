using RsuProvenance.Protocol.Geometry;

namespace RsuProvenance.Protocol;

/// <summary>What tells a vehicle which segment it is in, and how to embed there. Immutable and thread-safe.</summary>
public sealed class SegmentDictionary
{
    /// <summary>The most segments that the wire formats can name.</summary>
    public const int MaxSegments = ushort.MaxValue;

    /// <summary>The most points in a road.</summary>
    public const int MaxPoints = 1_000_000;

    /// <summary>The longest road, in metres.</summary>
    public const double MaxLengthMetres = 10_000_000;

    private readonly Lazy<RoadIndex> index;
    private readonly Lazy<IReadOnlyList<Segment>> segments;

    internal SegmentDictionary(uint rsu, ushort version, RoadLine road, int parts, int rsuPart, DictionaryRules rules)
    {
        if (version == 0)
            throw new ArgumentException("Dictionary versions count from 1.");
        if (parts is < 1 or > MaxSegments)
            throw new ArgumentException($"A road is cut into 1 to {MaxSegments} segments, not {parts}.");
        if (rsuPart < 0 || rsuPart >= parts)
            throw new ArgumentException("Segment 1 must be one of the road's parts.");
        if (rules.Mistakes() is [_, ..] mistakes)
            throw new ArgumentException($"The dictionary's rules are not usable: {string.Join("; ", mistakes)}.");

        (Rsu, Version, Road, RsuPart, Rules) = (rsu, version, road, rsuPart, rules);
        var firstBehind = parts - rsuPart + 1;
        Tree = new SegmentTree(
            [.. Enumerable.Range(1, parts).Select(id => id == 1 ? (int?)null : id == firstBehind ? 1 : id - 1)]);
        index = new(() => new RoadIndex(road, rules.Corridor));
        segments = new(() => [.. road.Cut(parts).Select(Describe).OrderBy(segment => segment.Id)]);
    }

    /// <summary>The RSU that published it.</summary>
    public uint Rsu { get; }

    /// <summary>From 1 to 65,535. An RSU never uses one twice.</summary>
    public ushort Version { get; }

    /// <summary>The road's length, as measured by this library.</summary>
    public double LengthMetres => Road.Metres;

    /// <summary>Each segment's length in metres, as measured by this library and not as the publisher claims.</summary>
    public double SegmentLength => Road.Metres / Tree.Count;

    /// <summary>The filters, corridor, reach and limits.</summary>
    public DictionaryRules Rules { get; }

    /// <summary>The segments in the order of their ids, so segment 1 is at index 0.</summary>
    public IReadOnlyList<Segment> Segments => segments.Value;

    /// <summary>Which way the RSU lies from each segment.</summary>
    public SegmentTree Tree { get; }

    internal RoadLine Road { get; }

    /// <summary>How many parts of the road come before segment 1.</summary>
    internal int RsuPart { get; }

    /// <summary>Cuts a road into equal segments, after rounding its points to 1e-7 degrees (about 1 cm).</summary>
    /// <param name="rsu">The RSU's id.</param>
    /// <param name="version">The dictionary's version, from 1.</param>
    /// <param name="road">At least two different points, in order.</param>
    /// <param name="rsuPosition">Where the RSU stands. Segment 1 holds the road's nearest point to it.</param>
    /// <param name="segments">How many segments to make.</param>
    /// <param name="rules">What else the dictionary fixes.</param>
    /// <exception cref="ArgumentException">A value is not usable; the message says which and why.</exception>
    public static SegmentDictionary Cut(
        uint rsu, ushort version, IReadOnlyList<Position> road, Position rsuPosition, int segments,
        DictionaryRules rules)
    {
        ArgumentNullException.ThrowIfNull(road);
        ArgumentNullException.ThrowIfNull(rules);
        if (!rsuPosition.IsValid)
            throw new ArgumentException("The RSU's position is beyond latitude 90 or longitude 180.");
        var line = new RoadLine(road);
        var rsuPart = PartAt(line.MetresNearest(rsuPosition), line, segments);
        return new SegmentDictionary(rsu, version, line, segments, rsuPart, rules);
    }

    /// <summary>The most segments that leave none shorter than a length in metres, and at least one.</summary>
    /// <exception cref="ArgumentException">The road is not usable, or the length is not above 0.</exception>
    public static int CountSegments(IReadOnlyList<Position> road, double segmentLength)
    {
        ArgumentNullException.ThrowIfNull(road);
        if (segmentLength is not > 0)
            throw new ArgumentException($"A segment's length must be above 0 m, not {segmentLength}.");
        return (int)Math.Clamp(new RoadLine(road).Metres / segmentLength, 1, int.MaxValue);
    }

    /// <summary>Reads the JSON that the service answers with. Fields that it does not know are ignored.</summary>
    /// <exception cref="FormatException">It is no dictionary, or its segments are not a road's equal parts.</exception>
    public static SegmentDictionary Parse(ReadOnlyMemory<byte> json) => DictionaryJson.Read(json);

    /// <summary>The segment that a fix is in, or null if it is outside the corridor.</summary>
    /// <param name="fix">Where the vehicle is.</param>
    /// <param name="previous">
    /// Where it last was. If two stretches of road are within the corridor, the one that it was on is kept.
    /// </param>
    public int? FindSegment(Position fix, Position? previous = null) =>
        SegmentAt(Place(fix, previous is { } last ? Place(last, null) : null));

    internal RoadPlace? Place(Position fix, RoadPlace? previous) => index.Value.Place(fix, previous);

    internal int? SegmentAt(RoadPlace? place) =>
        place is { Metres: var metres } ? IdOf(PartAt(metres, Road, Tree.Count)) : null;

    /// <summary>Whether every position is in the same piece of road under both, whatever its number.</summary>
    internal bool CutsLike(SegmentDictionary other) =>
        Tree.Count == other.Tree.Count && Rules.Corridor == other.Rules.Corridor
        && Road.Points.SequenceEqual(other.Road.Points);

    // The millimetre keeps a boundary in the part that starts there, whichever way the arithmetic rounds.
    private static int PartAt(double metres, RoadLine road, int parts) =>
        Math.Min((int)((metres + 0.001) / road.Metres * parts), parts - 1);

    private int IdOf(int part) => part >= RsuPart ? part - RsuPart + 1 : Tree.Count - part;

    private Segment Describe(Position[] line, int part)
    {
        var id = IdOf(part);
        var end = part + 1 == Tree.Count ? LengthMetres : (part + 1) * SegmentLength;
        return new Segment(
            id, Tree.Parent(id), Tree.Depth(id), part * SegmentLength, end, Bounds.Around(line, Rules.Corridor),
            line.AsReadOnly());
    }
}
