using System.Collections.Concurrent;

namespace RsuProvenance.Service.Dictionaries;

/// <summary>
/// Chooses each RSU's next version. A restored database may have forgotten versions that vehicles hold, and they take
/// only a higher one, so this also remembers the highest that this replica has handed out.
/// </summary>
internal sealed class DictionaryVersions
{
    /// <summary>Skipped versions cannot be had back, so a slip of the finger must not use them all.</summary>
    public const int MostSkipped = 1000;

    private readonly ConcurrentDictionary<uint, int> handedOut = new();

    public void NoteHandedOut(StoredDictionary dictionary) =>
        handedOut.AddOrUpdate(dictionary.Rsu, dictionary.Version, (_, known) => Math.Max(known, dictionary.Version));

    /// <summary>Stores a cut as the RSU's next dictionary, within a change to its roster.</summary>
    public async Task<StoredDictionary> AddNextAsync(
        ProvenanceDb db, SegmentDictionary cut, StoredDictionary stored, StoredSegment[] segments, int? minVersion,
        CancellationToken ct)
    {
        cut = cut.With(await NextAsync(db, cut.Rsu, minVersion, ct), cut.Rules with { Filters = stored.Filters });
        using var key = (await db.Rsus.SingleAsync(row => row.Id == cut.Rsu, ct)).OpenSigningKey();
        db.AddRange(segments.Select(segment => segment with { Dictionary = cut.Version }));
        db.Add(new StoredBroadcast(cut.Rsu, cut.Version, Broadcast.Sign(cut, key)));
        db.Add(stored = stored with { Version = cut.Version, PublishedAt = db.Clock.Now });
        await db.SaveChangesAsync(ct);
        return stored;
    }

    public static IEnumerable<StoredSegment> SegmentsOf(SegmentDictionary cut) =>
        from segment in cut.Segments
        select new StoredSegment(
            cut.Rsu, cut.Version, segment.Id, segment.Parent, segment.Depth, segment.StartMetres, segment.EndMetres,
            segment.Bounds.South, segment.Bounds.West, segment.Bounds.North, segment.Bounds.East,
            JsonSerializer.Serialize(LineString.Through(segment.Line), Json.Options));

    private async Task<ushort> NextAsync(ProvenanceDb db, uint rsu, int? minVersion, CancellationToken ct)
    {
        var stored = (await db.CurrentDictionaryAsync(rsu, ct))?.Version
            ?? await db.RemovalsOf(rsu).MaxAsync(removal => removal.LastVersion, ct) ?? 0;
        var next = Math.Max(stored, handedOut.GetValueOrDefault(rsu)) + 1;
        if (next > ushort.MaxValue)
            throw RefusalCode.TooLarge.Exception(
                $"RSU {rsu} has used all {ushort.MaxValue} versions. Register it under a new id.");
        if (minVersion > next + MostSkipped)
            throw RefusalCode.InvalidRequest.Exception(
                $"minVersion must be at most {next + MostSkipped}, since skipped versions can never be used.");
        return (ushort)Math.Max(next, minVersion ?? 0);
    }
}
