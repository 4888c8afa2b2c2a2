using System.Text;
using System.Text.Json;
using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Roads;

/// <summary>Takes the lines out of GeoJSON, building nothing for the other features and properties.</summary>
internal sealed class GeoJsonRoad
{
    private const int LongestText = 1_000;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        AllowMultipleValues = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = FileLimits.MaxDepth,
    };

    private readonly ReadOnlyMemory<byte> bytes;
    private readonly PartList parts;
    private (int Offset, int Line) counted;
    private bool isGeoJson;

    private GeoJsonRoad(ReadOnlyMemory<byte> bytes, int firstLine, PartList parts) =>
        (this.bytes, counted, this.parts) = (bytes, (0, firstLine), parts);

    public static void Read(FileText text, PartList parts)
    {
        var road = new GeoJsonRoad(ToUtf8(text), firstLine: 1, parts);
        road.Read(firstLine: 1);
        if (parts.Parts.Count > 0)
            return;
        if (ForeignFormat.Of(text) is { } foreign)
            throw foreign;
        if (!road.isGeoJson)
            throw new UnusableFileException("The file is JSON, but not GeoJSON. Export the road as a LineString.");
    }

    /// <summary>Reads the GeoJSON in a table's cell, and says whether it held a line.</summary>
    public static bool ReadCell(string json, int line, PartList parts)
    {
        var last = parts.Parts.LastOrDefault();
        new GeoJsonRoad(Encoding.UTF8.GetBytes(json), line, parts).Read(line);
        return parts.Parts.LastOrDefault() != last;
    }

    private void Read(int firstLine)
    {
        var json = new Utf8JsonReader(bytes.Span, Lenient);
        try
        {
            while (json.Read())
                ReadValue(ref json);
        }
        catch (JsonException error)
        {
            throw new UnusableFileException(
                $"Line {error.LineNumber + firstLine}, column {error.BytePositionInLine + 1}: the JSON is malformed, "
                + $"cut short or nested more than {FileLimits.MaxDepth} deep.");
        }
    }

    private static ReadOnlyMemory<byte> ToUtf8(FileText text)
    {
        // From a power of two, doubling ends at the limit and not past it.
        var bytes = new MemoryStream(64 << 10);
        using var writer = new StreamWriter(bytes, new UTF8Encoding(false), leaveOpen: true);
        var block = new char[16 << 10];
        for (int read; (read = text.Read(block)) > 0; text.StartRecord())
        {
            if (bytes.Length + Encoding.UTF8.GetByteCount(block, 0, read) > FileLimits.MaxGeoJsonBytes)
            {
                throw UnusableFileException.PastLimit(
                    $"The GeoJSON is larger than {FileLimits.MaxGeoJsonBytes >> 20} MiB. "
                    + "Export only the road that you need.");
            }

            // A GeoJSON text sequence puts a record separator before each feature.
            block.AsSpan().Replace('\x1e', ' ');
            writer.Write(block, 0, read);
            writer.Flush();
        }
        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    private void ReadValue(ref Utf8JsonReader json)
    {
        if (json.TokenType == JsonTokenType.StartObject)
        {
            ReadObject(ref json);
        }
        else if (json.TokenType == JsonTokenType.StartArray)
        {
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                ReadValue(ref json);
        }
    }

    private void ReadObject(ref Utf8JsonReader json)
    {
        var firstPart = parts.Parts.Count;
        string? type = null, name = null;
        var paging = default(ServerPaging);
        Utf8JsonReader coordinates = default;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var member = Text(ref json);
            json.Read();
            paging.Note(member, json);
            if (member is "features" or "geometry" or "geometries")
            {
                ReadValue(ref json);
                continue;
            }
            if (member == "type")
                type = Text(ref json);
            else if (member == "coordinates")
                coordinates = json;
            else if (member == "properties")
                name = Member(json, "name") ?? Member(json, "ref");
            else if (member == "crs")
                CheckCrs(json);
            json.Skip();
        }

        parts.Warnings.Note(paging.Warning);
        isGeoJson |= type is "FeatureCollection" or "Feature" or "Point" or "MultiPoint" or "Polygon" or "MultiPolygon";
        if (type is not null || coordinates.TokenType != JsonTokenType.None)
            ReadGeometry(type, ref coordinates, ref json);
        for (var i = firstPart; i < parts.Parts.Count; i++)
            parts.Parts[i].Name ??= name;
    }

    /// <summary>Runs once the whole object is read, because its type may come after its coordinates.</summary>
    private void ReadGeometry(string? type, ref Utf8JsonReader coordinates, ref Utf8JsonReader end)
    {
        switch (type?.Trim().ToLowerInvariant())
        {
            case "linestring" or "multilinestring" when coordinates.TokenType != JsonTokenType.StartArray:
                throw new UnusableFileException($"Line {Line(ref end)}: a line has no array of coordinates.");
            case "linestring":
                ReadLine(ref coordinates);
                break;
            case "multilinestring":
                while (coordinates.Read() && coordinates.TokenType != JsonTokenType.EndArray)
                    ReadLine(ref coordinates);
                break;
            case "polygon" or "multipolygon":
                parts.Warnings.Count("Polygons left out", Line(ref coordinates));
                break;
            case "topology":
                throw new UnusableFileException($"The file is TopoJSON, which is not read. {ForeignFormat.Ogr}");
            case not ("point" or "multipoint") when coordinates.TokenType != JsonTokenType.None:
                throw new UnusableFileException(
                    $"Line {Line(ref coordinates)}: these coordinates have no GeoJSON type, such as LineString.");
        }
    }

    private void ReadLine(ref Utf8JsonReader json)
    {
        parts.Start();
        if (json.TokenType != JsonTokenType.StartArray)
            throw NotAPosition(ref json);
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            var line = Line(ref json);
            if (json.TokenType != JsonTokenType.StartArray
                || Number(ref json) is not { } east || Number(ref json) is not { } north)
                throw NotAPosition(ref json);
            parts.Add(new Position(north, east), line);
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
                json.Skip();
        }
    }

    /// <summary>Coordinates in metres are refused for being out of range; another datum only shifts them.</summary>
    private void CheckCrs(Utf8JsonReader json)
    {
        string[] likeWgs84 = ["CRS84", "4326", "4979", "4258", "4269"];
        if (Find(ref json, "properties") && Member(json, "name") is { } crs
            && !likeWgs84.Any(code => crs.EndsWith(code, StringComparison.OrdinalIgnoreCase)))
        {
            parts.Warnings.Count("Coordinate systems read as if they were WGS 84", () => $"being {Wording.Quote(crs)}");
        }
    }

    private UnusableFileException NotAPosition(ref Utf8JsonReader json) =>
        new($"Line {Line(ref json)}: a point of a line is not an array of numbers, [longitude, latitude].");

    /// <summary>Counts on from the last call, so that the cost stays linear.</summary>
    private int Line(ref Utf8JsonReader json)
    {
        var offset = Math.Max(counted.Offset, (int)json.TokenStartIndex);
        counted = (offset, counted.Line + bytes.Span[counted.Offset..offset].Count((byte)'\n'));
        return counted.Line;
    }

    private static double? Number(ref Utf8JsonReader json) =>
        json.Read() && json.TokenType == JsonTokenType.Number && json.TryGetDouble(out var number)
            ? number
            : Cell.Number(Text(ref json));

    private static string? Member(Utf8JsonReader json, string name) => Find(ref json, name) ? Text(ref json) : null;

    private static bool Find(ref Utf8JsonReader json, string name)
    {
        if (json.TokenType != JsonTokenType.StartObject)
            return false;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (name.Equals(Text(ref json), StringComparison.OrdinalIgnoreCase))
                return json.Read();
            json.Skip();
        }
        return false;
    }

    private static string? Text(ref Utf8JsonReader json)
    {
        if (json.TokenType is not (JsonTokenType.String or JsonTokenType.PropertyName)
            || json.ValueSpan.Length > LongestText)
        {
            return null;
        }
        try
        {
            return json.GetString();
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair, escaped.
            return Encoding.UTF8.GetString(json.ValueSpan);
        }
    }
}
