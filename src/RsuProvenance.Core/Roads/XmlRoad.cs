using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Roads;

/// <summary>Takes the lines out of GPX 1.0 and 1.1, and hands KML on.</summary>
internal static class XmlRoad
{
    public static void Read(FileText text, PartList parts)
    {
        using var xml = new XmlCursor(text);
        if (xml.Root == "gpx")
            ReadGpx(xml, parts);
        else if (xml.Root is "kml" or "Document" or "Folder" or "Placemark")
            KmlRoad.Read(xml, text.Archive, parts);
        else
            throw ForeignFormat.Of(text) ?? new($"The file is {Name(xml.Root)}. A road is GeoJSON, GPX, KML or CSV.");

        static string Name(string root) =>
            root == "fcd-export" ? "a SUMO trace, not a road" : $"XML with the root {Wording.Quote(root)}";
    }

    private static void ReadGpx(XmlCursor xml, PartList parts)
    {
        var routes = new HashSet<Part>();
        string? name = null;
        var (follows, pointsBefore) = (false, 0);
        while (xml.Next())
        {
            switch (xml.Parent, xml.Name)
            {
                case ("gpx", "trk"):
                    (name, follows) = (null, false);
                    break;
                case ("trk", "name"):
                    name = xml.ReadText();
                    break;
                case ("trk", "trkseg"):
                    parts.Start(name, follows);
                    follows = true;
                    break;
                case ("gpx", "rte"):
                    parts.Start();
                    break;
                case ("rte", "name") when parts.Parts.Count > 0:
                    parts.Parts[^1].Name = xml.ReadText();
                    break;

                // Garmin keeps the road between two points of a route in an extension.
                case ("trkseg", "trkpt") or ("rte", "rtept") or ("RoutePointExtension", "rpt")
                    when parts.Parts.Count > 0:
                    pointsBefore = parts.Parts[^1].Vertices.Count;
                    parts.Add(xml["lat"], xml["lon"], xml.Line);
                    if (xml.Name == "rtept")
                        routes.Add(parts.Parts[^1]);
                    break;
                case ("trkpt", "fix") when xml.ReadText().Trim() == "none" && parts.Parts is [.., var part]:
                    if (part.Vertices.Count > pointsBefore)
                        part.Vertices.RemoveAt(pointsBefore);
                    parts.Warnings.Count("Points marked as having no fix skipped", xml.Line);
                    break;
            }
        }

        if (routes.Count > 0 && parts.Parts.Exists(part => part.Vertices.Count > 1 && !routes.Contains(part)))
        {
            parts.Parts.RemoveAll(routes.Contains);
            parts.Warnings.Note("The file has both tracks and routes. The routes were left out.");
        }
    }
}
