using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using RsuProvenance.Service.Receptions;
using RsuProvenance.Service.Requests;
using RsuProvenance.Service.Storage;

namespace RsuProvenance.Service.Summaries;

/// <summary>
/// Keeps latest locations and counts in step with the receptions. Updating them in each commit of packets would cost
/// more than the packets do, so they follow a moment later, and a route that reads them catches up first. Sums and
/// bookmark move in one transaction, so each reception is counted exactly once, whichever replica does it.
/// </summary>
internal sealed class Summariser(Database database, ILogger<Summariser> log) : Chore(database, log)
{
    private const int ReceptionsAtOnce = 20_000;
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(20);
    private readonly Database database = database;

    /// <summary>Returns once the summaries hold every packet that was acknowledged before the call.</summary>
    public async Task CatchUpAsync(uint rsu, CancellationToken ct)
    {
        await using var db = database.Open();
        if (await Backlogs(db, db.Ledgers.Where(ledger => ledger.Rsu == rsu))
            .SingleOrDefaultAsync(ct) is not { } backlog)
            return;

        var started = Stopwatch.GetTimestamp();
        while (await AdvanceAsync(db, backlog, ct) < backlog.LastNumber)
        {
            if (Stopwatch.GetElapsedTime(started) > LongestCatchUp)
                throw RefusalCode.Overloaded.Exception(
                    "The RSU's newest receptions are still being summed up. Ask again shortly.");
        }
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken ct)
    {
        await using var db = database.Open();
        var (started, behind) = (Stopwatch.GetTimestamp(), false);
        foreach (var backlog in await Backlogs(db, db.Ledgers).ToListAsync(ct))
            behind |= await AdvanceAsync(db, backlog, ct) < backlog.LastNumber;

        // The longer the rest, the more receptions share each row that is written, so a busy round earns a long one.
        return behind ? TimeSpan.Zero : Rest + Stopwatch.GetElapsedTime(started);
    }

    private static IQueryable<Backlog> Backlogs(ProvenanceDb db, IQueryable<Ledger> ledgers) =>
        from ledger in ledgers
        join bookmark in db.Bookmarks on ledger.Rsu equals bookmark.Rsu
        where bookmark.Number < ledger.LastNumber
        select new Backlog(ledger.Rsu, ledger.LastNumber);

    /// <returns>The number that the summaries have reached.</returns>
    private static async Task<long> AdvanceAsync(ProvenanceDb db, Backlog backlog, CancellationToken ct)
    {
        var rsu = backlog.Rsu;
        await using var transaction = await db.Database.BeginTransactionAsync(ct);
        var after = (await db.Database.SqlQuery<long>(
            $"SELECT number FROM bookmarks WHERE rsu = {(long)rsu} FOR UPDATE").ToListAsync(ct))[0];
        if (after >= backlog.LastNumber)
            return after;

        var upTo = Math.Min(backlog.LastNumber, after + ReceptionsAtOnce);
        var draft = new SummaryDraft(rsu);
        var receptions = db.Between(rsu, after, upTo).OrderBy(row => row.Number)
            .Select(row => new Summarised(
                row.ReceivedAt, row.StoredAt, row.Dictionary, row.Hops, row.Outcome, row.Vehicles, row.Segments));
        await foreach (var reception in receptions.AsAsyncEnumerable().WithCancellation(ct))
            draft.Add(reception);

        await draft.SaveAsync(db, ct);
        await db.Bookmarks.Where(bookmark => bookmark.Rsu == rsu)
            .ExecuteUpdateAsync(set => set.SetProperty(bookmark => bookmark.Number, upTo), ct);
        await transaction.CommitAsync(ct);
        return upTo;
    }

    private sealed record Backlog(uint Rsu, long LastNumber);
}
