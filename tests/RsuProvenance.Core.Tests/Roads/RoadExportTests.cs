using static RsuProvenance.Core.Tests.Files.Samples;

namespace RsuProvenance.Core.Tests.Roads;

public class RoadExportTests
{
    [Theory]
    [InlineData("{0}, {1}", ", ")]
    [InlineData("{0},{1}", ",")]
    [InlineData("{0},{1},35", ",")]
    [InlineData("{0}, {1}, 0", ", ")]
    [InlineData("{0},\n{1}", ",")]
    [InlineData("{0} , {1}", " ")]
    [InlineData("{0},{1},0,", "\n")]
    public void KML_points_are_found_however_commas_join_them(string point, string between)
    {
        var text = Rows(Curve, p => string.Format(null, point, p.Longitude, p.Latitude), between);

        Assert.Equal(Curve, ReadRoad(KmlLine(text)).Points);
    }

    [Fact]
    public void Decimal_commas_in_KML_are_not_taken_for_points() =>
        Assert.Contains("a KML point is", Refusal(() => ReadRoad(KmlLine("6,91,46,52 6,92,46,53"))));

    [Fact]
    public void A_KMZ_gives_the_files_that_its_links_reach_and_no_others()
    {
        var road = ReadRoad(Zip(
            ("old.kml", Kml([new(1, 2), new(1, 3)])),
            ("doc.kml", Links("./layers/all%20roads.kml", "https://example.org/old.kml")),
            ("layers/all roads.kml", Links("west.kml", "../east.kml")),
            ("layers/west.kml", Kml(Curve[..10])),
            ("east.kml", Kml(Curve[9..]))));

        Assert.Equal(Curve, road.Points);
        Assert.Contains("Links to other files not followed: 1, on line 1.", road.Warnings);
    }

    [Fact]
    public void Links_in_a_circle_end() => Assert.Contains(
        "only a link", Refusal(() => ReadRoad(Zip(("doc.kml", Links("a.kml")), ("a.kml", Links("doc.kml", "a.kml"))))));

    [Theory]
    [InlineData(""" "properties":{"exceededTransferLimit":true} """, true)]
    [InlineData(""" "numberMatched":2,"numberReturned":1 """, true)]
    [InlineData(""" "totalFeatures":2 """, true)]
    [InlineData(""" "links":[{"rel":"self"},{"href":"a","rel":"next"}] """, true)]
    [InlineData(""" "remark":"runtime error: Query timed out" """, true)]
    [InlineData(""" "exceededTransferLimit":false,"totalFeatures":1,"links":[{"rel":"self"}] """, false)]
    public void A_server_that_sent_only_a_part_is_heard(string members, bool warns)
    {
        var road = ReadRoad($$"""{"features":[{"geometry":{{GeoJson(Curve)}}}],{{members}}}""");

        Assert.Equal(warns, road.Warnings.Any(warning => warning.Contains("cut the data short")));
    }

    [Theory]
    [InlineData("""[{"numberMatched":1,"features":[{"geometry":@}]}]""", false)]
    [InlineData("""{"numberMatched":2,"features":[{"geometry":@},{"type":"Feature"}]}""", false)]
    [InlineData("""{"properties":{"rel":"next","totalFeatures":12},"geometry":@}""", false)]
    [InlineData("""[{"features":[{"geometry":@}],"links":[{"rel":"next"}]}]""", true)]
    [InlineData("""{"numberMatched":2,"features":[{"geometry":@}]} {"numberMatched":0,"features":[]}""", true)]
    public void Each_collection_speaks_only_for_itself(string json, bool warns) => Assert.Equal(
        warns, ReadRoad(json.Replace("@", GeoJson(Curve))).Warnings.Any(each => each.Contains("cut the data short")));

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public void A_table_that_stops_within_a_number_is_suspected(int lost, bool warns)
    {
        var road = ReadRoad("lat,lon\n52.3001,13.5001\n52.3002,13.5102\n52.3003,13.5203\n"[..^lost]);

        Assert.Equal(warns, road.Warnings.Any(warning => warning.Contains("cut short")));
    }

    [Fact]
    public void A_cell_may_hold_a_GeoJSON_point_or_line()
    {
        var points = Rows(Curve, p => $$"""{"type":"Point","coordinates":[{{p.Longitude}},{{p.Latitude}}]}""");

        Assert.Equal(Curve, ReadRoad($".geo\tname\n{points}\n").Points);
        Assert.Equal(Curve, ReadRoad($"id;Geo Shape\n1;{GeoJson(Curve[..9])}\n2;{GeoJson(Curve[8..])}\n").Points);
    }

    [Fact]
    public void A_point_without_a_fix_is_no_part_of_a_road()
    {
        var points = GpxPoints(Curve[..5]) + """<trkpt lat="1" lon="2"><fix>none</fix></trkpt>"""
            + GpxPoints(Curve[5..]);
        var rows = Csv(Curve).Replace("longitude\n", "longitude,valid\n1,2,false\n");

        Assert.Equal(Curve, ReadRoad($"<gpx><trk><trkseg>{points}</trkseg></trk></gpx>").Points);
        Assert.Equal(Curve, ReadRoad(rows).Points);
    }

    private static string KmlLine(string text) =>
        $"<kml><LineString><coordinates>{text}</coordinates></LineString></kml>";

    private static string Links(params string[] links) =>
        $"<kml>{string.Concat(links.Select(to => $"<NetworkLink><Link><href>{to}</href></Link></NetworkLink>"))}</kml>";
}
