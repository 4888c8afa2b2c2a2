using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using RsuProvenance.Service.Errors;
using RsuProvenance.Service.Http;
using RsuProvenance.Service.Tests.OpenApi;
using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Http;

public class BadInputTests
{
    private const string Marker = "@value@";

    private static readonly string[] HostileJson =
    [
        "null", "true", "-1", "0", "1.5", "4294967296", "1e308", "1e999", "1e-320", "NaN", "\"\"", "\"NaN\"",
        "\"a\\u0000b\"", "\"\\ud800\"", "[]", "{}",
        "\"0001-01-01T00:00:00Z\"", "\"0002-01-01T00:00:00+14:00\"", "\"9999-12-31T23:59:59.9999999Z\"",
        "\"9999-12-31T23:59:59-14:00\"",
    ];

    private static readonly string[] HostileText =
    [
        "", "-1", "0", "2147483647", "4294967296", "1e999", "NaN", "%00", "%ED%A0%80", "%27%3B--", "AAAAAAAAAAAAAAAA",
        Cursors.Write([long.MaxValue]),
        Cursors.Write([long.MinValue]), Cursors.Write([long.MaxValue, -1]), Cursors.Write([0, 0]),
        "0001-01-01T00:00:00Z", "9999-12-31T23:59:59.9999999Z",
    ];

    [Fact]
    public async Task No_value_of_any_field_or_parameter_of_any_route_gives_a_500()
    {
        await using var service = await TestService.StartAsync();
        var rsu = await TestRsu.SetUpAsync(
            service.Operator, id: 1, vehicles: 12, new { filters = new { m1 = 24, k1 = 3, m2 = 40, k2 = 3 } });
        await rsu.SendBatchAsync(
            [rsu.Relay((7, 2), (4, 1)), rsu.Relay((7, 1)).At(new DateTimeOffset(2, 1, 1, 0, 0, 0, TimeSpan.Zero))]);
        var document = (await service.Operator.GetAsync("/openapi/v1.json")).Expect(200);

        var (faults, tried) = (new List<string>(), 0);
        foreach (var (method, template, operation) in DocumentTests.Operations(document))
        {
            foreach (var (path, body) in HostileRequests(document, template, operation))
            {
                tried++;
                using var answer = await service.Operator.OpenAsync(new HttpMethod(method), path, body);
                var isProblem = answer.Content.Headers.ContentType?.MediaType == "application/problem+json";
                // Kestrel itself refuses a NUL in a path, with no body.
                if ((int)answer.StatusCode >= 500
                    || ((int)answer.StatusCode >= 400 && !isProblem && !path.Split('?')[0].Contains("%00")))
                    faults.Add($"{answer.StatusCode}: {method} {path} {body}");
            }
        }

        Assert.True(faults.Count == 0, string.Join('\n', faults));
        Assert.InRange(tried, 2000, int.MaxValue);
    }

    [Fact]
    public async Task Every_mistake_is_named_at_once()
    {
        var rsu = await (await TestService.SharedAsync()).AddRsuAsync();

        var detail = (await rsu.PublishAsync(new
        {
            road = (object?)null,
            segmentLength = 100,
            coridor = 30,
            maxHops = "15",
            decoder = "Sealed",
            filters = new { m1 = 4, k1 = 5, m2 = 40, k2 = 3 },
        })).ExpectRefusal(400, "invalid-request");

        Assert.All(
            ["exactly one of road, area", "exactly one of segments, segmentLength", "coridor is not known",
                "maxHops must be a whole number from 1 to 255",
                "decoder must be one of subset, exact, sealed", "filters.k1 must be at most m1"],
            mistake => Assert.Contains(mistake, detail));
    }

    [Theory]
    [InlineData("receptions?vehicel=7", "vehicel is not known")]
    [InlineData("receptions?limit=1001", "limit must be a whole number from 1 to 1000")]
    [InlineData("receptions?source=1&source=2", "source is given twice")]
    [InlineData("receptions?since=2026-03-01T08:00:00", "with its zone")]
    [InlineData("receptions?cursor=AAAAAAAAAAAAAAAAAAAAAAAAAAA", "cursor must be")]
    [InlineData("public-key?format=pem", "format is not known")]
    public async Task A_query_string_is_checked_as_a_body_is(string route, string expected)
    {
        var rsu = await (await TestService.SharedAsync()).AddRsuAsync();

        Assert.Contains(expected, (await rsu.GetAsync(route)).ExpectRefusal(400, "invalid-request"));
    }

