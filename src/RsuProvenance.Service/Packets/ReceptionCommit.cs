using Npgsql;
using NpgsqlTypes;
using RsuProvenance.Core.Decoding;
using RsuProvenance.Service.Receptions;
using RsuProvenance.Service.Requests;
using RsuProvenance.Service.Storage;

namespace RsuProvenance.Service.Packets;

/// <summary>A decoded packet, with the revision of the network that it must still be at to be stored.</summary>
internal readonly record struct PendingRow(Arrival Arrival, long? Revision);

/// <summary>The one transaction that stores an RSU's packets: number them, claim them, and copy the winners.</summary>
internal static class ReceptionCommit
{
    /// <summary>Gives each stored arrival its reception, once the commit has succeeded.</summary>
    /// <returns>The revision of the RSU's network.</returns>
    public static async Task<long> RunAsync(NpgsqlConnection connection, uint rsu, PendingRow[] rows)
    {
        await using var transaction = await connection.BeginTransactionAsync();
        var storedAt = Clock.Now;
        var (first, revision) = await TakeNumbersAsync(connection, rsu, rows.Length);

        var arrivals = rows.Where(row => (row.Revision ?? revision) == revision).Select(row => row.Arrival).ToArray();
        var won = await ClaimAsync(
            connection, rsu, first, storedAt, Array.ConvertAll(arrivals, arrival => arrival.Digest!.Value));
        if (won.Count == 0)
            return revision;

        var receptions = won.ConvertAll(number => Describe(rsu, number, storedAt, arrivals[number - first]));
        await CopyAsync(connection, receptions);
        await AdvanceClocksAsync(connection, rsu, receptions.Max(reception => reception.ReceivedAt), storedAt);
        await transaction.CommitAsync();

        foreach (var reception in receptions)
            arrivals[reception.Number - first].Reception = reception;
        return revision;
    }

    public static async Task CopyAsync(NpgsqlConnection connection, IEnumerable<Reception> receptions)
    {
        await using var copy = await connection.BeginBinaryImportAsync("""
            COPY receptions (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary, hops,
                candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path)
            FROM STDIN (FORMAT BINARY)
            """);
        foreach (var row in receptions)
        {
            await copy.StartRowAsync();
            await copy.WriteAsync((long)row.Rsu, NpgsqlDbType.Bigint);
            await copy.WriteAsync(row.Number, NpgsqlDbType.Bigint);
            await copy.WriteAsync(row.StoredAt, NpgsqlDbType.TimestampTz);
            await copy.WriteAsync(row.ReceivedAt, NpgsqlDbType.TimestampTz);
            await copy.WriteAsync((long)row.Source, NpgsqlDbType.Bigint);
            await copy.WriteAsync((long)row.Sequence, NpgsqlDbType.Bigint);
            await copy.WriteAsync((long)row.FromVehicle, NpgsqlDbType.Bigint);
            await copy.WriteAsync(row.Dictionary, NpgsqlDbType.Integer);
            await copy.WriteAsync(row.Hops, NpgsqlDbType.Integer);
            await copy.WriteAsync(row.CandidateCount, NpgsqlDbType.Integer);
            await copy.WriteAsync(Words<Outcome>.Of(row.Outcome), NpgsqlDbType.Text);
            await copy.WriteAsync(row.Vehicles, NpgsqlDbType.Array | NpgsqlDbType.Bigint);
            await copy.WriteAsync(row.Segments, NpgsqlDbType.Array | NpgsqlDbType.Integer);
            await copy.WriteAsync(row.Packet, NpgsqlDbType.Bytea);
            await copy.WriteAsync(row.Candidates, NpgsqlDbType.Jsonb);
            await copy.WriteAsync(row.Violations, NpgsqlDbType.Jsonb);
            await copy.WriteAsync(row.PartialPath, NpgsqlDbType.Jsonb);
        }

        await copy.CompleteAsync();
    }

    private static Reception Describe(uint rsu, long number, DateTime storedAt, Arrival arrival) => Reception.From(
        rsu, number, storedAt, arrival.ReceivedAt, arrival.From!.Value, arrival.Bytes, arrival.Header,
        arrival.Decoded!);

    /// <summary>
    /// This locks the ledger until the commit, so one RSU's commits cannot overlap or deadlock, on any replica.
    /// </summary>
    private static async Task<(long First, long Revision)> TakeNumbersAsync(
        NpgsqlConnection connection, uint rsu, int count)
    {
        await using var command = new NpgsqlCommand(
            "UPDATE ledgers SET last_number = last_number + $2 WHERE rsu = $1 RETURNING last_number, revision",
            connection)
        {
            Parameters = { Parameter.Of((long)rsu), Parameter.Of((long)count) },
        };
        await using var reader = await command.ExecuteReaderAsync();
        await reader.ReadAsync();
        return (reader.GetInt64(0) - count + 1, reader.GetInt64(1));
    }

    /// <returns>The numbers of the packets that are no duplicates.</returns>
    private static async Task<List<long>> ClaimAsync(
        NpgsqlConnection connection, uint rsu, long first, DateTime storedAt, Guid[] digests)
    {
        await using var command = new NpgsqlCommand("""
            INSERT INTO claims (rsu, number, stored_at, digest)
            SELECT $1, $2 + place - 1, $3, digest FROM unnest($4) WITH ORDINALITY AS sent (digest, place)
            ON CONFLICT DO NOTHING RETURNING number
            """, connection)
        {
            Parameters =
                { Parameter.Of((long)rsu), Parameter.Of(first), Parameter.Of(storedAt), Parameter.Of(digests) },
        };
        var won = new List<long>(digests.Length);
        await using var reader = await command.ExecuteReaderAsync();
        while (await reader.ReadAsync())
            won.Add(reader.GetInt64(0));
        return won;
    }

    private static async Task AdvanceClocksAsync(
        NpgsqlConnection connection, uint rsu, DateTime newest, DateTime storedAt)
    {
        await using var command = new NpgsqlCommand(
            "UPDATE ledgers SET newest_received_at = greatest(newest_received_at, $2), last_stored_at = $3 " +
            "WHERE rsu = $1", connection)
        {
            Parameters = { Parameter.Of((long)rsu), Parameter.Of(newest), Parameter.Of(storedAt) },
        };
        await command.ExecuteNonQueryAsync();
    }
}
