using System.Text.Json.Nodes;
using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Packets;

public class DuplicateTests
{
    [Fact]
    public async Task A_packet_sent_again_gets_its_first_reception_whatever_has_changed()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        var packet = rsu.Relay((7, 3), (4, 2));
        var first = (await rsu.SendAsync(packet)).Expect(201);

        var again = (await rsu.SendAsync(packet)).Expect(200);
        (await service.Operator.DeleteAsync($"{rsu.Path}/vehicles/7")).Expect(204);
        var afterRemoval = (await rsu.SendAsync(packet)).Expect(200);
        var fromTheFuture = (await rsu.SendAsync(packet.At(DateTimeOffset.UtcNow.AddYears(1)))).Expect(200);

        Assert.All([again, afterRemoval, fromTheFuture], answer => Assert.True(JsonNode.DeepEquals(first, answer)));
        Assert.Single(await rsu.ListAsync("receptions"));
    }

    [Fact]
    public async Task Another_route_or_another_sender_is_another_reception()
    {
        var rsu = await (await TestService.SharedAsync()).AddRsuAsync();
        var packet = rsu.Relay(sequence: 42, (7, 3), (4, 2));

        var batch = await rsu.SendBatchAsync(
            [packet, rsu.Relay(sequence: 42, (7, 3), (5, 2)), packet with { From = 5 }]);

        Assert.All(batch, entry => Assert.Equal(201, (int)entry!["status"]!));
        Assert.Equal(3, (await rsu.ListAsync("receptions?source=7&sequence=42")).Count);
    }

    [Fact]
    public async Task Within_a_batch_the_first_copy_that_can_be_taken_is_stored()
    {
        var rsu = await (await TestService.SharedAsync()).AddRsuAsync();
        var (a, b, future) = (rsu.Relay((7, 1)), rsu.Relay((8, 1)), DateTimeOffset.UtcNow.AddDays(1));

        var batch = await rsu.SendBatchAsync([a, b.At(future), a.At(future), b, b]);

        Assert.Equal([201, 400, 200, 201, 200], batch.Select(entry => (int)entry!["status"]!));
        Assert.Equal((string?)batch[0]!["id"], (string?)batch[2]!["id"]);
        Assert.Equal((string?)batch[3]!["id"], (string?)batch[4]!["id"]);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(300)]
    public async Task A_batch_that_overlaps_an_earlier_one_stores_only_what_is_new(int size)
    {
        var rsu = await (await TestService.SharedAsync()).AddRsuAsync();
        var packets = Enumerable.Range(0, 2 * size).Select(_ => rsu.Relay((7, 2), (4, 1))).ToArray();
        var first = await rsu.SendBatchAsync(packets.Where((_, index) => index % 2 == 0));

        var second = await rsu.SendBatchAsync(packets);

        var pairs = second.Chunk(2).ToArray();
        Assert.All(pairs, pair => Assert.Equal((200, 201), ((int)pair[0]!["status"]!, (int)pair[1]!["status"]!)));
        Assert.Equal(first.Select(entry => $"{entry!["id"]}"), pairs.Select(pair => $"{pair[0]!["id"]}"));
        var stored = (await rsu.ListAsync("receptions")).ToDictionary(row => $"{row["id"]}", row => $"{row["packet"]}");
        Assert.Equal(packets.Length, stored.Count);
        Assert.Equal(
            packets.Select(sent => Convert.ToBase64String(sent.Packet)),
            second.Select(entry => stored[$"{entry!["id"]}"]));
    }

    [Fact]
    public async Task Copies_that_race_at_two_replicas_are_stored_once()
    {
        var service = await TestService.SharedAsync();
        await using var replica = await service.StartReplicaAsync();
        var rsu = await service.AddRsuAsync();
        var packets = Enumerable.Range(0, 30).Select(_ => rsu.Relay((7, 2), (4, 1))).ToArray();

        var answers = await Task.WhenAll(packets.Select(packet => Task.WhenAll(
            new[] { service, replica, service, replica }.Select(
                at => at.Operator.PostAsync($"{rsu.Path}/packets", packet)))));

        Assert.All(answers, copies =>
        {
            Assert.Equal([200, 200, 200, 201], copies.Select(copy => copy.Status).Order());
            Assert.Single(copies.Select(copy => copy.Text).Distinct());
        });
        Assert.Equal(packets.Length, (await rsu.ListAsync("receptions")).Count);
    }
}
