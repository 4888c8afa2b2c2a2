using CsCheck;
using RsuProvenance.Core.Files;
using RsuProvenance.Core.Rosters;
using static RsuProvenance.Core.Tests.Files.Samples;

namespace RsuProvenance.Core.Tests.Files;

public class BadInputTests
{
    private const string Key = "a1b2c3d4e5f60718293a4b5c6d7e8f90";

    private static readonly byte[][] Seeds =
    [
        .. new[]
        {
            Csv(Curve[..6]), GeoJson(Curve[..3], Curve[2..5]), Kml(Curve[..4]),
            """
            {"crs":{"properties":{"name":"a"}},"features":[{"properties":{"name":"b"},
            "geometry":{"type":"LineString","coordinates":[[1,2],[1,3]]}}]}
            """,
            """
            <gpx><rte><name>r</name></rte><trk><name>a</name>
            <trkseg><trkpt lat="1" lon="2"><time>2024-03-01T10:00:00Z</time></trkpt></trkseg></trk></gpx>
            """,
            "<kml><gx:Track><gx:coord>1 2 0</gx:coord><gx:coord>1 3 0</gx:coord></gx:Track></kml>",
            "WKT,name\n\"MULTILINESTRING ((1 2,1 3),(1 3,1 4))\",a\n\"POINT (1 2)\",b\n",
            "id;date;time;lat;lon\na;13/02/2024;11:59:59 PM;1°2'3\"N;2,5\na;14/02/2024;00:00:01+01:00;1,1;2,5\n",
            "t,lat,lon\n45366.5,1,2\n45366.5001,1,2\n",
            """<fcd-export><timestep time="0:10:00"><vehicle id="a" x="1" y="2"/></timestep></fcd-export>""",
            """
            {"metadata":{"odeReceivedAt":"2024-03-01T10:00:00Z"},
            "payload":{"data":{"coreData":{"id":"a","secMark":1,"lat":10,"long":20}}}}
            """,
            "$GPGGA,235959,4807.038,N,01131.000,E,1,08\n$GPRMC,000000,A,4807.038,N,01131.000,E,0,0,230394,,\n",
            $"id,key,expiresAt,minSegmentLength\n1,{Key},31 Jan 2030 08:00,250\n2,{Key},2030-01-31,\"1,250.5\"\n",
        }.Select(Utf8),
        Gzip(Csv(Curve[..4])),
        Zip(("doc.kml", Kml(Curve[..3]))),
    ];

    private static readonly Gen<byte[]> Insertion = Gen.OneOf(
        Gen.Byte.Array[0, 3],
        Gen.OneOf(
            ",", ";", "\"", "\n", "[", "]", "{", "}", "<", ">", "/", "-", ":", ".", " ", "0",
            "9999", "1e308", "NaN", "null",
            "\\ud800", "&#0;", "&a;", "$", "*", "٣", "9999-12-31T23:59:60-14:00", "0001-01-01", "24:00", "180")
                .Select(Utf8));

    private static readonly Gen<byte[]> Damaged = Gen.Select(
        Gen.OneOf(Seeds), Gen.Select(Gen.Int[0, 9999], Gen.Int[0, 4], Insertion).Array[1, 4], (seed, edits) =>
            edits.Aggregate(seed, (file, edit) =>
            {
                var at = edit.Item1 % (file.Length + 1);
                return [.. file[..at], .. edit.Item3, .. file.Skip(at + edit.Item2)];
            }));

    [Fact]
    public void Any_bytes_give_a_sound_road_or_a_refusal() => ForAnyBytes(file =>
    {
        var road = ReadRoad(file);
        Assert.True(road.Points.Count >= 2 && road.Points.All(point => point.IsValid));
        Assert.True(double.IsFinite(road.LengthMetres));
    });

