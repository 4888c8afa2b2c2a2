using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;
using RsuProvenance.Cli.Hosting;

namespace RsuProvenance.Cli.Tests.Replicas;

[Collection(nameof(TwoReplicas))]
public sealed class NginxTests(TwoReplicas replicas)
{
    private const int Megabyte = 1024 * 1024;

    private Uri First => replicas.Rig.Replicas[0].Url;

    private Uri Second => replicas.Rig.Replicas[1].Url;

    private static Uri Nobody => new($"http://127.0.0.1:{FreePort.Pick()}");

    [SkippableFact]
    public async Task Packets_are_stored_once_over_tls_and_senders_do_not_notice_a_replica_being_killed()
    {
        var site = await replicas.NewSiteAsync();
        await using var nginx = await Nginx.StartAsync(First, Second);

        for (var sequence = 0u; sequence < 20; sequence++)
        {
            if (sequence == 10)
                await replicas.Rig.Replicas[0].RestartAsync("KILL");
            var packet = site.Relay(sequence, [1, 2, 3]);
            Assert.Equal(201, (await nginx.Api.PostAsync(site.Packets, packet)).Status);
            Assert.Equal(200, (await nginx.Api.PostAsync(site.Packets, packet)).Status);
        }

        Assert.Equal(20, await nginx.Api.ListAsync($"{site.Route}/receptions").CountAsync());
    }

    [SkippableFact]
    public async Task The_feed_passes_on_each_reception_as_it_is_stored_at_either_replica()
    {
        var site = await replicas.NewSiteAsync();
        await using var nginx = await Nginx.StartAsync(First, Second);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        await using var feed = await nginx.Api.FollowAsync($"{site.Route}/receptions/feed?after={site.Rsu}-0");
        await using var receptions = SseParser.Create(feed).EnumerateAsync(patience.Token)
            .Where(item => item.EventType == "reception").GetAsyncEnumerator(patience.Token);

        for (var sequence = 0u; sequence < 4; sequence++)
        {
            var replica = sequence % 2 == 0 ? replicas.First : replicas.Second;
            var stored = (await replica.PostAsync(site.Packets, site.Relay(sequence, [1, 2]))).Success();

            Assert.True(await receptions.MoveNextAsync());
            Assert.Equal((string?)stored["id"], (string?)JsonNode.Parse(receptions.Current.Data)!["id"]);
        }
    }

    [SkippableFact]
    public async Task A_road_file_of_32_MB_gets_through_and_a_larger_one_is_refused_in_the_usual_form()
    {
        var site = await replicas.NewSiteAsync();
        await using var nginx = await Nginx.StartAsync(First, Second);
        var route = $"{site.Route}/dictionaries?segments=4&maxHops=4";

        var largest = await nginx.Api.PostAsync(route, PaddedRoad(32 * Megabyte));
        var larger = await nginx.Api.PostAsync(route, PaddedRoad((32 * Megabyte) + 1));

        Assert.Equal(2, (int)largest.Success()["version"]!);
        Assert.Equal((413, "too-large"), (larger.Status, larger.Code));
    }

    [SkippableFact]
    public async Task With_no_replica_to_answer_senders_are_told_to_try_again()
    {
        await using var nginx = await Nginx.StartAsync(Nobody, Nobody);

        var reply = await nginx.Api.PostAsync("/v1/rsus/1/packets", new { });

        Assert.Equal((503, "overloaded", true), (reply.Status, reply.Code, reply.HasRetryAfter));
    }

    private static ByteArrayContent PaddedRoad(int bytes)
    {
        var file = new byte[bytes];
        Array.Fill(file, (byte)' ');
        """{"type": "LineString", "coordinates": [[13.5, 52.3], [13.54, 52.3]]}"""u8.CopyTo(file);
        return new ByteArrayContent(file) { Headers = { ContentType = new("application/geo+json") } };
    }
}
