using System.Threading.RateLimiting;
using RsuProvenance.Service.Parameters;

namespace RsuProvenance.Service.Dictionaries;

/// <summary>
/// Makes dictionaries two at a time, since a long road takes much memory to read. A request gets its turn only once its
/// body has arrived, so a slow upload holds up nobody.
/// </summary>
internal sealed class Publisher(
    Database database, CachedOptimiser optimiser, DictionaryVersions versions, TimeProvider clock) : IDisposable
{
    private readonly ConcurrencyLimiter turns = new(new() { PermitLimit = 2, QueueLimit = 128 });

    public async Task<DictionaryResponse> PublishAsync(uint id, HttpRequest http, CancellationToken ct)
    {
        using var body = await RequestBody.ReadAsync(http, Limits.RoadBodyBytes);
        using var turn = await TakeTurnAsync(ct);
        await using var db = database.Open();
        var rsu = await db.Rsus.SingleAsync(row => row.Id == id, ct);
        var (request, road) = RoadUpload.Read<DictionaryRequest>(http, body, _ => rsu.Position);
        var ground = new GroundPlan(request, road, id, rsu.Position);
        var floors = await PrivacyFloors.OfAsync(db, id, ct);
        var plan = await DictionaryPlan.MakeAsync(request, ground, floors, optimiser, clock.Now, ct);
        StoredSegment[] segments = [.. DictionaryVersions.SegmentsOf(ground.Draft)];
        var published = await db.EditRosterAsync(
            id, vehicles: [], _ => versions.AddNextAsync(db, ground.Draft, plan, segments, request.MinVersion, ct), ct);
        versions.NoteHandedOut(published);
        return Describe(published, segments, ground, floors);
    }

    public async Task<DictionaryResponse> PreviewAsync(HttpRequest http, CancellationToken ct)
    {
        using var body = await RequestBody.ReadAsync(http, Limits.RoadBodyBytes);
        using var turn = await TakeTurnAsync(ct);
        var (request, road) = RoadUpload.Read<PreviewRequest>(http, body, request => request.Position?.ToPosition());
        var ground = new GroundPlan(request, road, rsu: 0, request.Position?.ToPosition());
        var plan = await DictionaryPlan.MakeAsync(request, ground, PrivacyFloors.None, optimiser, clock.Now, ct);
        return Describe(plan, DictionaryVersions.SegmentsOf(ground.Draft), ground, PrivacyFloors.None);
    }

    public void Dispose() => turns.Dispose();

    private static DictionaryResponse Describe(
        StoredDictionary stored, IEnumerable<StoredSegment> segments, GroundPlan ground, PrivacyFloors floors) =>
        DictionaryResponse.From(stored, segments) with
        {
            Warnings = [.. ground.Warnings, .. DictionaryWarnings.For(stored, floors)],
        };

    private Task<RateLimitLease> TakeTurnAsync(CancellationToken ct) => turns.AcquireOrRefuseAsync(
        "Too many roads are waiting to be read. Send this one again shortly.", Timeout.InfiniteTimeSpan, ct);
}
