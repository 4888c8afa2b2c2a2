using System.Text;

namespace RsuProvenance.Service.Ingest;

/// <param name="From">The vehicle that the radio heard, where the request said so.</param>
internal readonly record struct NotedRefusal(DateTime At, Refusal Refusal, uint? From, uint? Source)
{
    public uint?[] Ids => [From, Source, Refusal.Quoted];
}

/// <summary>One RSU's refusals since they were last saved: a count for each code, and the latest few.</summary>
internal sealed class RefusalBatch(uint rsu)
{
    private const int MostKept = 20;
    private const int DetailLength = 500;

    private readonly Dictionary<string, (long Count, DateTime LastAt)> codes = [];
    private readonly Queue<NotedRefusal> latest = new();

    public void Add(NotedRefusal noted)
    {
        var (code, detail) = noted.Refusal;
        codes[code.Name] = (codes.GetValueOrDefault(code.Name).Count + 1, noted.At);
        Keep(detail.Length > DetailLength ? noted with { Refusal = new(code, $"{detail[..DetailLength]}…") } : noted);
    }

    public void Add(RefusalBatch later)
    {
        foreach (var (code, (count, lastAt)) in later.codes)
            codes[code] = (codes.GetValueOrDefault(code).Count + count, lastAt);
        foreach (var noted in later.latest)
            Keep(noted);
    }

    public async Task SaveAsync(ProvenanceDb db, CancellationToken ct)
    {
        await using var transaction = await db.Database.BeginTransactionAsync(ct);
        if (!await db.LockRsuAsync(rsu, "KEY SHARE", ct))
            return;

        // Replicas take their locks in one order.
        var counts = codes.OrderBy(code => code.Key, StringComparer.Ordinal).Select(code => new RefusalCount(
            rsu, code.Value.LastAt.Floor(RefusalCount.Span), code.Key, code.Value.Count, code.Value.LastAt));
        var shared = await db.SharedRosterOfAsync(rsu, ct);
        var recent = (await WithoutErasedVehiclesAsync(db, ct)).Select(noted => new RecentRefusal(
            rsu, Guid.NewGuid(), noted.At, noted.Refusal.Code.Name, Storable(noted.Refusal.Detail), noted.From,
            noted.Source, shared, Era: 0));
        await db.RunAsync([db.AddingUp([.. counts]), db.Replacing([.. recent])], ct);
        await db.Database.ExecuteSqlAsync($"""
            DELETE FROM recent_refusals WHERE rsu = {(long)rsu} AND id IN (
                SELECT id FROM recent_refusals WHERE rsu = {(long)rsu}
                ORDER BY at DESC, id OFFSET {Limits.RecentRefusals});

            DELETE FROM refusal_counts WHERE rsu = {(long)rsu} AND start < {db.Clock.Now - Limits.RefusalWindow}
            """, ct);
        await transaction.CommitAsync(ct);
    }

    /// <summary>An erased vehicle may go on sending, and its id must not come back through its refusals.</summary>
    private async Task<NotedRefusal[]> WithoutErasedVehiclesAsync(ProvenanceDb db, CancellationToken ct)
    {
        var named = latest.SelectMany(noted => noted.Ids).OfType<uint>().ToArray();
        var fleet = await db.FleetOfAsync(rsu, ct);
        var erased = await db.Erasures.Where(row => named.Contains(row.Vehicle!.Value))
            .Where(row => row.Rsus.Contains(rsu) || (fleet != null && row.Fleet == fleet))
            .Select(row => row.Vehicle).ToHashSetAsync(ct);
        if (erased.Count > 0)
        {
            // An id that has been enrolled again is another vehicle's.
            var enrolled = (await db.VehiclesAtAsync(rsu, ct)).Where(row => named.Contains(row.Id));
            erased.ExceptWith(await enrolled.Select(row => (uint?)row.Id).ToListAsync(ct));
        }

        return [.. latest.Select(noted => erased.Overlaps(noted.Ids)
            ? new(noted.At, noted.Refusal.Code.Because("The packet names a vehicle that has been erased."), null, null)
            : noted)];
    }

    private void Keep(NotedRefusal noted)
    {
        if (latest.Count == MostKept)
            latest.Dequeue();
        latest.Enqueue(noted);
    }

    /// <summary>A detail may name a sender's own field, and PostgreSQL takes neither NUL nor broken Unicode.</summary>
    private static string Storable(string text) =>
        Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)).Replace('\0', '\uFFFD');
}
