using System.Text.RegularExpressions;
using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Roads;

/// <summary>Takes the lines out of KML, and out of the files that it links to within its own KMZ.</summary>
internal static partial class KmlRoad
{
    public static void Read(XmlCursor xml, Archive? archive, PartList parts)
    {
        var linksAway = ReadFile(xml, archive, parts);
        foreach (var text in archive?.Linked() ?? [])
        {
            using var linked = new XmlCursor(text);
            linksAway |= ReadFile(linked, archive, parts);
        }
        if (linksAway && parts.Parts.Count == 0)
        {
            throw new UnusableFileException(
                "The file holds no line, only a link (NetworkLink) to a map elsewhere, and nothing is fetched. "
                + "Export the map again with its data in the file.");
        }
    }

    /// <returns>Whether the file has a link that was not followed.</returns>
    private static bool ReadFile(XmlCursor xml, Archive? archive, PartList parts)
    {
        string? name = null;
        var (follows, linksAway, linkDepth) = (false, false, -1);
        while (xml.Next())
        {
            var line = xml.Line;
            linkDepth = xml.Name == "NetworkLink" ? xml.Depth : xml.Depth > linkDepth ? linkDepth : -1;
            switch (xml.Parent, xml.Name)
            {
                case (_, "Placemark"):
                    (name, follows) = (null, false);
                    break;
                case ("Placemark", "name"):
                    name = xml.ReadText();
                    break;
                case ("LineString", "coordinates"):
                    parts.Start(name);
                    ReadCoordinates(xml.ReadText(), line, parts);
                    break;
                case (_, "Track"):
                    parts.Start(name, follows);
                    follows = true;
                    break;

                // A track has an empty coord where it has a time but no fix.
                case ("Track", "coord") when parts.Parts.Count > 0:
                    var values = xml.ReadText().Split((char[]?)null, 3, StringSplitOptions.RemoveEmptyEntries);
                    if (values.Length > 0)
                        parts.Add(values.ElementAtOrDefault(1), values[0], line);
                    break;
                case (_, "Polygon"):
                    parts.Warnings.Count("Polygons left out", line);
                    break;
                case ("Link" or "Url", "href") when linkDepth >= 0 && archive?.Follow(xml.ReadText()) != true:
                    parts.Warnings.Count("Links to other files not followed", line);
                    linksAway = true;
                    break;
            }
        }
        return linksAway;
    }

    private static void ReadCoordinates(string text, int line, PartList parts)
    {
        var counted = 0;
        foreach (var match in JoinedByCommas().EnumerateMatches(text))
        {
            line += text.AsSpan(counted..match.Index).Count('\n');
            counted = match.Index;
            if (text.AsSpan(match.Index, match.Length).Count(',') > 3 * FileLimits.MaxRoadPoints)
                throw PartList.TooManyPoints();
            var values = text.Substring(match.Index, match.Length).Split(',');
            foreach (var point in values.Chunk(values.Length <= 3 ? 3 : ValuesPerPoint(values, line)))
                parts.Add(point.ElementAtOrDefault(1), point[0], line);
        }
    }

    /// <summary>Where commas also join the points, only the right grouping keeps each near the one before.</summary>
    private static int ValuesPerPoint(string[] values, int line)
    {
        var numbers = Array.ConvertAll(values, value => Cell.Number(value));
        return Array.FindAll([2, 3], Fits) is [var only]
            ? only
            : throw new UnusableFileException(
                $"Line {line}: a KML point is longitude,latitude or longitude,latitude,height, and a space parts it "
                + "from the next.");

        bool Fits(int size) => numbers.Length % size == 0 && Enumerable.Range(size, numbers.Length - size)
            .All(i => i % size == 2 || numbers[i] - numbers[i - size] is > -1 and < 1);
    }

    // The standard allows no space beside a comma, but Google Earth does.
    [GeneratedRegex(@"[^\s,]+(?>\s*,\s*[^\s,]+)*")]
    private static partial Regex JoinedByCommas();
}
