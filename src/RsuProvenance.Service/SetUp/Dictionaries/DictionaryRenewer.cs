using System.Collections.Concurrent;
using RsuProvenance.Core.Optimisation;
using RsuProvenance.Service.Parameters;

namespace RsuProvenance.Service.Dictionaries;

/// <summary>
/// Publishes the next version of a compact dictionary, with the same cut: when the roster outgrows filters that the
/// optimiser chose, and before sequence numbers come round again. Every replica tries, and the first one does it.
/// </summary>
internal sealed class DictionaryRenewer(
    Database database, CachedOptimiser optimiser, DictionaryVersions versions, DictionaryCache cache,
    ILogger<DictionaryRenewer> log) : PeriodicService(database, log)
{
    private const int SmallestRoster = 31;
    private static readonly TimeSpan Lifetime = TimeSpan.FromDays(365);

    /// <summary>A roster grows only by a change, so it is counted once for its revision and its fleet's.</summary>
    private Dictionary<uint, (long, long?)> counted = [];

    /// <summary>The versions that nothing can follow, for want of filters or of version numbers.</summary>
    private readonly ConcurrentDictionary<uint, int> stuck = new();

    /// <summary>The roster to tune for. Half as many again cost each hop about half a bit.</summary>
    public static int WithRoom(int roster) => Math.Clamp(roster + roster / 2, SmallestRoster, Scenario.MostNodes - 1);

    /// <summary>Whether an outgrown dictionary is about to be replaced, so that nobody need be told.</summary>
    public async Task<bool> WillRenewAsync(ProvenanceDb db, StoredDictionary dictionary, CancellationToken ct) =>
        dictionary.FollowsRoster && stuck.GetValueOrDefault(dictionary.Rsu) != dictionary.Version
        && await db.CountRosterAsync(dictionary.Rsu, db.Clock.Now, ct) >= dictionary.N;

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken ct)
    {
        await using var db = Database.Open();
        var rosters = await db.Rosters.ToDictionaryAsync(row => row.Id, row => row.Revision, ct);
        var current = await (
            from dictionary in db.Dictionaries
            join rsu in db.Rsus on dictionary.Rsu equals rsu.Id
            where dictionary.Decoder == DecoderKind.Compact
                && !db.Dictionaries.Any(later => later.Rsu == dictionary.Rsu && later.Version > dictionary.Version)
            select new { dictionary, rsu.SharedRoster }).ToListAsync(ct);

        var before = counted;
        counted = [];
        foreach (var each in current)
        {
            var (rsu, isOld) = (each.dictionary.Rsu, db.Clock.Now - each.dictionary.PublishedAt >= Lifetime);
            (long, long?) revisions = (rosters.GetValueOrDefault(rsu), rosters.GetValueOrDefault(each.SharedRoster));
            var isDue = isOld || before.GetValueOrDefault(rsu) != revisions;
            if (!isDue || await TryAsync(() => RenewIfDueAsync(each.dictionary, isOld, ct), ct) is null)
                counted[rsu] = revisions;
        }

        return TimeSpan.FromSeconds(2);
    }

    private async Task RenewIfDueAsync(StoredDictionary current, bool isOld, CancellationToken ct)
    {
        await using var db = Database.Open();
        var roster = current.FollowsRoster ? await db.CountRosterAsync(current.Rsu, db.Clock.Now, ct) : 0;
        var tuned = roster >= current.N ? await TuneAsync(current, WithRoom(roster) + 1, ct) : null;
        if (tuned is not null && current.Version < ushort.MaxValue)
            await PublishAsync(db, current, tuned, $"the roster has reached {roster}", ct);
        else if (isOld && current.Version < ushort.MaxValue)
            await PublishAsync(db, current, current, "the last one is a year old", ct);
        else if (roster >= current.N)
            stuck[current.Rsu] = current.Version;
    }

    /// <summary>A size that the operator named is kept for as long as it can be searched.</summary>
    private async Task<StoredDictionary?> TuneAsync(StoredDictionary current, int n, CancellationToken ct)
    {
        try
        {
            var tuning = await optimiser.TuneAsync(current.ScenarioAt(n), current.Bits, current.TargetError, ct);
            var (m1, k1, m2, k2) = tuning.Filters;
            return current with { N = n, M1 = m1, K1 = k1, M2 = m2, K2 = k2, PredictedError = tuning.PredictedError };
        }
        catch (RefusalException refused) when (refused.Refusal.Code != RefusalCode.Overloaded)
        {
            return current.Bits is null
                ? null
                : await TuneAsync(current with { Bits = null, TargetError = Optimiser.DefaultTarget }, n, ct);
        }
    }

    private async Task PublishAsync(
        ProvenanceDb db, StoredDictionary current, StoredDictionary next, string reason, CancellationToken ct)
    {
        var (cut, _) = await cache.GeometryAsync(current);
        StoredSegment[] segments = [.. DictionaryVersions.SegmentsOf(cut)];
        var published = await db.EditRosterAsync(current.Rsu, vehicles: [], async _ =>
        {
            if ((await db.CurrentDictionaryAsync(current.Rsu, ct))?.Version != current.Version)
                return null;
            next = await versions.AddNextAsync(db, cut, next, segments, minVersion: null, ct);
            db.Add(new AuditEntry
            {
                At = db.Clock.Now,
                Actor = "The service",
                ActorId = "service",
                Action = "published a dictionary",
                Rsu = current.Rsu,
                Filter = "{}",
                Detail = JsonSerializer.Serialize(new { next.Rsu, next.Version, next.N, reason }, Json.Options),
                Status = StatusCodes.Status201Created,
            });
            return next;
        }, ct);
        if (published is null)
            return;
        versions.NoteHandedOut(published);
        log.LogInformation("Published dictionary {Version} of RSU {Rsu}, because {Reason:l}",
            published.Version, published.Rsu, reason);
    }
}
