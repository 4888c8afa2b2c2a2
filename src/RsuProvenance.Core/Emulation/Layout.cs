using RsuProvenance.Core.Optimisation;
using RsuProvenance.Core.Roads;
using RsuProvenance.Core.Routing;

namespace RsuProvenance.Core.Emulation;

/// <summary>A road, its RSU and how the road is cut: all of an emulation's dictionary but the filters.</summary>
public sealed record Layout(IReadOnlyList<Position> Road, Position Rsu)
{
    public const double DefaultSegmentLength = 250;
    public const double DefaultCorridor = DictionaryRules.DefaultCorridor;
    public const int DefaultMaxHops = DictionaryRules.DefaultMaxHops;
    public const double DefaultTargetError = 0.0002;

    /// <summary>The share of the radio range that a hop can be counted on to cover, in flowing traffic.</summary>
    internal const double HopShare = 0.75;

    // Looking up segments needs a dictionary, and a dictionary needs some filters.
    private static readonly Filters AnyFilters = new(64, 1, 64, 1);

    /// <summary>In metres. No segment is shorter, unless the whole road is.</summary>
    public double SegmentLength { get; init; } = DefaultSegmentLength;

    /// <summary>In metres.</summary>
    public double RadioRange { get; init; } = Coverage.DefaultRadioRange;

    /// <summary>In metres, each side of the road.</summary>
    public double Corridor { get; init; } = DefaultCorridor;

    public int MaxHops { get; init; } = DefaultMaxHops;

    public DecoderKind Decoder { get; init; } = DecoderKind.Compact;

    /// <summary>In metres. Null takes the decoder's usual one.</summary>
    public double? Blur { get; init; }

    /// <summary>
    /// The ground to cut into cells. The road is then only where synthetic traffic drives, and may be empty.
    /// </summary>
    public Bounds? Area { get; init; }

    /// <summary>An area's is always radio.</summary>
    public RoutingKind Routing
    {
        get => Area is null ? field : RoutingKind.Radio;
        init;
    } = RoutingKind.Radio;

    /// <summary>Where its road starts along the longer one that it was shared out from.</summary>
    public double StartMetres { get; private init; }

    public int Segments => Area is { } area && AreaGrid.Count(area, SegmentLength) is var (rows, columns)
        ? (int)Math.Min((long)rows * columns, int.MaxValue)
        : SegmentDictionary.CountSegments(Road, SegmentLength);

    public int Reach =>
        Area is null ? Math.Min(Segments, RoutingRule.InwardReach(RadioRange, Geodesy.Length(Road), Segments)) : 1;

    /// <summary>What the optimiser needs to choose filters for <paramref name="nodes"/> nodes.</summary>
    /// <inheritdoc cref="Rule" path="/exception"/>
    public Scenario Scenario(int nodes) =>
        Optimisation.Scenario.For(Rule(), Math.Max(nodes, MaxHops + 1), MaxHops, Decoder);

    /// <exception cref="ArgumentException">Under radio, the RSU hears no segment, or one hears too many.</exception>
    internal RoutingRule Rule() => Routing is RoutingKind.Radio
        ? RoutingRule.Radio(new Coverage(Cut(), Rsu, RadioRange))
        : RoutingRule.Inward(Cut().Tree, Reach);

    /// <summary>
    /// Cuts the road or the area. Without <paramref name="filters"/>, the result serves only to look up segments.
    /// </summary>
    public SegmentDictionary Cut(Filters? filters = null, uint rsu = 1, ushort version = 1)
    {
        var rules = new DictionaryRules
        {
            Filters = filters ?? AnyFilters,
            Corridor = Corridor,
            Reach = Reach,
            MaxHops = MaxHops,
            Decoder = Decoder,
        };
        var cut = Area is { } area
            ? SegmentDictionary.Cut(rsu, version, AreaGrid.Over(area, SegmentLength, Rsu), rules)
            : SegmentDictionary.Cut(rsu, version, Road, Rsu, Segments, rules);
        return cut.With(version, rules with { Blur = Blur ?? cut.UsualBlur });
    }

    /// <summary>
    /// Shares the road out among RSUs. Each stands in the middle of an equal share, and its road goes a segment
    /// further at both ends, so that neighbours overlap.
    /// </summary>
    /// <exception cref="ArgumentException">A share would be shorter than a segment.</exception>
    public IReadOnlyList<Layout> ShareAmong(int rsus)
    {
        var line = new MeasuredLine(Road);
        var (length, share) = (line.Metres, line.Metres / rsus);
        if (share < SegmentLength)
        {
            throw new ArgumentException(
                $"The road's {length:N0} m is too short for {rsus} RSUs with segments of {SegmentLength:N0} m.");
        }

        return
        [
            .. from i in Enumerable.Range(0, rsus)
               let start = Math.Max(0, i * share - SegmentLength)
               select this with
               {
                   Road = line.Stretch(start, Math.Min(length, (i + 1) * share + SegmentLength)),
                   Rsu = line.At((i + 0.5) * share),
                   StartMetres = start,
               },
        ];
    }

    /// <summary>Leaves out the road from which packets would often run out of hops.</summary>
    public Layout WithinRange()
    {
        if (Area is not null)
            return this;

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
    public static Position Middle(Segment segment) =>
        new MeasuredLine(segment.Line).At(Geodesy.Length(segment.Line) / 2);
}
