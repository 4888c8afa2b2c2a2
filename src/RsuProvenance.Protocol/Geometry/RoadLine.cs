namespace RsuProvenance.Protocol.Geometry;

/// <summary>A measured road whose points lie on the broadcast form's grid, so every form of it cuts alike.</summary>
internal sealed class RoadLine
{
    public const double UnitsPerDegree = 1e7;

    private readonly Position[] _points;
    private readonly double[] _metres;

    /// <exception cref="ArgumentException">The points make no usable road.</exception>
    public RoadLine(IReadOnlyList<Position> points)
    {
        _points = Snap(points);
        _metres = new double[_points.Length];
        for (var i = 1; i < _points.Length; i++)
        {
            _metres[i] = _metres[i - 1] + Geodesy.Distance(_points[i - 1], _points[i]);
            if (_metres[i] > SegmentDictionary.MaxLengthMetres)
                throw new ArgumentException($"A road may be {SegmentDictionary.MaxLengthMetres / 1000} km at most.");
        }
        if (_points.Length < 2 || Metres < 0.001)
            throw new ArgumentException("A road needs at least two different points.");
    }

    public ReadOnlySpan<Position> Points => _points;

    public double Metres => _metres[^1];

    public bool IsLoop => _points[0] == _points[^1];

    public static long ToUnits(double degrees) => (long)Math.Round(degrees * UnitsPerDegree);

    public static Position Snap(Position point) =>
        new(ToUnits(point.Latitude) / UnitsPerDegree, ToUnits(point.Longitude) / UnitsPerDegree);

    /// <summary>The lines of equal parts, in the road's order. Each starts where the one before ends.</summary>
    public IEnumerable<Position[]> Cut(int parts)
    {
        var next = 1;
        var step = new Step(_points[0], _points[1]);
        List<Position> line = [_points[0]];
        for (var part = 1; part <= parts; part++)
        {
            var end = part == parts ? Metres : Metres * part / parts;
            for (; _metres[next] < end; next++)
            {
                if (line[^1] != _points[next])
                    line.Add(_points[next]);
                step = new Step(_points[next], _points[next + 1]);
            }
            var cut = end == _metres[next] ? _points[next] : step.At((end - _metres[next - 1]) / step.Metres);
            yield return [.. line, cut];
            line = [cut];
        }
    }

    public IEnumerable<Piece> Pieces()
    {
        var start = EarthPoint.From(_points[0]);
        for (var i = 1; i < _points.Length; i++)
        {
            var step = new Step(_points[i - 1], _points[i]);
            var count = Math.Ceiling(step.Metres / Piece.Longest);
            for (var j = 0; j < count; j++)
            {
                var end = EarthPoint.From(step.At((j + 1) / count));
                yield return new Piece(start, end, _metres[i - 1] + step.Metres * j / count, step.Metres / count);
                start = end;
            }
        }
    }

    /// <summary>How far along the road its nearest point to a position is, at any distance. Reads the whole road.</summary>
    public double MetresNearest(Position position)
    {
        var point = EarthPoint.From(position);
        return Pieces().Select(piece => piece.Nearest(point)).MinBy(nearest => nearest.SquaredDistance).Metres;
    }

    private static Position[] Snap(IReadOnlyList<Position> points)
    {
        if (points.Count > SegmentDictionary.MaxPoints)
            throw new ArgumentException($"A road may have {SegmentDictionary.MaxPoints} points, not {points.Count}.");
        var snapped = new List<Position>(points.Count);
        for (var i = 0; i < points.Count; i++)
        {
            if (!points[i].IsValid)
                throw new ArgumentException($"Point {i + 1} of the road is beyond latitude 90 or longitude 180.");
            var point = Snap(points[i]);
            if (i == 0 || point != snapped[^1])
                snapped.Add(point);
        }
        return [.. snapped];
    }
}