    [Fact]
    public void Any_bytes_give_a_sound_trace_or_a_refusal() => ForAnyBytes(file =>
    {
        var trace = ReadTrace(file);
        var fixes = trace.FixesInTimeOrder().ToList();
        Assert.All(fixes, fix => Assert.True(fix.Position.IsValid));
        Assert.Equal(fixes.OrderBy(fix => fix.Time), fixes);
        Assert.Equal(fixes.Count, trace.Summarise().Vehicles.Sum(vehicle => vehicle.Fixes));
    });

    [Fact]
    public void Any_bytes_give_a_sound_roster_or_a_refusal_that_shows_no_key() => ForAnyBytes(
        file => Assert.All(
            RosterReader.Read(new MemoryStream(file), new()),
            entry => Assert.Equal(16, (entry.Key ?? entry.LinkKey)!.Length)),
        message => Assert.All(Key.Chunk(8), digits => Assert.DoesNotContain(new string(digits), message)));

    [Fact]
    public void Entities_are_never_resolved()
    {
        var secret = Path.GetTempFileName();
        File.WriteAllText(secret, "1,2 1,3");
        string[] declarations = [$"""<!ENTITY e SYSTEM "{new Uri(secret)}">""", """<!ENTITY e "1,2 1,3">"""];

        var messages = declarations.Select(declaration => Refusal(() => ReadRoad(
            $"<!DOCTYPE kml [{declaration}]><kml><LineString><coordinates>&e;</coordinates></LineString></kml>")))
                .ToList();

        File.Delete(secret);
        Assert.All(messages, message => Assert.Contains("never resolved", message));
    }

    [Fact]
    public void A_doctype_is_passed_over_without_opening_its_DTD() =>
        Assert.Equal(Curve, ReadRoad("""<!DOCTYPE kml SYSTEM "absent.dtd">""" + Kml(Curve)).Points);

    [Theory]
    [InlineData("{\"a\":[", " ", 35, "32 MiB")]
    [InlineData("<kml>", "<!--.-->", 130, "128 MiB")]
    [InlineData("<kml a=\"", "a", 20, "characters")]
    [InlineData("<kml>", "<a>", 1, "64 deep")]
    [InlineData("lat,lon\n\"", "a", 20, "characters")]
    [InlineData("lat,lon\n", "\n", 2, "rows")]
    [InlineData("lat,lon\n", ",", 1, "cells")]
    [InlineData("{\"type\":\"LineString\",\"coordinates\":[", "[1,2],", 4, "points", "[1,2]]}")]
    public void Past_a_limit_a_road_is_refused_as_too_large(
        string start, string unit, int mebibytes, string limit, string end = "")
    {
        var mebibyte = string.Concat(Enumerable.Repeat(unit, (1 << 20) / unit.Length));
        byte[] file = [.. Gzip(start, mebibyte, mebibytes), .. Gzip(end)];

        var refusal = Assert.Throws<UnusableFileException>(() => ReadRoad(file));

        Assert.True(refusal.TooLarge, refusal.Message);
        Assert.Contains(limit, refusal.Message);
    }

    [Fact]
    public void A_road_of_a_hundred_thousand_points_is_within_the_limits() => Assert.Equal(
        100_000,
        ReadRoad(Kml(Enumerable.Range(0, 100_000).Select(i => new Protocol.Position(45.123456, i * 1e-4))))
            .Points.Count);

    /// <summary>Draws from one fixed seed, so that every run tries the same files.</summary>
    private static void ForAnyBytes(Action<byte[]> read, Action<string>? checkRefusal = null)
    {
        var random = new PCG(1, 7);
        var files = Gen.Frequency((9, Damaged), (1, Gen.Byte.Array[0, 200]));
        var accepted = 0;
        for (var i = 0; i < 2_000; i++)
        {
            var file = files.Generate(random, null, out _);
            var error = Record.Exception(() => read(file));
            Assert.True(error is null or UnusableFileException, $"{Convert.ToBase64String(file)}\n{error}");
            if (error is null)
                accepted++;
            else
                checkRefusal?.Invoke(error.Message);
        }
        Assert.True(accepted > 0, "No file got past the first check.");
    }
}
