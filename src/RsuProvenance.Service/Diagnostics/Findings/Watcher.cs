using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using RsuProvenance.Service.Requests;
using RsuProvenance.Service.Storage;

namespace RsuProvenance.Service.Diagnostics.Findings;

/// <summary>
/// Keeps every RSU's findings in step with its receptions, its roster and its silence. It follows a moment behind
/// ingest, and a route that reads findings catches up first.
/// </summary>
internal sealed class Watcher(Database database, WatchedRoads roads, ILogger<Watcher> log) : Chore(database, log)
{
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(20);
    private readonly Database database = database;

    /// <summary>Returns once the findings take in all that was acknowledged before the call.</summary>
    public async Task CatchUpAsync(uint rsu, CancellationToken ct)
    {
        await using var db = database.Open();
        if (await Due(db, db.Ledgers.Where(ledger => ledger.Rsu == rsu)).SingleOrDefaultAsync(ct) is not { } due)
            return;

        var started = Stopwatch.GetTimestamp();
        while (await AdvanceAsync(db, rsu, ct) < due.LastNumber)
        {
            if (Stopwatch.GetElapsedTime(started) > LongestCatchUp)
                throw RefusalCode.Overloaded.Exception("The findings are still catching up. Ask again shortly.");
        }
    }

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken ct)
    {
        await using var db = database.Open();
        var (started, behind) = (Stopwatch.GetTimestamp(), false);
        foreach (var due in await Due(db, db.Ledgers).ToListAsync(ct))
            behind |= await AdvanceAsync(db, due.Rsu, ct) < due.LastNumber;

        // Each turn saves the detectors, however few receptions they saw, so a busy round earns a long rest.
        return behind ? TimeSpan.Zero : Rest + 2 * Stopwatch.GetElapsedTime(started);
    }

    private static IQueryable<Ledger> Due(ProvenanceDb db, IQueryable<Ledger> ledgers)
    {
        var now = Clock.Now;
        return
            from ledger in ledgers
            join rsu in db.Rsus on ledger.Rsu equals rsu.Id
            join watch in db.Watches on ledger.Rsu equals watch.Rsu into watches
            from watch in watches.DefaultIfEmpty()
            where watch == null || watch.Number < ledger.LastNumber || watch.Revision != ledger.Revision
                || watch.Silent != (rsu.SilentAfter > 0
                    && (ledger.LastStoredAt ?? rsu.RegisteredAt).AddSeconds(rsu.SilentAfter) < now)
            select ledger;
    }

    /// <returns>The number that the watch has reached.</returns>
    private async Task<long> AdvanceAsync(ProvenanceDb db, uint rsu, CancellationToken ct)
    {
        db.ChangeTracker.Clear();
        await using var transaction = await db.Database.BeginTransactionAsync(ct);
        var watch = await LockAsync(db, rsu, ct);
        await new WatchTurn(db, watch, roads).TakeAsync(ct);
        await db.SaveChangesAsync(ct);
        await transaction.CommitAsync(ct);
        return watch.Number;
    }

    private static async Task<Watch> LockAsync(ProvenanceDb db, uint rsu, CancellationToken ct)
    {
        var locked = db.Watches.FromSql($"SELECT * FROM watches WHERE rsu = {(long)rsu} FOR UPDATE").AsTracking();
        if (await locked.ToListAsync(ct) is [var watch])
            return watch;

        await db.Database.ExecuteSqlAsync($"""
            INSERT INTO watches (rsu, number, revision, last_finding, silent) VALUES ({(long)rsu}, 0, 0, 0, false)
            ON CONFLICT DO NOTHING
            """, ct);
        return (await locked.ToListAsync(ct))[0];
    }
}
