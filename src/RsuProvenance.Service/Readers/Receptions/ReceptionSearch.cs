using RsuProvenance.Service.Projections;

namespace RsuProvenance.Service.Receptions;

/// <summary>Finds an RSU's receptions, newest first, at a cost that does not grow with how many there are.</summary>
internal sealed class ReceptionSearch(HttpContext context)
{
    private const int MostMinutesAtOnce = 256;

    private readonly ProvenanceDb db = context.RequestServices.GetRequiredService<ProvenanceDb>();
    private readonly uint rsu = context.RsuInPath()!.Value;
    private IQueryable<Reception>? matching;
    private RsuSummaries? summaries;
    private (long Minutes, long Receptions) scanned;

    public static ValueTask<ReceptionSearch> BindAsync(HttpContext context) => new(new ReceptionSearch(context));

    /// <param name="filter">The same for every page of one request.</param>
    /// <param name="before">Only receptions that come after this one in the order.</param>
    public async Task<List<Reception>> FindAsync(
        ReceptionFilter filter, (DateTime ReceivedAt, long Number)? before, int most, CancellationToken ct)
    {
        var receptions = matching ??= await filter.FindAsync(db, rsu, ct);
        if (before is var (receivedAt, number))
            receptions = receptions.Where(
                r => r.ReceivedAt <= receivedAt && (r.ReceivedAt < receivedAt || r.Number < number));
        if (SubjectToSeek(filter) is not var (kind, subject))
            return await NewestFirst(receptions).Take(most).ToListAsync(ct);

        summaries ??= await RsuSummaries.BindAsync(context);
        var since = (filter.Since ?? DateTime.MinValue).Floor(MinuteSummary.Span);
        var until = new[] { filter.Until, before?.ReceivedAt }.Min() ?? DateTime.MaxValue;
        var minutes = summaries.MinuteIndex
            .Where(m => m.Kind == kind && m.Subject == subject && m.Start >= since && m.Start <= until);
        return await FindInMinutesAsync(receptions, minutes, most, ct);
    }

    /// <summary>
    /// The narrowest of the filters. Null where the table's own indexes, by time, sequence and outcome, must do.
    /// </summary>
    private static (SubjectKind, uint)? SubjectToSeek(ReceptionFilter filter) => filter switch
    {
        { Sequence: not null } => null,
        { Source: { } source } => (SubjectKind.Source, source),
        { Outcome: not (null or Outcome.Resolved) } => null,
        { Vehicle: { } vehicle } => (SubjectKind.Vehicle, vehicle),
        { Segment: { } segment } => (SubjectKind.Segment, (uint)segment),
        _ => null,
    };

    /// <summary>
    /// Scans the minutes that mention the subject, newest first. Each try takes as many as should fill the page.
    /// </summary>
    private async Task<List<Reception>> FindInMinutesAsync(
        IQueryable<Reception> receptions, IQueryable<MinuteIndexEntry> minutes, int most, CancellationToken ct)
    {
        var found = new List<Reception>();
        for (var older = minutes; most - found.Count is > 0 and var wanted;)
        {
            var enough = Math.Ceiling((double)wanted * scanned.Minutes / Math.Max(1, scanned.Receptions));
            var atOnce = (int)Math.Clamp(Math.Min(enough, 4.0 * scanned.Minutes), 1, MostMinutesAtOnce);
            if (await older.OrderByDescending(minute => minute.Start).Take(atOnce)
                .MinAsync(minute => (DateTime?)minute.Start, ct) is not { } oldest)
                break;

            var within = older.Where(minute => minute.Start >= oldest).GroupBy(minute => minute.Start)
                .Select(eras => new { First = eras.Min(each => each.FirstAt), Last = eras.Max(each => each.LastAt) })
                .SelectMany(minute => receptions
                    .Where(reception => reception.ReceivedAt >= minute.First && reception.ReceivedAt <= minute.Last)
                    .OrderByDescending(reception => reception.ReceivedAt)
                    .ThenByDescending(reception => reception.Number).Take(wanted));
            var more = await NewestFirst(within).Take(wanted).ToListAsync(ct);
            found.AddRange(more);
            scanned = (scanned.Minutes + atOnce, scanned.Receptions + more.Count);
            older = minutes.Where(minute => minute.Start < oldest);
        }

        return found;
    }

    private static IQueryable<Reception> NewestFirst(IQueryable<Reception> receptions) =>
        receptions.OrderByDescending(reception => reception.ReceivedAt).ThenByDescending(reception => reception.Number);
}
