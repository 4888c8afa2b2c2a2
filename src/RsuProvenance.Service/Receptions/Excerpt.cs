using Microsoft.EntityFrameworkCore;
using RsuProvenance.Core.Decoding;
using RsuProvenance.Service.Storage;

namespace RsuProvenance.Service.Receptions;

/// <summary>What followers need of a reception.</summary>
internal sealed record JournalEntry(
    long Number, DateTime ReceivedAt, DateTime StoredAt, int Dictionary, uint Source, uint Sequence, int Hops,
    uint From, Outcome Outcome, long[]? Vehicles, int[]? Segments, string? PartialPath);

/// <summary>
/// The stretch of one RSU's <see cref="Journal"/> that its followers take in one step. They are usually at the same
/// place, and then it is read once for all of them.
/// </summary>
internal sealed class Excerpt(ProvenanceDb db, uint rsu)
{
    private const int MostEntries = 10_000;

    private (long After, List<JournalEntry> Entries)? read;
    private long? end;

    /// <param name="lastNumber">From the ledger. The first caller's holds for all, which keeps them together.</param>
    /// <returns>The next receptions in order, and the number that a follower has reached with them.</returns>
    public async Task<(List<JournalEntry> Entries, long UpTo)> ReadAsync(
        long after, long lastNumber, CancellationToken ct)
    {
        end ??= lastNumber;
        var upTo = Math.Clamp(end.Value, after, after + MostEntries);
        if (read?.After != after)
        {
            read = (after, await db.Between(rsu, after, upTo).OrderBy(row => row.Number).Select(row => new JournalEntry(
                row.Number, row.ReceivedAt, row.StoredAt, row.Dictionary, row.Source, row.Sequence, row.Hops,
                row.FromVehicle, row.Outcome, row.Vehicles, row.Segments, row.PartialPath)).ToListAsync(ct));
        }

        return (read.Value.Entries, upTo);
    }
}
