using Npgsql;
using RsuProvenance.Core.Decoding;
using RsuProvenance.Protocol;
using RsuProvenance.Service;
using RsuProvenance.Service.Packets;
using RsuProvenance.Service.Receptions;

namespace RsuProvenance.Benchmarks.Serving;

/// <summary>
/// Binary COPY of ready-made rows into the tables that ingest writes: the fastest that PostgreSQL takes them.
/// </summary>
internal static class BareCopy
{
    public static (Reception Reception, Guid Digest) RowOf(Traffic traffic, long number)
    {
        var path = traffic.NextPath();
        var sent = traffic.Rsu.Relay((uint)number, Array.ConvertAll(path, hop => (hop.Vehicle, hop.Segment)));
        var header = new PacketHeader(path.Length, 1, path[0].Vehicle, (uint)number);
        var decoded = new Decoded(Outcome.Resolved, path, [], 1, [], null, 0);
        return (Reception.From(traffic.Rsu.Id, number, Clock.Now, Clock.Now, sent.From, sent.Packet, header, decoded),
            Claim.DigestOf(sent.From, header, sent.Packet));
    }

    /// <summary>One transaction for each batch, on one connection.</summary>
    public static async Task RunAsync(
        string connectionString, IEnumerable<(Reception Reception, Guid Digest)[]> batches)
    {
        await using var connection = new NpgsqlConnection(connectionString);
        await connection.OpenAsync();
        foreach (var batch in batches)
        {
            await using var transaction = await connection.BeginTransactionAsync();
            await using (var claims = await connection.BeginBinaryImportAsync(
                "COPY claims (rsu, number, stored_at, digest) FROM STDIN (FORMAT BINARY)"))
            {
                foreach (var (reception, digest) in batch)
                {
                    claims.StartRow();
                    claims.Write((long)reception.Rsu);
                    claims.Write(reception.Number);
                    claims.Write(reception.StoredAt);
                    claims.Write(digest);
                }

                await claims.CompleteAsync();
            }

            ReceptionCommit.Copy(connection, batch.Select(row => row.Reception));
            await transaction.CommitAsync();
        }
    }
}
