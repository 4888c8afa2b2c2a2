using RsuProvenance.Cli.Inputs;
using RsuProvenance.Core.Roads;
using RsuProvenance.Core.Rosters;
using RsuProvenance.Core.Traces;
using Spectre.Console;

namespace RsuProvenance.Cli.Inspect;

internal static class InspectCommand
{
    private const int MaxVehiclesShown = 20;

    public static Command Create() => new("inspect", "Show what rsu reads in a road, a trace, a roster or a packet.")
    {
        Road(), Trace(), Roster(), InspectPacketCommand.Create(),
    };

    private static Verb Road()
    {
        var verb = new Verb(
            "road", "Show the road in a file: its points, length and ends.",
            "rsu inspect road road.geojson",
            "rsu inspect road both-carriageways.kml --line 2",
            "rsu inspect road motorway.csv --start-metres 12000 --end-metres 15000 --json");
        var file = verb.Operand("file", "GeoJSON, GPX, KML, KMZ or CSV, plain or gzipped.");
        var (json, options) = (verb.Json(), verb.RoadFlags());
        return verb.Runs(() =>
        {
            var (points, metres, warnings) = RoadReader.Read(InputFile.Open(file()), options());
            if (json.Value)
                Output.Json(new { Points = points.Count, LengthMetres = Math.Round(metres, 1), warnings });
            else
                Show(warnings, $"Points  {points.Count:N0}", $"Length  {metres:N1} m",
                    $"Start   {Place(points[0])}", $"End     {Place(points[^1])}");
        });
    }

    private static Verb Roster()
    {
        var verb = new Verb(
            "roster", "Check a roster file and count its vehicles. No key is shown.",
            "rsu inspect roster roster.csv", "rsu inspect roster roster.csv --json");
        var file = verb.Operand("file", "CSV with the columns id and key or linkKey.");
        var (json, options) = (verb.Json(), verb.RosterFlags());
        return verb.Runs(() =>
        {
            List<string> warnings = [];
            var all = RosterReader.Read(InputFile.Open(file()), options(), warnings);
            var (expiry, floor) = (all.Min(each => each.ExpiresAt), all.Max(each => each.MinSegmentLength));
            if (json.Value)
                Output.Json(new { Vehicles = all.Count, warnings });
            else
                Show(warnings,
                    $"Vehicles       {all.Count:N0}",
                    $"Ids            {all.Min(each => each.Id)} to {all.Max(each => each.Id)}",
                    $"Link keys      {all.Count(each => each.LinkKey is not null):N0}",
                    expiry is null ? null : $"First expiry   {expiry.Value.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC",
                    floor is null ? null : $"Privacy floor  up to {floor:#,0.###} m");
        });
    }

    private static Verb Trace()
    {
        var verb = new Verb(
            "trace", "Show the vehicles in a trace, and what was skipped.",
            "rsu inspect trace drive.nmea",
            "rsu inspect trace traffic.fcd.xml.gz --json",
            "rsu inspect trace fleet.csv --vehicle-column plate --date-order dmy --time-zone Europe/Berlin");
        var file = verb.Operand("file", "NMEA, GPX, CSV, SUMO floating car data or ODE JSON lines, plain or gzipped.");
        var (json, options) = (verb.Json(), verb.TraceFlags());
        return verb.Runs(() =>
        {
            var summary = Core.Traces.Trace.Open(InputFile.Existing(file()), options()).Summarise();
            if (json.Value)
                Output.Json(new { Vehicles = summary.Vehicles.Select(Rounded), summary.Warnings });
            else
                Show(summary);
        });
    }

    private static void Show(IEnumerable<string> warnings, params string?[] lines)
    {
        Output.Warn(warnings);
        foreach (var line in lines.OfType<string>())
            Output.Print(line);
    }

    private static void Show(TraceSummary summary)
    {
        Show(summary.Warnings,
            $"Vehicles  {summary.Vehicles.Count:N0}",
            $"Fixes     {summary.Vehicles.Sum(vehicle => vehicle.Fixes):N0}",
            $"From      {When(summary.First)}",
            $"To        {When(summary.Last)}");
        var table = new Table().Border(TableBorder.Simple).AddColumn("Vehicle");
        foreach (var title in (string[])["Fixes", "Length (m)", "Time (s)"])
            table.AddColumn(new TableColumn(title).RightAligned());
        foreach (var (id, fixes, metres, seconds) in summary.Vehicles.Take(MaxVehiclesShown))
            table.AddRow(Output.Plain(id), $"{fixes:N0}", $"{metres:N1}", $"{seconds:N1}");
        Output.Results.Write(table);
        if (summary.Vehicles.Count > MaxVehiclesShown)
            Output.Print($"and {summary.Vehicles.Count - MaxVehiclesShown:N0} more, which --json lists.");

        string When(DateTimeOffset time) => summary.Dated
            ? $"{time.UtcDateTime:yyyy-MM-dd HH:mm:ss.FFF} UTC"
            : $"{(time - DateTimeOffset.UnixEpoch).TotalSeconds:#,0.###} s, with no date";
    }

    private static VehicleSummary Rounded(VehicleSummary vehicle) =>
        vehicle with { LengthMetres = Math.Round(vehicle.LengthMetres, 1), Seconds = Math.Round(vehicle.Seconds, 3) };

    private static string Place(Position position) =>
        $"{Math.Abs(position.Latitude):F7} {(position.Latitude < 0 ? 'S' : 'N')}, "
        + $"{Math.Abs(position.Longitude):F7} {(position.Longitude < 0 ? 'W' : 'E')}";
}
