namespace RsuProvenance.Core.Roads;

/// <summary>A line whose places are named by the metres along it.</summary>
internal sealed class MeasuredLine
{
    private const double SamePointMetres = 0.001;

    private readonly IReadOnlyList<Position> points;
    private readonly double[] along;

    public MeasuredLine(IReadOnlyList<Position> points)
    {
        (this.points, along) = (points, new double[points.Count]);
        for (var i = 1; i < points.Count; i++)
            along[i] = along[i - 1] + Geodesy.Distance(points[i - 1], points[i]);
    }

    public double Metres => along[^1];

    /// <summary>The two points that a place lies between, and how far from the first it is, from 0 to 1.</summary>
    public (Position From, Position To, double Share) StepAt(double metres)
    {
        var found = Array.BinarySearch(along, metres);
        var i = Math.Clamp(found >= 0 ? found : ~found - 1, 0, points.Count - 2);
        return (points[i], points[i + 1], metres > along[i] ? (metres - along[i]) / (along[i + 1] - along[i]) : 0);
    }

    public Position At(double metres)
    {
        var (from, to, share) = StepAt(metres);
        return Geodesy.Between(from, to, share);
    }

    public List<Position> Stretch(double start, double end) =>
    [
        At(start), .. points.Where((_, i) => along[i] > start + SamePointMetres && along[i] < end - SamePointMetres),
        At(end),
    ];
}
