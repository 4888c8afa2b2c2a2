using Npgsql;
using RsuProvenance.Core.Decoding;
using RsuProvenance.Service.Receptions;
using RsuProvenance.Service.Requests;
using RsuProvenance.Service.Storage;

namespace RsuProvenance.Service.Packets;

/// <summary>
/// The transaction of <see cref="ReceptionCommit"/> as one statement. COPY is cheaper for each row, but takes six round
/// trips in all, and for a few dozen rows those cost more than the rows do.
/// </summary>
internal static class SmallCommit
{
    public const int MostRows = 128;

    // Lists cannot be nested in a parameter, so each path goes as the text of an array.
    private const string Statement = """
        WITH ledger AS (
            SELECT last_number, revision FROM ledgers WHERE rsu = $1 FOR UPDATE
        ), sent AS (
            SELECT last_number + place AS number, packets.*
            FROM ledger, unnest($3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18)
                WITH ORDINALITY AS packets (revision, digest, received_at, source, sequence, from_vehicle, dictionary,
                    hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path,
                    place)
            WHERE packets.revision IN (-1, ledger.revision)
        ), won AS (
            INSERT INTO claims (rsu, number, stored_at, digest) SELECT $1, number, $2, digest FROM sent
            ON CONFLICT DO NOTHING RETURNING number
        ), stored AS (
            INSERT INTO receptions (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary,
                hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path)
            SELECT $1, number, $2, received_at, source, sequence, from_vehicle, dictionary, hops, candidate_count,
                outcome, vehicles::bigint[], segments::integer[], packet, candidates::jsonb, violations::jsonb,
                partial_path::jsonb
            FROM sent WHERE number IN (SELECT number FROM won) RETURNING number, received_at
        ), moved AS (
            UPDATE ledgers SET last_number = (SELECT max(number) FROM stored), last_stored_at = $2,
                newest_received_at = greatest(newest_received_at, (SELECT max(received_at) FROM stored))
            WHERE rsu = $1 AND EXISTS (SELECT FROM stored)
        )
        SELECT last_number + 1, revision, ARRAY(SELECT number FROM stored) FROM ledger
        """;

    /// <inheritdoc cref="ReceptionCommit.Run"/>
    public static long Run(NpgsqlConnection connection, uint rsu, PendingRow[] rows)
    {
        var storedAt = Clock.Now;
        var receptions = Array.ConvertAll(rows, row => row.Arrival.ToReception(rsu, number: 0, storedAt));
        NpgsqlParameter Column<T>(Converter<Reception, T> field) => Parameter.Of(Array.ConvertAll(receptions, field));

        using var command = new NpgsqlCommand(Statement, connection);
        command.Parameters.AddRange(new[]
        {
            Parameter.Of((long)rsu), Parameter.Of(storedAt),
            Parameter.Of(Array.ConvertAll(rows, row => row.Revision ?? -1)),
            Parameter.Of(Array.ConvertAll(rows, row => row.Arrival.Digest!.Value)),
            Column(row => row.ReceivedAt), Column(row => (long)row.Source), Column(row => (long)row.Sequence),
            Column(row => (long)row.FromVehicle), Column(row => row.Dictionary), Column(row => row.Hops),
            Column(row => row.CandidateCount), Column(row => Words<Outcome>.Of(row.Outcome)),
            Column(row => AsText(row.Vehicles)), Column(row => AsText(row.Segments)), Column(row => row.Packet),
            Column(row => row.Candidates), Column(row => row.Violations), Column(row => row.PartialPath),
        });

        long first, revision;
        long[] won;
        // The statement commits as its reader closes, and that can still fail.
        using (var reader = command.ExecuteReader())
        {
            reader.Read();
            (first, revision, won) = (reader.GetInt64(0), reader.GetInt64(1), reader.GetFieldValue<long[]>(2));
            reader.Close();
        }

        foreach (var number in won)
            rows[number - first].Arrival.Reception = rows[number - first].Arrival.ToReception(rsu, number, storedAt);
        return revision;
    }

    private static string? AsText<T>(T[]? numbers) => numbers is null ? null : $"{{{string.Join(',', numbers)}}}";
}
