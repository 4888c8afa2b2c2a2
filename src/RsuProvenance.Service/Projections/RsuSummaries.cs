namespace RsuProvenance.Service.Projections;

/// <summary>
/// The summaries of the path's RSU. A handler takes this as a parameter, and binding it catches them up, so no route
/// can show them behind a packet that has been acknowledged.
/// </summary>
internal sealed class RsuSummaries(ProvenanceDb db, uint rsu, Presence presence)
{
    public Presence Presence => presence;
    public IQueryable<Location> Locations => db.Locations.Where(row => row.Rsu == rsu);
    public IQueryable<MinuteIndexEntry> MinuteIndex => db.MinuteIndex.Where(row => row.Rsu == rsu);
    public IQueryable<OutcomeCount> OutcomeCounts => db.OutcomeCounts.Where(row => row.Rsu == rsu);

    /// <summary>When each of the vehicles was last on a resolved path, or on an irregular one under a seal.</summary>
    public async Task<Dictionary<uint, DateTime?>> SeenAtAsync(List<Enrolment> vehicles, CancellationToken ct)
    {
        var (byId, ids) = (vehicles.ToDictionary(vehicle => vehicle.Id), vehicles.ConvertAll(vehicle => vehicle.Id));
        var located = await Locations.Where(at => ids.Contains(at.Vehicle))
            .Select(at => new Seen(at.Vehicle, at.SharedRoster, at.Era, at.SeenAt)).ToListAsync(ct);
        var carried = await MinuteIndex.Where(m => m.Kind == SubjectKind.IrregularCarrier && ids.Contains(m.Subject))
            .GroupBy(m => new { m.Subject, m.SharedRoster, m.Era })
            .Select(all => new Seen(all.Key.Subject, all.Key.SharedRoster, all.Key.Era, all.Max(m => m.LastAt)))
            .ToListAsync(ct);
        return located.Concat(carried).Where(seen => byId[seen.Vehicle].Covers(seen))
            .GroupBy(seen => seen.Vehicle).ToDictionary(all => all.Key, all => all.Max(seen => (DateTime?)seen.At));
    }

    public static async ValueTask<RsuSummaries> BindAsync(HttpContext context)
    {
        var (db, rsu) = (context.RequestServices.GetRequiredService<ProvenanceDb>(), context.RsuInPath()!.Value);
        await context.RequestServices.GetRequiredService<SummaryProjection>().CatchUpAsync(context, [rsu]);
        return new(db, rsu, await Presence.AtAsync(db, rsu, context.RequestAborted));
    }

    private sealed record Seen(uint Vehicle, int SharedRoster, int Era, DateTime At) : IStamped;
}
