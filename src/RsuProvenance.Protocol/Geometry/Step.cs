namespace RsuProvenance.Protocol.Geometry;

/// <summary>The shortest way between two points: a bent chord when they are close, and a true geodesic if not.</summary>
internal readonly struct Step
{
    // Up to here, bending the chord over the mean radius is right to a hundredth of a millimetre.
    private const double LongestChord = 10_000;

    private readonly Position _from, _to;
    private readonly EarthPoint _start, _end;
    private readonly Geodesic? _geodesic;

    public Step(Position from, Position to)
    {
        (_from, _to, _start, _end) = (from, to, EarthPoint.From(from), EarthPoint.From(to));
        var chord = Math.Sqrt(_start.SquaredDistance(_end));
        _geodesic = chord > LongestChord ? new Geodesic(from, to) : null;
        Metres = _geodesic?.Metres ?? chord * (1 + chord * chord / (24 * Wgs84.MeanRadius * Wgs84.MeanRadius));
    }

    public double Metres { get; }

    public Position At(double share) => share switch
    {
        <= 0 => _from,
        >= 1 => _to,
        _ when Metres == 0 => _from,
        _ => _geodesic?.At(share) ?? _start.Toward(_end, share).ToPosition(),
    };
}
