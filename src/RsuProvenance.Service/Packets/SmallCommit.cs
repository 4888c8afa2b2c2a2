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

    // Each parameter from $3 on is a column, with a place for each row. Lists cannot be nested in a parameter, so the
    // paths lie end to end in $14 and $15, and $13 says where each starts.
    private const string Statement = """
        WITH ledger AS (
            SELECT last_number, revision FROM ledgers WHERE rsu = $1 FOR UPDATE
        ), won AS (
            INSERT INTO claims (rsu, number, stored_at, digest)
            SELECT $1, last_number + i, $2, $4[i] FROM ledger, generate_subscripts($4, 1) AS i
            WHERE $3[i] IN (-1, revision)
            ON CONFLICT DO NOTHING RETURNING number
        ), stored AS (
            INSERT INTO receptions (rsu, number, stored_at, received_at, source, sequence, from_vehicle, dictionary,
                hops, candidate_count, outcome, vehicles, segments, packet, candidates, violations, partial_path)
            SELECT $1, number, $2, $5[i], $6[i], $7[i], $8[i], $9[i], $10[i], $11[i], $12[i],
                $14[$13[i] : $13[i] + $10[i] - 1], $15[$13[i] : $13[i] + $10[i] - 1],
                $16[i], $17[i]::jsonb, $18[i]::jsonb, $19[i]::jsonb
            FROM (SELECT number, (number - last_number)::int AS i FROM ledger, won OFFSET 0) AS places
            RETURNING number, received_at
        ), total AS (
            SELECT array_agg(number) AS numbers, max(number) AS last, max(received_at) AS newest FROM stored
        ), moved AS (
            UPDATE ledgers SET last_number = last, last_stored_at = $2,
                newest_received_at = greatest(newest_received_at, newest)
            FROM total WHERE rsu = $1 AND last IS NOT NULL
        )
        SELECT last_number + 1, revision, coalesce(numbers, '{}') FROM ledger, total
        """;

    /// <inheritdoc cref="ReceptionCommit.Run"/>
    public static long Run(NpgsqlConnection connection, uint rsu, PendingRow[] rows)
    {
        var storedAt = Clock.Now;
        var receptions = Array.ConvertAll(rows, row => row.Arrival.ToReception(rsu, number: 0, storedAt));
        NpgsqlParameter Column<T>(Converter<Reception, T> field) => Parameter.Of(Array.ConvertAll(receptions, field));
        var (vehicles, segments) = (new List<long>(), new List<int>());

        using var command = new NpgsqlCommand(Statement, connection);
        command.Parameters.AddRange(new[]
        {
            Parameter.Of((long)rsu), Parameter.Of(storedAt),
            Parameter.Of(Array.ConvertAll(rows, row => row.Revision ?? -1)),
            Parameter.Of(Array.ConvertAll(rows, row => row.Arrival.Digest!.Value)),
            Column(row => row.ReceivedAt), Column(row => (long)row.Source), Column(row => (long)row.Sequence),
            Column(row => (long)row.FromVehicle), Column(row => row.Dictionary), Column(row => row.Hops),
            Column(row => row.CandidateCount), Column(row => Words<Outcome>.Of(row.Outcome)),
            Column(AppendPath), Parameter.Of(vehicles.ToArray()), Parameter.Of(segments.ToArray()),
            Column(row => row.Packet),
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
        {
            receptions[number - first].Number = number;
            rows[number - first].Arrival.Reception = receptions[number - first];
        }

        return revision;

        int? AppendPath(Reception row)
        {
            if (row.Vehicles is null)
                return null;
            vehicles.AddRange(row.Vehicles);
            segments.AddRange(row.Segments!);
            return vehicles.Count - row.Hops + 1;
        }
    }
}
