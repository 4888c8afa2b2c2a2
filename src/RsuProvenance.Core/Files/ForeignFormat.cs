using System.Text.RegularExpressions;

namespace RsuProvenance.Core.Files;

/// <summary>Names the formats that are not read, and says how to convert each.</summary>
internal static class ForeignFormat
{
    public const string Ogr = "Convert it with GDAL: ogr2ogr -f GeoJSON -t_srs EPSG:4326 road.geojson FILE";

    private const string Osm = "Export the road as GeoJSON, as overpass-turbo and osmium export do.";
    private const string ToCsv = "Export it as CSV with the columns time, latitude and longitude.";
    private const string Json = @"\A\s*[\[{].*";
    private const string Xml = @"\A\s*(<[?!][^>]*>\s*)*<(\w+:)?";

    /// <summary>A signature is matched against the start of the text, where a byte outside UTF-8 is U+FFFD.</summary>
    private static readonly (string Signature, string Name, string Advice)[] Known =
    [
        (@"\APAR1[\x00-\x1f]", "Parquet",
            "Convert it to CSV, as with duckdb -c \"COPY (FROM 'FILE') TO 'trace.csv'\". "
            + "SUMO writes XML if the name given to --fcd-output ends in .xml."),

        (@"\ASQLite format 3\x00", "a GeoPackage or another SQLite database", Ogr),
        (@"\A\x00\x00'\n", "a shapefile", Ogr),

        (@"\A\x00.{4,5}OSMHeader", "OpenStreetMap PBF", Osm),
        (@"\A[\x0c\x0e].{4,7}\.FIT", "Garmin FIT", Babel("garmin_fit")),
        (@"\uFFFDb[\x01\x02].{2}\x00", "u-blox UBX binary data",
            "Set the receiver to log NMEA, or convert it with gpsd: gpsdecode -n < FILE > trace.nmea"),

        (@"\A\uFFFD+\x11.{1,3}\x1a", "a workbook or an office document", "Save it as CSV."),
        (@"\A(BZh[1-9]1AY|\uFFFD7zXZ|7z\uFFFD|\(\uFFFD/\uFFFD|Rar!\x1a)", "packed with bzip2, xz, 7-Zip, zstd or RAR",
            "Unpack it. Only gzip and zip are read."),
        (@"\A(([^\x00]\x00){8}|(\x00[^\x00]){8})", "UTF-16 without a byte order mark", "Save it as UTF-8."),
        (@"\n# ?Fix,Provider,", "an Android GnssLogger log",
            "Its Fix rows are CSV: grep -iE '^(# Fix,Provider|Fix,GPS)' FILE | sed 's/^# //' > trace.csv"),
        (@"\A\s*(SRID=\d+;)?(MULTI)?LINESTRING\b", "bare WKT",
            "Put it in quotes, under a first line that says WKT, which makes it CSV."),
        (@"\A```\w*\s*[\[{<]", "Markdown", "Remove the lines that start with ```."),
        (Json + @"(""esriGeometry|""paths""\s*:\s*\[\s*\[)", "Esri JSON", $"Ask the server for f=geojson. Or: {Ogr}"),
        (Json + @"""(osm3s|elements)""\s*:", "raw OpenStreetMap data (Overpass JSON)", Osm),
        (Json + @"""(routes|legs)""\s*:\s*\[", "a route planner's answer", "Export the route as GeoJSON or GPX."),
        (Json + @"""(latitudeE7|semanticSegments|timelineObjects)""", "a Google location history", ToCsv),
        (Json + @"""class""\s*:\s*""(TPV|VERSION)""", "gpsd's JSON", "Record NMEA instead, with gpspipe -r."),
        (Xml + @"osm\b", "raw OpenStreetMap data", Osm),
        (Xml + "TrainingCenterDatabase", "Garmin TCX", Babel("gtrnctr")),
        (Xml + "FeatureCollection", "GML", Ogr),
        (Xml + @"(?i:html)\b", "a web page", "Download the data itself, not the page that shows it."),
    ];

    /// <summary>The refusal of a text that starts as one of the known formats does; null for any other.</summary>
    public static UnusableFileException? Of(FileText text)
    {
        const RegexOptions Options = RegexOptions.Singleline | RegexOptions.ExplicitCapture;
        var start = text.Head[..Math.Min(text.Head.Length, 8 << 10)];
        return Array.Find(Known, format => Regex.IsMatch(start, format.Signature, Options)) is (_, { } name, var advice)
            ? new($"The file is {name}, which is not read. {advice}")
            : null;
    }

    public static string Babel(string format) =>
        $"Convert it with GPSBabel: gpsbabel -i {format} -f FILE -o gpx -F track.gpx";
}
