namespace RsuProvenance.Service.Receptions;

internal static class ReceptionEndpoints
{
    public static void MapReceptions(this IEndpointRouteBuilder v1)
    {
        var receptions = v1.MapGroup("/rsus/{rsu}/receptions").WithTags("Receptions")
            .RequireAuthorization(Policies.Viewer);
        receptions.MapGet("/", ListReceptions).WithTags(RouteNotes.MainJob)
            .WithSummary("List receptions, newest first");
        receptions.MapGet("/{id}", GetReception).WithSummary("Show one reception")
            .WithExample("id", RouteNotes.ExampleId)
            .Refuses(RefusalCode.NotFound);
    }

    private static async Task<Ok<Page<ReceptionResponse>>> ListReceptions(
        Query<ReceptionQuery> query, ReceptionSearch search, CancellationToken ct)
    {
        var page = query.Value.Page ?? new();
        var found = await search.FindAsync(query.Value, page.TimeAndNumber(), page.Limit + 1, ct);
        return TypedResults.Ok(page.Cut(found, row => [row.ReceivedAt.Ticks, row.Number]).Select(ReceptionResponse.Of));
    }

    private static async Task<Ok<ReceptionResponse>> GetReception(
        uint rsu, string id, ProvenanceDb db, CancellationToken ct) =>
        TypedResults.Ok(ReceptionResponse.Of(await db.FindReceptionAsync(rsu, id, ct)));

    /// <exception cref="RefusalException">The RSU has no such reception.</exception>
    public static async Task<Reception> FindReceptionAsync(
        this ProvenanceDb db, uint rsu, string id, CancellationToken ct) =>
        Reception.NumberOf(rsu, id) is { } number
        && await db.Receptions.SingleOrDefaultAsync(row => row.Rsu == rsu && row.Number == number, ct) is { } reception
            ? reception
            : throw RefusalCode.NotFound.Exception(
                $"RSU {rsu} has no reception with this id, or retention has removed it.");
}

internal sealed record ReceptionQuery : ReceptionFilter
{
    public PageQuery? Page { get; init; }
}
