using System.Text;
using System.Text.Json.Nodes;
using static RsuProvenance.Protocol.Tests.Roads;

namespace RsuProvenance.Protocol.Tests.Dictionaries;

public class JsonTests
{
    [Fact]
    public void The_JSON_and_broadcast_forms_give_the_very_segments_that_were_cut() =>
        Assert.All(Enumerable.Range(0, 150), seed =>
        {
            var cut = Wander(new Random(seed));

            foreach (var read in new[] { Parse(Json(cut)), BroadcastBody.Read(BroadcastBody.Write(cut))! })
            {
                Assert.Equal(Json(cut).ToJsonString(), Json(read).ToJsonString());
                Assert.Equal(BroadcastBody.Write(cut), BroadcastBody.Write(read));
            }
        });

    [Fact]
    public void Rounded_points_unknown_fields_and_a_byte_order_mark_are_taken()
    {
        var json = Json(Cut(Straight, 7, At(300)), decimals: 7);
        json["warnings"] = new JsonArray("none");

        var read = SegmentDictionary.Parse(Encoding.UTF8.GetBytes($"\uFEFF{json}"));

        Assert.Equal((7, 1), (read.Segments.Count, read.FindSegment(At(300))));
    }

    [Fact]
    public void A_claimed_segment_length_is_not_believed()
    {
        var json = Json(Cut(Straight, 80));
        (json["segmentLength"], json["lengthMetres"]) = (500, 40_000);

        Assert.Equal(10, Parse(json).SegmentLength, tolerance: 0.01);
    }

    [Fact]
    public void One_short_segment_cannot_hide_among_long_ones()
    {
        var json = Json(Cut(Straight, 2));
        json["segments"]![0]!["line"]!["coordinates"]![1]![0] = At(10).Longitude;
        json["segments"]![1]!["line"]!["coordinates"]![0]![0] = At(10).Longitude;

        Assert.Contains("equal parts", Assert.Throws<FormatException>(() => Parse(json)).Message);
    }

    [Theory]
    [InlineData("\"rsu\":1", "\"rsu\":-1", "\"rsu\"")]
    [InlineData("\"version\":1", "\"version\":\"1\"", "\"version\"")]
    [InlineData("\"k1\":3", "\"k1\":30", "filters")]
    [InlineData("\"exact\"", "\"guess\"", "\"decoder\"")]
    [InlineData("\"corridor\":25", "\"corridor\":1e999", "corridor")]
    [InlineData("\"parent\":1", "\"parent\":3", "Segment 2")]
    [InlineData("[[0,0]", "[[0,95]", "[longitude, latitude]")]
    public void A_bad_field_is_named(string good, string bad, string named)
    {
        var json = Encoding.UTF8.GetBytes(Json(Cut(Straight, 3)).ToJsonString().Replace(good, bad));

        Assert.Contains(named, Assert.Throws<FormatException>(() => SegmentDictionary.Parse(json)).Message);
    }

    [Fact]
    public void Damaged_JSON_is_read_or_refused_as_a_bad_format()
    {
        var random = new Random(1);
        var good = Encoding.UTF8.GetBytes(Json(Cut([At(0), At(300, 50), At(800)], 3, At(400))).ToJsonString());
        for (var i = 0; i < 3000; i++)
        {
            var at = random.Next(good.Length - 20);
            var patch = i % 2 == 0 ? "0189-e.,\"[]{}"u8[random.Next(13)] : (byte)random.Next(256);
            byte[] damaged = [.. good[..at], patch, .. good[(at + random.Next(i % 3 == 0 ? 20 : 2))..]];

            Assert.True(Record.Exception(() => SegmentDictionary.Parse(damaged)) is null or FormatException);
        }
    }
}
