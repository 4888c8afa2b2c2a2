using System.Text.Json.Nodes;
using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Receptions;

public class ListingTests
{
    private static readonly DateTimeOffset Noon = new(2026, 3, 1, 12, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task Every_filter_pages_through_just_what_a_plain_scan_finds()
    {
        var rsu = await (await TestService.SharedAsync()).AddRsuAsync(vehicles: 12);
        var random = new Random(5);
        for (var batch = 0; batch < 3; batch++)
        {
            await rsu.SendBatchAsync(Enumerable.Range(0, 80).Select(_ => RandomPacket(rsu, random)).ToArray());
            await rsu.ListAsync("locations");
        }

        var all = await rsu.ListAsync("receptions?limit=1000");
        (string Query, Func<JsonNode, bool> Matches)[] filters =
        [
            ("", _ => true),
            ("source=3", r => (int)r["source"]! == 3),
            ("sequence=17", r => (int)r["sequence"]! == 17),
            ("vehicle=5", r => OnPath(r, "vehicle", 5)),
            ("segment=4", r => OnPath(r, "segment", 4)),
            ("vehicle=5&segment=3&outcome=resolved", r =>
                OnPath(r, "vehicle", 5) && OnPath(r, "segment", 3) && $"{r["outcome"]}" == "resolved"),
            ("outcome=irregular&vehicle=2", r => OnPath(r, "vehicle", 2) && $"{r["outcome"]}" == "irregular"),
            ("since=2026-03-01T13:05:30+01:00&until=2026-03-01T12:20:00Z", r => Seconds(r) is >= 330 and < 1200),
            ("vehicle=5&since=2026-03-01T12:05:30Z&until=2026-03-01T12:20:30Z", r =>
                OnPath(r, "vehicle", 5) && Seconds(r) is >= 330 and < 1230),
        ];

        Assert.Equal(240, all.Count);
        Assert.Equal(all.Select(Seconds).OrderDescending(), all.Select(Seconds));
        foreach (var (query, matches) in filters)
        {
            Assert.Contains(all, reception => matches(reception));
            Assert.Equal(
                all.Where(matches).Select(Id), (await rsu.ListAsync($"receptions?limit=7&{query}")).Select(Id));
        }
    }

    [Fact]
    public async Task A_late_or_irregular_packet_never_moves_a_vehicle()
    {
        var rsu = await (await TestService.SharedAsync()).AddRsuAsync();
        await rsu.SendBatchAsync([rsu.Relay((7, 3), (4, 2)).At(Noon), rsu.Relay((7, 2)).At(Noon.AddSeconds(-1))]);
        await rsu.ListAsync("locations");

        await rsu.SendBatchAsync(
            [rsu.Relay((7, 1), (5, 1)).At(Noon.AddSeconds(-5)), rsu.Relay((4, 8)).At(Noon.AddSeconds(5))]);

        Assert.Equal(
            ["4 in 2 at 2026-03-01T12:00:00Z", "5 in 1 at 2026-03-01T11:59:55Z", "7 in 3 at 2026-03-01T12:00:00Z"],
            (await rsu.ListAsync("locations?limit=2"))
                .Select(at => $"{at["vehicle"]} in {at["segment"]} at {at["seenAt"]}"));
    }

    [Fact]
    public async Task A_backfill_scattered_over_days_is_summed_up_in_steps_and_whole()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        (uint, int)[] path = [.. Enumerable.Range(1, 8).Select(vehicle => ((uint)vehicle, 9 - vehicle))];
        await rsu.SendBatchAsync(
            Enumerable.Range(0, 2500).Select(minute => rsu.Relay(path).At(Noon.AddMinutes(minute))));

        Assert.Equal(8, (await rsu.ListAsync("locations")).Count);
        Assert.Equal(8 * 2500, await Sql.ScalarAsync<long>(
            service.Database.ConnectionString, $"SELECT sum(receptions) FROM sightings WHERE rsu = {rsu.Id}"));
    }

    [Fact]
    public async Task An_operator_can_ask_in_SQL_who_carried_a_packet()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        await rsu.SendAsync(rsu.Relay((7, 3), (4, 2), (9, 2)));

        var hops = await Sql.ReadAsync(
            service.Database.ConnectionString,
            $"SELECT vehicle, segment FROM hops WHERE rsu = {rsu.Id} AND outcome = 'resolved' ORDER BY place",
            row => (row.GetInt64(0), row.GetInt32(1)));

        Assert.Equal([(7, 3), (4, 2), (9, 2)], hops);
    }

    [Fact]
    public async Task A_reception_is_found_only_under_its_own_RSU()
    {
        var service = await TestService.SharedAsync();
        var (rsu, other) = (await service.AddRsuAsync(), await service.AddRsuAsync());
        await other.SendAsync(other.Relay((7, 1)));

        var id = Id((await rsu.SendAsync(rsu.Relay((7, 1)))).Expect(201));

        (await other.GetAsync($"receptions/{id}")).ExpectRefusal(404, "not-found");
    }

    /// <summary>
    /// Times repeat and come out of order, and one packet in five starts from a segment of its own choosing.
    /// </summary>
    private static Sent RandomPacket(TestRsu rsu, Random random)
    {
        var vehicles = Enumerable.Range(1, 12).OrderBy(_ => random.Next()).Take(random.Next(1, 5)).ToArray();
        var path = vehicles.Select((vehicle, hop) => ((uint)vehicle, vehicles.Length - hop)).ToArray();
        if (random.Next(5) == 0)
            path[0].Item2 = 8;
        return rsu.Relay(path).At(Noon.AddSeconds(15 * random.Next(120)));
    }

    private static string Id(JsonNode reception) => $"{reception["id"]}";

    private static double Seconds(JsonNode reception) => ((DateTimeOffset)reception["receivedAt"]! - Noon).TotalSeconds;

    private static bool OnPath(JsonNode reception, string part, int value) =>
        reception["path"]?.AsArray().Any(hop => (int)hop![part]! == value) is true;
}
