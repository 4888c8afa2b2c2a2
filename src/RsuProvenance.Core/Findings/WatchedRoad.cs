using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Findings;

/// <summary>What the detectors need of a dictionary.</summary>
/// <param name="Bounds">Those of segments 1, 2, 3 and so on.</param>
/// <param name="ExpectedError">The share of honest packets that it may leave ambiguous or undecided.</param>
public sealed record WatchedRoad(
    int Version, SegmentTree Tree, int Reach, IReadOnlyList<Bounds> Bounds, double ExpectedError)
{
    private const double ShortestDegree = 110_574;

    /// <summary>
    /// The least that any two points of two segments are apart, in metres. It is a straight line, because a vehicle
    /// may cut a bend by another road.
    /// </summary>
    internal double Gap(int first, int second)
    {
        var (a, b) = (Bounds[first - 1], Bounds[second - 1]);
        var north = Math.Max(0, Math.Max(a.South - b.North, b.South - a.North));
        var apart = Math.Abs(Math.IEEERemainder(a.West + Width(a) / 2 - b.West - Width(b) / 2, 360));
        var east = Math.Max(0, apart - (Width(a) + Width(b)) / 2);
        var latitude = Math.Max(Math.Max(a.North, b.North), -Math.Min(a.South, b.South));
        return ShortestDegree * double.Hypot(north, east * Math.Cos(double.DegreesToRadians(latitude)));
    }

    private static double Width(Bounds box) => box.East - box.West + (box.West > box.East ? 360 : 0);
}
