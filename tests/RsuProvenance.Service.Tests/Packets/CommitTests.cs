using System.Text.Json;
using Microsoft.EntityFrameworkCore;
using RsuProvenance.Core.Decoding;
using RsuProvenance.Protocol;
using RsuProvenance.Service.Packets;
using RsuProvenance.Service.Receptions;
using RsuProvenance.Service.Storage;
using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Packets;

public class CommitTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Each_row_of_a_mixed_group_is_stored_as_it_was_decoded(bool inOneStatement)
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        Hop[] one = [new(5, 1)], two = [new(7, 3), new(4, 1)], three = [new(1, 3), new(2, 2), new(3, 1)];
        PendingRow Row(uint sequence, Hop[] path, Decoded? decoded = null, long? revision = null)
        {
            var sent = rsu.Relay(sequence, Array.ConvertAll(path, hop => (hop.Vehicle, hop.Segment)));
            var request = new PacketRequest { From = sent.From, Packet = Convert.ToBase64String(sent.Packet) };
            var arrival = Arrival.Read(request, Clock.Now);
            arrival.Decoded = decoded ?? new Decoded(Outcome.Resolved, path, [], 1, [], null, 0);
            return new PendingRow(arrival, revision);
        }

        PendingRow[] rows =
        [
            Row(1, three, new Decoded(Outcome.Ambiguous, null, [three, three], 2, [], null, 0)),
            Row(2, three),
            Row(3, three, revision: long.MaxValue),
            Row(2, three),
            Row(4, two, new Decoded(Outcome.Irregular, two, [], 1, [new(7, 4)], null, 0)),
            Row(5, two, new Decoded(Outcome.Unrecoverable, null, [], 0, [], one, 0)),
            Row(6, one),
        ];
        var database = service.Part<Database>();
        using var connection = database.OpenForCommit();
        _ = inOneStatement ? SmallCommit.Run(connection, rsu.Id, rows) : ReceptionCommit.Run(connection, rsu.Id, rows);

        await using var db = database.Open();
        var stored = await db.Between(rsu.Id, 0, await db.LastNumberAsync(rsu.Id, default))
            .OrderBy(reception => reception.Number).ToListAsync();
        Assert.Equal([1u, 2u, 4u, 5u, 6u], stored.Select(reception => reception.Sequence));
        Assert.Equal(rows.Select(row => row.Arrival.Reception).OfType<Reception>().Select(Spell), stored.Select(Spell));
    }

    private static string Spell(Reception reception) => JsonSerializer.Serialize(ReceptionResponse.Of(reception));
}
