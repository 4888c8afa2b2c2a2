using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.EntityFrameworkCore;
using RsuProvenance.Service.Requests;
using RsuProvenance.Service.Storage;
using RsuProvenance.Service.Summaries;
using RsuProvenance.Service.Vehicles;

namespace RsuProvenance.Service.Diagnostics.Queries;

internal sealed record CurrentOccupancy(
    [property: Description("The RSU's newest `receivedAt`.")] DateTime? At,
    int Within,
    IReadOnlyList<SegmentOccupancy> Segments)
{
    public static async Task<Ok<CurrentOccupancy>> GetAsync(
        uint rsu, Query<CurrentOccupancyQuery> query, ProvenanceDb db, Summariser summariser, CancellationToken ct)
    {
        var now = (await Presence.AtAsync(db, rsu, ct)).Now;
        await summariser.CatchUpAsync(rsu, ct);
        var since = (now ?? Clock.Now).AddSeconds(-query.Value.Within);
        var segments = await db.Locations.Where(at => at.Rsu == rsu && at.SeenAt >= since)
            .GroupBy(at => new { at.Dictionary, at.Segment })
            .OrderBy(group => group.Key.Dictionary).ThenBy(group => group.Key.Segment)
            .Select(group => new SegmentOccupancy(group.Key.Dictionary, group.Key.Segment, group.Count()))
            .ToListAsync(ct);
        return TypedResults.Ok(new CurrentOccupancy(now, query.Value.Within, segments));
    }
}

internal sealed record SegmentOccupancy(int Dictionary, int Segment, int Vehicles);

internal sealed record CurrentOccupancyQuery
{
    [Description("Count the vehicles seen within this many seconds of the RSU's newest packet.")]
    [Range(1, 3600), DefaultValue(10)]
    public int Within { get; init; } = 10;
}
