using RsuProvenance.Soak;
using RsuProvenance.Testing;

namespace RsuProvenance.Cli.Tests.Replicas;

[Collection(nameof(TwoReplicas))]
public sealed class ReplicaTests(TwoReplicas replicas)
{
    private static readonly TimeSpan RevocationDelay = TimeSpan.FromSeconds(2);

    [Fact]
    public async Task Replicas_can_start_at_once_on_an_empty_database()
    {
        await using var database = await TestDatabase.CreateAsync();
        await using Replica first = new(database.ConnectionString), second = new(database.ConnectionString),
            third = new(database.ConnectionString);
        Replica[] all = [first, second, third];

        await Task.WhenAll(all.Select(replica => replica.WaitUntilReadyAsync()));

        Assert.Single(all, replica => replica.Process.Error.Contains("Migrating the database"));
        Assert.Single((await third.Api.GetAsync("/v1/tokens")).Success()["items"]!.AsArray());
    }

    [Fact]
    public async Task An_enrolment_or_a_dictionary_holds_for_the_very_next_packet_at_the_other_replica()
    {
        var site = await replicas.NewSiteAsync();
        for (var round = 0u; round < 5; round++)
        {
            // As a relay, a vehicle that a replica does not know yet would be no refusal, only a wrong outcome.
            await site.EnrolAsync(replicas.First, 100 + round);
            await AssertResolvedAsync(site, site.Relay(round, [1, 100 + round, 2]));

            await site.EnrolAsync(replicas.First, 200 + round);
            await AssertResolvedAsync(site, site.Relay(round, [200 + round]));

            var version = await site.PublishAsync(replicas.First);
            await AssertResolvedAsync(site, site.Relay(round, [3, 4], version));
        }
    }

    [Fact]
    public async Task A_packet_sent_to_both_replicas_at_once_is_stored_once()
    {
        var site = await replicas.NewSiteAsync();

        var pairs = await Task.WhenAll(Enumerable.Range(1, 50).Select(each => site.Relay((uint)each, [1, 2, 3]))
            .Select(packet => Task.WhenAll(
                replicas.First.PostAsync(site.Packets, packet), replicas.Second.PostAsync(site.Packets, packet))));

        Assert.All(pairs, pair =>
        {
            Assert.Equal([200, 201], pair.Select(reply => reply.Status).Order());
            Assert.Equal((string?)pair[0].Body!["id"], (string?)pair[1].Body!["id"]);
        });
        Assert.Equal(50, await replicas.Second.ListAsync($"{site.Route}/receptions").CountAsync());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_revoked_token_and_a_removed_vehicle_stop_working_at_the_other_replica_within_two_seconds(
        bool whileItIsCutOff)
    {
        var site = await replicas.NewSiteAsync();
        var request = new { name = "Radio", role = "ingest", rsu = site.Rsu };
        var token = (await replicas.First.PostAsync("/v1/tokens", request)).Success();
        using var radio = new ServiceApi(replicas.Rig.Replicas[1].Url, (string)token["token"]!);
        Assert.Equal(201, (await radio.PostAsync(site.Packets, site.Relay(1, [5]))).Status);

        replicas.Rig.Links[1].State = whileItIsCutOff ? LinkState.Down : LinkState.Open;
        (await replicas.First.SendAsync(HttpMethod.Delete, $"/v1/tokens/{token["id"]}")).Success();
        (await replicas.First.SendAsync(HttpMethod.Delete, $"{site.Route}/vehicles/5")).Success();
        replicas.Rig.Links[1].State = LinkState.Open;
        await Task.Delay(RevocationDelay);

        var withOldToken = await radio.InsistAsync(HttpMethod.Post, site.Packets, site.Relay(2, [1]));
        var fromOldVehicle = await replicas.Second.InsistAsync(HttpMethod.Post, site.Packets, site.Relay(3, [5]));
        Assert.Equal(("unauthorized", "unknown-vehicle"), (withOldToken.Code, fromOldVehicle.Code));
    }

    private async Task AssertResolvedAsync(Site site, Arrival packet) =>
        Assert.Equal("resolved", (string?)(await replicas.Second.PostAsync(site.Packets, packet)).Success()["outcome"]);
}
