using RsuProvenance.Protocol;
using static RsuProvenance.Core.Tests.Files.Samples;

namespace RsuProvenance.Core.Tests.Roads;

public class RoadShapeTests
{
    private static readonly Position[] OtherCarriageway =
        [.. Enumerable.Reverse(Curve[..25]).Select(p => p with { Latitude = Math.Round(p.Latitude + 1e-4, 7) })];

    private static readonly Position[] Loop =
        [.. Enumerable.Range(0, 25)
            .Select(i => At(300 * Math.Cos(i * Math.PI / 12), 300 * Math.Sin(i * Math.PI / 12)))];

    private static readonly Dictionary<string, Position[]> Sound = new()
    {
        ["two points far apart"] = [At(0, 0), At(200_000, 0)],
        ["a long straight after close points"] = [.. Curve, new(52.4, -13.3)],
        ["one hairpin"] = [At(0, 0), At(1000, 0), At(1000, 20), At(0, 20)],
        ["a pointed hairpin"] = [At(0, 0), At(1000, 0), At(0, 20)],
        ["a flight of hairpins"] = [.. Enumerable.Range(0, 12).Select(i => At(i % 2 * 400, i * 15))],
        ["a detour round a block"] = [At(0, 0), At(500, 0), At(500, 400), At(700, 400), At(700, 0), At(1200, 0)],
        ["a closed loop"] = Loop,
        ["there and back"] = [.. Curve, .. Enumerable.Reverse(Curve[..^1])],
    };

    private static readonly Dictionary<string, Position[]> Disordered = new()
    {
        ["two neighbours exchanged"] = [.. Curve[..10], Curve[11], Curve[10], .. Curve[12..]],
        ["a run moved"] = [.. Curve[..5], .. Curve[15..22], .. Curve[5..15], .. Curve[22..]],
        ["the second half first"] = [.. Curve[15..], .. Curve[..15]],
        ["the second half backwards"] = [.. Curve[..15], .. Enumerable.Reverse(Curve[15..])],
        ["a point added at the end"] = [.. Curve[..8], .. Curve[9..], Curve[8]],
        ["a point at 0,0"] = [.. Curve, new(0, 0)],
        ["a shuffled loop"] = [.. Enumerable.Range(0, 24).Select(i => Loop[i * 11 % 24])],
    };

    public static TheoryData<string> SoundNames => [.. Sound.Keys];

    public static TheoryData<string> DisorderedNames => [.. Disordered.Keys];

    [Theory]
    [MemberData(nameof(SoundNames))]
    public void A_sparse_or_winding_road_is_read_as_it_is(string shape) =>
        Assert.Equal(Sound[shape], ReadRoad(Csv(Sound[shape])).Points);

    [Theory]
    [MemberData(nameof(DisorderedNames))]
    public void Points_out_of_order_are_refused_unless_the_user_insists(string shape)
    {
        var file = Csv(Disordered[shape]);

        Assert.Contains("out of order", Refusal(() => ReadRoad(file)));
        Assert.Equal(Disordered[shape], ReadRoad(file, new() { KeepOrder = true }).Points);
    }

    [Fact]
    public void A_column_can_put_the_points_in_order()
    {
        var rows = Enumerable.Range(0, 30).Select(i => i * 7 % 30)
            .Select(i => $"{i},{Curve[i].Latitude},{Curve[i].Longitude}");

        Assert.Equal(Curve, ReadRoad("seq,lat,lon\n" + string.Join('\n', rows), new() { OrderColumn = "seq" }).Points);
    }

    [Fact]
    public void Parts_are_joined_however_they_are_shuffled_reversed_and_doubled()
    {
        var random = new Random(4);
        for (var trial = 0; trial < 100; trial++)
        {
            int[] cuts = [0, .. Enumerable.Range(1, 28).Where(_ => random.Next(4) == 0), 29];
            var parts = cuts.Zip(cuts.Skip(1), (from, to) => Curve[from..(to + 1)])
                .SelectMany(part => Enumerable.Repeat(part, random.Next(1, 3)))
                .Select(part => random.Next(2) == 0 ? part : Enumerable.Reverse(part))
                .ToArray();
            random.Shuffle(parts);

            var points = ReadRoad(GeoJson(parts)).Points;

            Assert.Equal(Curve, points[0] == Curve[0] ? points : points.Reverse());
        }
    }

    [Fact]
    public void What_is_repeated_counts_once()
    {
        Assert.Equal(Curve, ReadRoad(GeoJson(Curve[10..], Curve[..14], Curve[3..6])).Points);
        Assert.Equal(Curve, ReadRoad(Csv(Curve.SelectMany(point => new[] { point, point }))).Points);
        Assert.Equal(Curve, ReadRoad(Csv([.. Curve, .. Curve])).Points);
        Assert.Equal(Loop, ReadRoad(Csv([.. Loop, .. Loop])).Points);
    }

    [Fact]
    public void Parts_of_a_loop_close_it() =>
        Assert.Equal(Loop, ReadRoad(GeoJson(Loop[..9], Loop[16..], Loop[8..17])).Points);

    [Fact]
    public void A_road_across_the_180th_meridian_has_one_length_however_it_is_written()
    {
        Position[] west = [new(0, 179.99), new(0, 180)], east = [new(0, -180), new(0, -179.99)];
        string[] files =
            [GeoJson(east, west), GeoJson([west[0], east[1]]), GeoJson([west[0], new Position(0, 180.01)])];

        Assert.All(files, file => Assert.Equal(2_226.39, ReadRoad(file).LengthMetres, 0.01));
    }

    [Fact]
    public void Two_carriageways_are_listed_and_one_can_be_chosen()
    {
        var file = GeoJson(OtherCarriageway, Curve);

        Assert.Matches(
            @"(?s)2 separate lines.*1: .* 30 points.*2: .* 25 points.*--line \(line", Refusal(() => ReadRoad(file)));
        Assert.Equal(OtherCarriageway, ReadRoad(file, new() { Line = 2 }).Points);
        Assert.Contains("no line 3", Refusal(() => ReadRoad(file, new() { Line = 3 })));
    }

    [Fact]
    public void Two_carriageways_that_meet_at_one_end_are_still_two() =>
        Assert.Contains("2 separate lines", Refusal(() => ReadRoad(GeoJson(Curve, [Curve[^1], .. OtherCarriageway]))));

    [Fact]
    public void A_direction_column_tells_two_carriageways_apart()
    {
        var file = "direction,lat,lon\n" + Rows(Curve, p => $"East,{p.Latitude},{p.Longitude}") + "\n"
            + Rows(OtherCarriageway, p => $"West,{p.Latitude},{p.Longitude}");

        Assert.Contains("\"West\"", Refusal(() => ReadRoad(file)));
    }

    [Fact]
    public void At_a_junction_the_road_goes_straight_on() =>
        Assert.Equal(
            Curve,
            ReadRoad(GeoJson(Curve[..16], [Curve[15], new(52.3, -13.485)], Curve[15..]), new() { Line = 1 }).Points);

    [Fact]
    public void A_gap_is_closed_only_when_asked_and_then_reported()
    {
        var file = GeoJson(Curve[15..], Curve[..15]);

        Assert.Contains("--join-metres", Refusal(() => ReadRoad(file)));
        var road = ReadRoad(file, new() { JoinMetres = 100 });
        Assert.Equal(Curve, road.Points);
        Assert.StartsWith("Gaps between parts bridged: 1", Assert.Single(road.Warnings));
    }

    private static Position At(double east, double north) =>
        new(Math.Round(10 + north / 110_600, 7), Math.Round(20 + east / 109_600, 7));
}
