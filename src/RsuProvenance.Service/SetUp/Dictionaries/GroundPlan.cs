using RsuProvenance.Core.Roads;
using RsuProvenance.Core.Routing;

namespace RsuProvenance.Service.Dictionaries;

/// <summary>How a request's road or area is cut, and which hops are regular there: all but the filters.</summary>
internal sealed class GroundPlan
{
    /// <summary>Where a request gives no range, an RSU further than this from its corridor gets a warning.</summary>
    private const double UsualRangeMetres = 500;

    private readonly DictionaryRequest request;

    /// <param name="road">Null where the request gives an area.</param>
    /// <param name="position">The RSU's. Null for the road's start, or the area's middle.</param>
    /// <exception cref="RefusalException">The road or area is not usable, or is past a limit.</exception>
    public GroundPlan(DictionaryRequest request, Road? road, uint rsu, Position? position)
    {
        this.request = request;
        try
        {
            if (road is null)
            {
                var area = request.Area!.ToBounds();
                RsuPosition = position ?? new((area.South + area.North) / 2, (area.West + area.East) / 2);
                Draft = SegmentDictionary.Cut(rsu, 1, LayOut(area, request.SegmentLength!.Value), request.Rules);
            }
            else
            {
                Warnings.AddRange(road.Warnings);
                (RsuPosition, var points) = (position ?? road.Points[0], FitFrame(road.Points));
                var (count, reach) = CountSegments(points);
                Draft = SegmentDictionary.Cut(rsu, 1, points, RsuPosition, count, request.Rules with { Reach = reach });
            }
            Draft = Draft.With(Draft.Version, Draft.Rules with { Blur = request.Blur ?? Draft.UsualBlur });
        }
        catch (ArgumentException unusable)
        {
            throw RefusalCode.InvalidRoad.Exception(unusable.Message);
        }

        var coverage = new Coverage(Draft, RsuPosition, request.ChooseRadioRange() ?? UsualRangeMetres);
        Rule = request.ChooseRouting() is RoutingKind.Radio
            ? Tabulate(coverage)
            : RoutingRule.Inward(Draft.Tree, Draft.Rules.Reach);
        WarnIfFar(coverage);
    }

    public Position RsuPosition { get; }

    /// <summary>The dictionary without its version and filters.</summary>
    public SegmentDictionary Draft { get; }

    public RoutingRule Rule { get; }

    public List<string> Warnings { get; } = [];

    private static RoutingRule Tabulate(Coverage coverage)
    {
        try
        {
            return RoutingRule.Radio(coverage);
        }
        catch (ArgumentException tooManyNeighbours)
        {
            throw RefusalCode.TooLarge.Exception(tooManyNeighbours.Message);
        }
    }

    private AreaGrid LayOut(Bounds area, double segmentLength)
    {
        var (rows, columns) = AreaGrid.Count(area, segmentLength);
        return (long)rows * columns <= Limits.Segments
            ? AreaGrid.Over(area, segmentLength, RsuPosition)
            : throw RefusalCode.TooLarge.Exception(
                $"A dictionary has at most {Limits.Segments} segments, and this area would have {rows} rows of " +
                $"{columns} cells. Ask for a longer segmentLength, or a smaller area.");
    }

    private IReadOnlyList<Position> FitFrame(IReadOnlyList<Position> road)
    {
        if (request is { MaxBroadcastBytes: null, Rules.Decoder: not DecoderKind.Compact })
            return road;

        var bytes = request.MaxBroadcastBytes ?? Limits.DatagramBytes;
        var fitted = RoadSimplifier.Fit(road, bytes, request.Rules.Corridor);
        if (fitted.BroadcastBytes > bytes && request.MaxBroadcastBytes is null)
            return road;
        if (fitted.BroadcastBytes > bytes)
        {
            throw RefusalCode.Infeasible.Exception(
                $"The road does not fit a broadcast of {bytes} bytes: moved by up to {fitted.ShiftMetres:0.##} m, a " +
                $"quarter of the corridor, it still takes {fitted.BroadcastBytes}. Publish an area, which always " +
                $"takes {DictionaryRequest.AreaBroadcastBytes} bytes, widen the corridor, or cut a shorter stretch.");
        }
        if (fitted.Points.Count < road.Count)
        {
            Warnings.Add(
                $"To fit {bytes} bytes, the road keeps {fitted.Points.Count} of its {road.Count} points. That moves " +
                $"its line by up to {Math.Ceiling(fitted.ShiftMetres * 10) / 10} m.");
        }
        return fitted.Points;
    }

    private (int Segments, int Reach) CountSegments(IReadOnlyList<Position> points)
    {
        var metres = Geodesy.Length(points);
        var count = request.Segments ?? SegmentDictionary.CountSegments(points, request.SegmentLength!.Value);
        if (count > Limits.Segments)
        {
            throw RefusalCode.TooLarge.Exception(
                $"A dictionary has at most {Limits.Segments} segments. Ask for fewer or longer ones, " +
                $"or cut a stretch out of the road's {metres:0} m with startMetres and endMetres.");
        }
        return (count, request.ChooseRadioRange() is { } range
            ? Math.Min(RoutingRule.InwardReach(range, metres, count), Limits.Segments)
            : request.Reach ?? 1);
    }

    private void WarnIfFar(Coverage coverage)
    {
        if (coverage.Gap(1, RoutingRule.Rsu) is var gap && gap > coverage.RadioRange)
        {
            Warnings.Add(
                $"The RSU is {(gap < 10_000 ? $"{gap:0} m" : $"{gap / 1000:0} km")} from the road, so its radio may " +
                "hear no vehicle. Check the RSU's position, and that this is its road.");
        }
    }
}
