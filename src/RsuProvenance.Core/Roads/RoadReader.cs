using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Roads;

/// <summary>Reads a road from GeoJSON, GPX, KML or CSV, plain, gzipped or zipped, recognised by content.</summary>
public static class RoadReader
{
    private const int MaxLinesListed = 10;
    private const double MaxJoinMetres = 10_000;

    /// <summary>Reads the one road in a file. The stream is closed.</summary>
    /// <param name="near">A place by the road, such as its RSU, which shows up swapped coordinates.</param>
    /// <exception cref="UnusableFileException">The file and the options do not give exactly one sound road.</exception>
    public static Road Read(Stream file, RoadOptions options, Position? near = null)
    {
        if (options.JoinMetres is not (null or (>= 0 and <= MaxJoinMetres)))
        {
            throw new UnusableFileException(
                $"{Wording.Option(nameof(options.JoinMetres))} must be from 0 to {MaxJoinMetres}.");
        }

        var found = ReadParts(file, options);
        var parts = DoubledParts.Remove(found.Parts, found.Warnings);
        var line = Choose(Joiner.Join(parts, options.JoinMetres, found.Warnings), options.Line).Vertices;
        CheckAxes(line, options, near, found.Warnings);
        if (!options.KeepOrder)
            PointOrder.Check(line, found.Warnings);
        var points = line.ConvertAll(vertex => vertex.Position);
        if ((options.StartMetres ?? options.EndMetres) is not null)
            points = Stretch(new MeasuredLine(points), options.StartMetres ?? 0, options.EndMetres);
        return new Road(points, Geodesy.Length(points), found.Warnings.Messages);
    }

    private static PartList ReadParts(Stream file, RoadOptions options)
    {
        using var text = FileText.Open(file, options.Charset, FileLimits.MaxUnpackedBytes);
        var parts = new PartList(options.SwapCoordinates);
        var syntax = text.Syntax;
        var column = options.LatitudeColumn ?? options.LongitudeColumn ?? options.OrderColumn;
        if (syntax != Syntax.Table && column is not null)
            parts.Warnings.Note("The file is not a table, so the options that name columns had no effect.");

        if (syntax == Syntax.Json)
            GeoJsonRoad.Read(text, parts);
        else if (syntax == Syntax.Xml)
            XmlRoad.Read(text, parts);
        else if (syntax == Syntax.Table)
            TableRoad.Read(text, options, parts);
        else
            throw new UnusableFileException("The file is an NMEA trace. A road is GeoJSON, GPX, KML or CSV.");
        return parts;
    }

    private static Part Choose(List<Part> joined, int? choice)
    {
        if (joined.Count == 0)
        {
            throw new UnusableFileException(
                "The file holds no line of two or more distinct points. "
                + "Markers, waypoints and polygons are not a road.");
        }
        if (joined is [var only] && choice is null or 1)
            return only;

        var lines = joined.Select(line => (Part: line, Metres: line.Length()))
            .OrderByDescending(line => line.Metres).ToList();
        if (choice >= 1 && choice <= lines.Count)
            return lines[choice.Value - 1].Part;

        var list = lines.Take(MaxLinesListed).Select((line, i) =>
            $"  {i + 1}: {Wording.Metres(line.Metres)}, {Wording.Count(line.Part.Vertices.Count, "point")}, "
            + $"from {Wording.Place(line.Part.Vertices[0].Position)} "
            + $"to {Wording.Place(line.Part.Vertices[^1].Position)}"
            + (string.IsNullOrWhiteSpace(line.Part.Name) ? "" : $", {Wording.Quote(line.Part.Name.Trim())}"));
        throw new UnusableFileException(
            (choice is null ? "" : $"There is no line {choice}. ")
            + $"The file holds {Wording.Count(lines.Count, "line", "separate lines")}:\n{string.Join('\n', list)}\n"
            + (lines.Count > MaxLinesListed ? $"  and {lines.Count - MaxLinesListed:N0} shorter\n" : "")
            + $"Choose one by its number with {Wording.Option(nameof(RoadOptions.Line))}, "
            + $"or close gaps in one road with {Wording.Option(nameof(RoadOptions.JoinMetres))}.");
    }

    private static List<Position> Stretch(MeasuredLine road, double start, double? end)
    {
        // Lets a length that was shown rounded be given back as the end.
        const double Rounding = 0.5;
        var last = Math.Min(end ?? road.Metres, road.Metres);
        return start >= 0 && last - start > Rounding && !(end > road.Metres + Rounding)
            ? road.Stretch(start, last)
            : throw new UnusableFileException(
                $"The road is {Wording.Metres(road.Metres)} long, so it has no stretch from {Wording.Metres(start)} to "
                + $"{Wording.Metres(end ?? last)}. {Wording.Option(nameof(RoadOptions.StartMetres))} must be "
                + $"less than {Wording.Option(nameof(RoadOptions.EndMetres))}, and both must lie on the road.");
    }

    private static void CheckAxes(List<Vertex> line, RoadOptions options, Position? rsu, FileWarnings warnings)
    {
        if (!line.TrueForAll(vertex => PartList.Swap(vertex.Position).IsValid))
            return;
        if (rsu is not { IsValid: true } near)
        {
            if (line.TrueForAll(vertex => vertex.Position.Latitude is > 72 or < -56))
                warnings.Note("The road lies in the polar regions. Check that latitude and longitude are not swapped.");
            return;
        }

        var asWritten = Step.Nearest(line.ConvertAll(vertex => vertex.Position), near);
        var swapped = Step.Nearest(line.ConvertAll(vertex => PartList.Swap(vertex.Position)), near);
        if (asWritten > 5_000 && swapped < asWritten / 10)
        {
            throw new UnusableFileException(
                $"Latitude and longitude look swapped: the road is about {asWritten / 1000:N0} km from the RSU at "
                + $"{Wording.Place(near)}, but {swapped / 1000:N1} km with the two exchanged. "
                + PartList.SwapAdvice(options.SwapCoordinates) + " If the road is right, correct the RSU's position.");
        }
    }
}
