using RsuProvenance.Protocol;

namespace RsuProvenance.Benchmarks.Decoding;

/// <summary>
/// Fixes from one end of a winding road to the other. Like a motorway's, its points are about 65 m apart.
/// </summary>
internal sealed class Drive
{
    public const int Fixes = 20_000;

    private const double PointMetres = 65, SegmentMetres = 350;

    private readonly SegmentDictionary dictionary;
    private readonly Position[] fixes;

    public Drive(double metres)
    {
        Position[] road = [.. Enumerable.Range(0, (int)(metres / PointMetres) + 2).Select(i => At(i * PointMetres))];
        var rules = new DictionaryRules { Filters = new Filters(62, 3, 154, 7) };
        dictionary = SegmentDictionary.Cut(rsu: 1, version: 1, road, road[0], (int)(metres / SegmentMetres), rules);
        fixes = [.. Enumerable.Range(0, Fixes).Select(i => At(metres * i / Fixes))];
    }

    public int FindSegments()
    {
        var sum = 0;
        foreach (var fix in fixes)
            sum += dictionary.FindSegment(fix) ?? throw new InvalidOperationException("A fix left the road.");
        return sum;
    }

    private static Position At(double metres) => new(41.2 + 0.002 * Math.Sin(metres / 900), -111 + metres / 83_800);
}
