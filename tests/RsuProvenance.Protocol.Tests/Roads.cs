using System.Text.Json;
using System.Text.Json.Nodes;

namespace RsuProvenance.Protocol.Tests;

/// <summary>Roads and dictionaries to test with.</summary>
internal static class Roads
{
    public static DictionaryRules Rules { get; } = new() { Filters = new Filters(24, 3, 40, 3) };

    /// <summary>800 metres eastward along the equator.</summary>
    public static Position[] Straight { get; } = [At(0), At(800)];

    /// <summary>A point so many metres east and north of latitude 0, longitude 0.</summary>
    public static Position At(double east, double north = 0) => new(north / 110_574.276, east / 111_319.491);

    public static SegmentDictionary Cut(
        Position[] road, int segments, Position? rsu = null, ushort version = 1, DictionaryRules? rules = null) =>
        SegmentDictionary.Cut(rsu: 1, version, road, rsu ?? road[0], segments, rules ?? Rules);

    /// <summary>A random walk that starts anywhere, often beside a pole or the 180th meridian.</summary>
    public static SegmentDictionary Wander(Random random)
    {
        var latitude = random.Next(5) == 0 ? 89.99 * (random.Next(2) * 2 - 1) : random.NextDouble() * 170 - 85;
        List<Position> road = [new(latitude, random.Next(3) == 0 ? 179.999 : random.NextDouble() * 360 - 180)];
        for (var points = random.Next(1, 12); points > 0; points--)
            road.Add(Near(road[^1], random.Next(10) == 0 ? 30_000 : random.Next(5, 900), random));
        var rules = Rules with { Corridor = random.Next(4) == 0 ? 700 : 25.5, MaxAge = random.Next(2) == 0 ? 9 : null };
        return Cut([.. road], random.Next(1, 12), road[random.Next(road.Count)], rules: rules);
    }

    /// <summary>A point so many metres away, in a random direction.</summary>
    public static Position Near(Position start, double metres, Random random)
    {
        var far = new Position(random.NextDouble() * 160 - 80, random.NextDouble() * 360 - 180);
        return Geodesy.Between(start, far, metres / Geodesy.Distance(start, far));
    }

    /// <summary>The JSON that the service answers with.</summary>
    public static JsonObject Json(SegmentDictionary dictionary, int decimals = 15)
    {
        var json = JsonSerializer.SerializeToNode(dictionary.Rules, Vectors.Json)!.AsObject();
        (json["rsu"], json["version"]) = (dictionary.Rsu, dictionary.Version);
        (json["lengthMetres"], json["segmentLength"]) = (dictionary.LengthMetres, dictionary.SegmentLength);
        json["segments"] = JsonSerializer.SerializeToNode(
            from segment in dictionary.Segments
            let coordinates = segment.Line.Select(point => new[] { Round(point.Longitude), Round(point.Latitude) })
            let line = new { type = "LineString", coordinates }
            select new { segment.Id, segment.Parent, segment.StartMetres, segment.EndMetres, segment.Bounds, line },
            Vectors.Json);
        return json;

        double Round(double degrees) => decimals < 15 ? Math.Round(degrees, decimals) : degrees;
    }

    public static SegmentDictionary Parse(JsonNode json) =>
        SegmentDictionary.Parse(JsonSerializer.SerializeToUtf8Bytes(json));
}
