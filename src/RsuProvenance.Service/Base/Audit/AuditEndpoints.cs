using System.Text;
using System.Text.RegularExpressions;

namespace RsuProvenance.Service.Audit;

internal static class AuditEndpoints
{
    public static void MapAudit(this IEndpointRouteBuilder v1) =>
        v1.MapGet("/audit", ListAuditEntries).WithTags("Data protection").RequireAuthorization(Policies.Operator)
            .WithSummary("List who changed what, and who read where vehicles were, newest first")
            .WithDescription("A read that its caller repeats has one entry for each 10 minutes.");

    private static async Task<Ok<Page<AuditEntryResponse>>> ListAuditEntries(
        Query<AuditQuery> query, ProvenanceDb db, CancellationToken ct)
    {
        var (entries, paging) = (query.Value.Apply(db.Audit), query.Value.Page ?? new());
        if (paging.TimeAndNumber() is var (at, id))
        {
            entries = entries.Where(row =>
                EF.Functions.LessThan(ValueTuple.Create(row.At, row.Id), ValueTuple.Create(at, id)));
        }

        var newestFirst = entries.OrderByDescending(row => row.At).ThenByDescending(row => row.Id);
        var page = await paging.TakeAsync(newestFirst, row => [row.At.Ticks, row.Id], ct);
        return TypedResults.Ok(page.Select(AuditEntryResponse.Of));
    }
}

internal sealed record AuditQuery : WindowQuery
{
    public PageQuery? Page { get; init; }

    [Description("A token's name, or a person, in any letter case."), StringLength(1000)]
    public string? Actor { get; init; }

    public uint? Rsu { get; init; }

    [StringLength(Limits.NameLength)]
    public string? Fleet { get; init; }

    [Description("Requests that named this vehicle. A read of all vehicles names none.")]
    public uint? Vehicle { get; init; }

    public IQueryable<AuditEntry> Apply(IQueryable<AuditEntry> entries)
    {
        // What PostgreSQL takes for a letter's other case depends on its locale, so both are spelt out.
        var actor = "^" + string.Concat((Actor ?? "").EnumerateRunes().Select(each => Rune.IsLetter(each)
            ? $"[{Rune.ToLowerInvariant(each)}{Rune.ToUpperInvariant(each)}{each}]"
            : Regex.Escape($"{each}"))) + "$";
        var fleet = Fleet?.ToLowerInvariant();
        return entries.Where(row =>
            (Actor == null || Regex.IsMatch(row.Actor, actor)) && (Rsu == null || row.Rsu == Rsu)
            && (fleet == null || row.Fleet == fleet) && (Vehicle == null || row.Vehicle == Vehicle)
            && (Since == null || row.At >= Since) && (Until == null || row.At < Until));
    }
}

internal sealed record AuditEntryResponse(
    DateTime At,
    [property: Description("The token's name, or the person.")] string Actor,
    [property: Description("Tells apart actors that share a name.")] string ActorId,
    string Action,
    uint? Rsu,
    string? Fleet,
    uint? Vehicle,
    [property: Description("The request's other parameters.")] Dictionary<string, string> Filter,
    [property: Description("What a change did.")] Dictionary<string, object?>? Detail,
    [property: Description("How a change was answered. Null for a read, and for a change whose end is not known.")]
    int? Status)
{
    public static AuditEntryResponse Of(AuditEntry row) => new(
        row.At, row.Actor, row.ActorId, row.Action, row.Rsu, row.Fleet, row.Vehicle,
        JsonSerializer.Deserialize<Dictionary<string, string>>(row.Filter)!,
        JsonSerializer.Deserialize<Dictionary<string, object?>>(row.Detail ?? "null"), row.Status);
}
