using RsuProvenance.Core.Traces;
using RsuProvenance.Protocol;
using static RsuProvenance.Core.Tests.Files.Samples;

namespace RsuProvenance.Core.Tests.Traces;

public class TraceFormatTests
{
    private const string Bsm = """
        {"metadata":{"recordGeneratedAt":"2024-03-15T12:00:00.5Z[UTC]"},"payload":{"data":{"coreData":{"id":"0A1B",
        "position":{"latitude":40.5,"longitude":-105.25}}}}}
        """;

    private const string NewerBsm = """
        {"metadata":{"odeReceivedAt":"2024-03-15T11:59:59.9Z"},"payload":{"data":{"value":{"BasicSafetyMessage":
        {"coreData":{"id":"0A1B","secMark":500,"lat":405000000,"long":-1052500000}}}}}}
        """;

    private static readonly DateTimeOffset Noon = new(2024, 3, 15, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public void Each_GPX_track_is_a_vehicle_and_only_its_points_are_fixes()
    {
        const string Point = """<trkpt lat="1" lon="2"><name>x</name><time>2024-03-15T12:00:00Z</time></trkpt>""";
        var trace = ReadTrace($"""
            <gpx><metadata><time>2020-01-01T00:00:00Z</time></metadata><wpt lat="5" lon="5"/>
            <trk><name>van</name><trkseg>{Point}<trkpt lat="1" lon="2"/></trkseg></trk>
            <trk><trkseg>{Point}</trkseg></trk></gpx>
            """);

        Assert.Equal([new Fix("van", Noon, new(1, 2)), new Fix("vehicle 2", Noon, new(1, 2))], trace.Fixes());
        Assert.Equal(["Fixes without a readable time skipped: 1, on line 2."], trace.Summarise().Warnings);
    }

    [Theory]
    [InlineData("90061.50")]
    [InlineData("25:01:01.50")]
    [InlineData("1:01:01:01.50")]
    public void SUMO_gives_vehicles_and_not_persons_at_its_own_times(string time)
    {
        var trace = ReadTrace(Gzip($"""
            <fcd-export><timestep time="{time}"><vehicle id="a" x="13.6" y="52.3"/>
            <person id="p" x="13.6" y="52.3"/></timestep></fcd-export>
            """));

        Assert.Equal(
            [new Fix("a", DateTimeOffset.UnixEpoch.AddSeconds(90_061.5), new Position(52.3, 13.6))], trace.Fixes());
    }

    [Theory]
    [InlineData("", 3420.9, 3424.2)]
    [InlineData("", 5.1, 6.9)]
    [InlineData("""<!-- <configuration><fcd-output value="f.xml"/></configuration> -->""", 5.1, 5.1)]
    public void Cartesian_SUMO_output_is_refused_even_where_its_metres_could_be_degrees(
        string header, double from, double to) =>
        Assert.Contains("--fcd-output.geo", Refusal(() => ReadTrace($"""
            {header}<fcd-export><timestep time="0"><vehicle id="a" x="{from}" y="-1.6"/></timestep>
            <timestep time="1"><vehicle id="a" x="{to}" y="-1.6"/></timestep></fcd-export>
            """)));

    [Theory]
    [InlineData(Bsm)]
    [InlineData(NewerBsm)]
    [InlineData($"[\n{Bsm}\n]")]
    public void Both_ODE_schemas_give_the_senders_fix(string file) =>
        Assert.Equal([new Fix("0A1B", Noon.AddSeconds(0.5), new(40.5, -105.25))], ReadTrace(file).Fixes());

    [Fact]
    public void A_damaged_JSON_line_costs_only_itself()
    {
        var line = Bsm.ReplaceLineEndings("");

        var summary = ReadTrace($"{line}\n{line[..50]}\n{line.Replace("0A1B", "0C2D")}\n").Summarise();

        Assert.Equal(2, summary.Vehicles.Count);
        Assert.Equal(["Records of malformed JSON skipped: 1, on line 2."], summary.Warnings);
    }

    [Fact]
    public void A_file_in_time_order_is_replayed_without_reading_ahead()
    {
        var steps = Enumerable.Range(0, 20_000)
            .Select(i => $"""<timestep time="{i}"><vehicle id="a" x="1" y="2"/></timestep>""");
        var file = Utf8($"<fcd-export>{string.Concat(steps)}</fcd-export>");
        MemoryStream? stream = null;
        using var fixes = Trace.Open(() => stream = new MemoryStream(file), new()).FixesInTimeOrder().GetEnumerator();

        Assert.True(fixes.MoveNext());
        Assert.InRange(stream!.Position, 1, file.Length / 5);
    }

    [Fact]
    public void A_road_given_as_a_trace_is_told_so() =>
        Assert.Contains("suits a road", Refusal(() => ReadTrace(GeoJson(Curve))));
}
