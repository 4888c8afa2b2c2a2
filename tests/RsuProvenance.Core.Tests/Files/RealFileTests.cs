using RsuProvenance.Core.Roads;
using RsuProvenance.Core.Traces;
using RsuProvenance.Protocol;
using static RsuProvenance.Core.Tests.Files.Samples;

namespace RsuProvenance.Core.Tests.Files;

/// <summary>The expected lengths are GeographicLib's.</summary>
public class RealFileTests
{
    [SkippableTheory]
    [InlineData("a10/road.geojson", null, 40, 2_767.1, 52.3197741, 13.5815611)]
    [InlineData("roads/swiss-passes.gpx", null, 5_010, 198_893.8, 46.172573, 9.010107)]
    [InlineData("roads/interlagos.geojson", null, 171, 4_289.9, -23.703744, -46.699905)]
    [InlineData("roads/visnjan-gpsbabel.kml", null, 104, 2_736.2, 45.273519, 13.71421)]
    [InlineData("roads/wyoming-i80-eastbound.csv", null, 10_071, 647_823.3, 41.24762871, -111.046712)]
    [InlineData("roads/taiwan-sanyi-overpass.geojson", 1, 50, 8_422.0, 24.4625762, 120.7809236)]
    [InlineData("roads/taiwan-sanyi-overpass.geojson", 2, 52, 8_406.5, 24.3936192, 120.7570047)]
    public void A_real_road_has_its_known_length(
        string file, int? line, int points, double metres, double north, double east)
    {
        var road = Road(file, new() { Line = line });

        Assert.Equal(points, road.Points.Count);
        Assert.Equal(metres, road.LengthMetres, 0.06);
        Assert.Equal(new Position(north, east), road.Points[0]);
    }

    [SkippableTheory]
    [InlineData("roads/taiwan-sanyi-overpass.geojson", "2 separate lines")]
    [InlineData("roads/wyoming-i80-eastbound-unordered.csv", "out of order")]
    [InlineData("roads/wyoming-i80-eastbound-unordered.csv", "from line 116 ")]
    public void A_real_file_that_is_not_one_road_is_refused(string file, string expected)
    {
        var bytes = File.ReadAllBytes(Checkout.RealData(file));

        Assert.Contains(expected, Refusal(() => ReadRoad(bytes)));
    }

    [SkippableFact]
    public void A_stretch_can_start_and_end_on_the_two_legs_of_a_hairpin()
    {
        var stretch = Road("roads/swiss-passes.gpx", new() { StartMetres = 107_263.0, EndMetres = 107_496.2 });

        Assert.InRange(Geodesy.Distance(stretch.Points[0], new(46.572864, 8.394332)), 0, 0.1);
        Assert.InRange(Geodesy.Distance(stretch.Points[^1], new(46.572696, 8.394328)), 0, 0.1);
    }

    [SkippableFact]
    public void A_pass_road_is_in_order_however_few_of_its_points_are_kept()
    {
        var points = Road("roads/swiss-passes.gpx", new()).Points;

        Assert.All([2, 3, 5, 7, 10, 20, 50, 200], keep =>
        {
            var sparse = points.Where((_, i) => i % keep == 0).ToList();
            Assert.Equal(sparse, ReadRoad(GeoJson(sparse)).Points);
        });
    }

    [SkippableTheory]
    [InlineData("traces/visnjan-car.gpx", 0, 104, 2_736.0, 514)]
    [InlineData("traces/garmin-midnight.nmea", 0, 1_500, 45_821.7, 3_852)]
    [InlineData("traces/bt451-cold-start.nmea", 0, 13, 1_971.6, 3_122)]
    [InlineData("traces/texas-i35-10hz.csv", 0, 7_060, 20_104.6, 716.9)]
    [InlineData("traces/ode-bsm-two-vehicles.ndjson", 0, 93, 10.2, 12.8)]
    [InlineData("traces/ode-bsm-two-vehicles.ndjson", 1, 129, 17.3, 12.8)]
    public void A_real_trace_has_its_known_fixes(string file, int index, int fixes, double metres, double seconds)
    {
        var vehicle = Trace.Open(Checkout.RealData(file), new()).Summarise().Vehicles[index];

        Assert.Equal(fixes, vehicle.Fixes);
        Assert.Equal(metres, vehicle.LengthMetres, 0.06);
        Assert.Equal(seconds, vehicle.Seconds, 0.001);
    }

    [SkippableFact]
    public void The_simulated_motorway_has_all_its_vehicles()
    {
        var summary = Trace.Open(Checkout.RealData("a10/traffic.fcd.xml.gz"), new()).Summarise();

        Assert.Equal(
            (1_087, 83_032, false), (summary.Vehicles.Count, summary.Vehicles.Sum(each => each.Fixes), summary.Dated));
        Assert.Empty(summary.Warnings);
    }

    [SkippableFact]
    public void Cartesian_SUMO_output_is_refused_with_the_option_to_use()
    {
        var path = Checkout.RealData("traces/sumo-fcd-cartesian.xml");

        Assert.Contains("--fcd-output.geo", Refusal(() => Trace.Open(path, new())));
    }

    private static Road Road(string file, RoadOptions options) =>
        ReadRoad(File.ReadAllBytes(Checkout.RealData(file)), options);
}