    [Fact]
    public async Task What_is_not_there_is_a_problem_too()
    {
        var api = (await TestService.SharedAsync()).Operator;

        (await api.GetAsync("/v1/nothing")).ExpectRefusal(404, "not-found");
        (await api.GetAsync("/v1/rsus/4294967295/receptions")).ExpectRefusal(404, "unknown-rsu");
        (await api.GetAsync("/v1/rsus/first")).ExpectRefusal(400, "invalid-request");
        Assert.Contains("GET", (await api.DeleteAsync("/v1/rsus")).ExpectRefusal(405, "method-not-allowed"));
    }

    [Fact]
    public async Task A_name_is_kept_exactly_as_text_unless_it_is_no_text()
    {
        var api = (await TestService.SharedAsync()).Operator;
        const string name = "=1+1 <b>Süd</b> '); DROP TABLE rsus; --\r\n三義 🚗";
        byte[] brokenUtf8 =
            [.. "{\"name\": \""u8, 0xC3, 0x28, .. "\", \"position\": {\"latitude\": 0, \"longitude\": 0}}"u8];

        (await api.PutAsync("/v1/rsus/0", new { name, position = new { latitude = 0, longitude = 0 } })).Expect(201);
        var refusal = await api.PutAsync("/v1/rsus/0", new ByteArrayContent(brokenUtf8));

        Assert.Contains("name must be text", refusal.ExpectRefusal(400, "invalid-request"));
        Assert.Equal(name, (string?)(await api.GetAsync("/v1/rsus/0")).Expect(200)["name"]);
    }

    [Fact]
    public void A_cursor_whose_time_cannot_be_is_refused() =>
        Assert.Throws<RefusalException>(() => new PageQuery { Cursor = Cursors.Write([-5, 1]) }.TimeAndNumber());

    [Fact]
    public void A_cursor_reads_back_and_any_other_text_is_refused()
    {
        Gen.Long.Array[1, 3].Sample(
            key => Cursors.Read(Cursors.Write(key), key.Length).SequenceEqual(key), seed: "0000000000a1", threads: 1);
        var random = new Random(1);
        for (var trial = 0; trial < 2000; trial++)
        {
            var text = Encoding.Latin1.GetString(random.GetItems("AQgw09-_= \n%é"u8, random.Next(13, 20)));
            Assert.Throws<RefusalException>(() => Cursors.Read(text, 1));
        }
    }

    /// <summary>The route's example, with one field or parameter at a time made hostile.</summary>
    private static IEnumerable<(string Path, string? Body)> HostileRequests(
        JsonNode document, string template, JsonNode operation)
    {
        var parameters = operation["parameters"]?.AsArray().ToArray() ?? [];
        string PathWith(JsonNode? changed, string? text)
        {
            var given = parameters.Where(p => p == changed || p!["example"] is not null)
                .Select(p => (Name: $"{p!["name"]}", InPath: $"{p["in"]}" == "path", Value: p == changed
                    ? text
                    : $"{p["example"]}")).ToArray();
            return given.Where(p => p.InPath).Aggregate(template, (path, p) => path.Replace($"{{{p.Name}}}", p.Value)) +
                "?" + string.Join('&', given.Where(p => !p.InPath).Select(p => $"{p.Name}={p.Value}"));
        }

        var json = operation["requestBody"]?["content"]!["application/json"];
        foreach (var (parameter, text) in parameters.SelectMany(
            _ => HostileText, (parameter, text) => (parameter, text)))
            yield return (PathWith(parameter, text), json?["example"]!.ToJsonString());
        if (json is null)
            yield break;

        var reference = (string)(json["schema"]!["items"] ?? json["schema"])!["$ref"]!;
        var fields = document["components"]!["schemas"]![reference.Split('/')[^1]]!["properties"]!.AsObject()
            .Select(field => field.Key);
        foreach (var body in fields.Append("\\ud800").Select(field => Marked(json["example"]!, field)).Append(Marker))
        {
            foreach (var value in HostileJson)
                yield return (PathWith(null, null), body.Replace($"\"{Marker}\"", value).Replace(Marker, value)
                    .Replace(@"\\ud800", @"\ud800"));
        }
    }

    private static string Marked(JsonNode example, string field)
    {
        var body = example.DeepClone();
        (body is JsonArray list ? list[0]! : body)[field] = Marker;
        return body.ToJsonString();
    }
}
