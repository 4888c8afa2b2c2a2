using System.Runtime.CompilerServices;
using System.Threading.RateLimiting;
using RsuProvenance.Service.Projections;
using RsuProvenance.Service.Receptions;

namespace RsuProvenance.Service.Exports;

/// <summary>Streams receptions a page at a time, with no transaction or connection held between pages.</summary>
internal sealed class Exporter : IDisposable
{
    public const string JsonLines = "application/x-ndjson";

    private readonly ConcurrencyLimiter limiter = new(new() { PermitLimit = Limits.Exports });

    /// <summary>The most receptions in an export that gives no limit of its own.</summary>
    public int Limit { get; set; } = Limits.Export;

    public async Task ExportAsync(
        HttpContext context, uint rsu, ExportQuery query, ReceptionSearch search, ProvenanceDb db)
    {
        var ct = context.BeginLongResponse(limiter, $"{Limits.Exports} exports are open already. Try again later.");
        if (query.Limit is null && await IsPastLimitAsync(context, query, search, ct))
        {
            throw RefusalCode.TooLarge.Exception(
                $"More than {Limit} receptions match. Export them in parts with since and until, or give a limit.");
        }

        var name = await db.Rsus.Where(row => row.Id == rsu).Select(row => row.Name).SingleAsync(ct);
        var columns = new ReceptionColumns(name, await db.BlursAsync([rsu], ct));
        var receptions = PagesAsync(context, query, search, query.Limit ?? int.MaxValue, ct)
            .AbortOnStall(context, ct).Select(ReceptionResponse.Of);
        var response = context.Response;
        var file = query.Format is ExportFormat.Hops ? "hops.csv" : $"receptions.{Json.Word(query.Format)}";
        response.Headers.ContentDisposition = $"attachment; filename=rsu-{rsu}-{file}";
        await (query.Format switch
        {
            ExportFormat.Csv => CsvFile.WriteAsync(response, columns.OfReception, receptions, ct),
            ExportFormat.Hops => CsvFile.WriteAsync(
                response, columns.OfHop, receptions.SelectMany(r => (r.Path ?? []).Select((_, hop) => (r, hop))), ct),
            ExportFormat.Jsonl => WriteLinesAsync(response, receptions, ct),
            _ => GeoJsonFile.WriteAsync(response, receptions, columns.OfReception, db, ct),
        });
    }

    public void Dispose() => limiter.Dispose();

    private static async Task WriteLinesAsync(
        HttpResponse response, IAsyncEnumerable<ReceptionResponse> receptions, CancellationToken ct)
    {
        response.ContentType = JsonLines;
        var text = new StreamWriter(response.Body, bufferSize: 32 * 1024);
        await foreach (var reception in receptions.WithCancellation(ct))
            await text.WriteAsync(JsonSerializer.Serialize(reception, Json.Options) + "\n");
        await text.FlushAsync(ct);
    }

    private static async IAsyncEnumerable<List<Reception>> PagesAsync(
        HttpContext context, ExportQuery query, ReceptionSearch search, int most,
        [EnumeratorCancellation] CancellationToken ct)
    {
        (DateTime, long)? before = null;
        for (var left = most; left > 0; left -= Limits.Page)
        {
            if (!await context.IsStillAuthorisedAsync())
                throw Refusal.RevokedToken();
            var page = await search.FindAsync(query, before, Math.Min(left, Limits.Page), ct);
            yield return page;
            if (page.Count < Limits.Page)
                break;
            before = (page[^1].ReceivedAt, page[^1].Number);
        }
    }

    /// <summary>
    /// The outcome counts give bounds at once, but know no vehicles, and times only to ten seconds. Where the bounds
    /// do not settle it, the receptions are counted.
    /// </summary>
    private async Task<bool> IsPastLimitAsync(
        HttpContext context, ExportQuery query, ReceptionSearch search, CancellationToken ct)
    {
        var counts = (await RsuSummaries.BindAsync(context)).OutcomeCounts
            .Where(row => query.Outcome == null || row.Outcome == query.Outcome)
            .Where(row => query.Dictionary == null || row.Dictionary == query.Dictionary);
        if (await SumAsync(query.Since?.Floor(OutcomeCount.Span), query.Until) <= Limit)
            return false;
        if (query is { Source: null, Sequence: null, Vehicle: null, Segment: null }
            && await SumAsync(query.Since, query.Until?.Floor(OutcomeCount.Span)) > Limit)
            return true;
        return await PagesAsync(context, query, search, Limit + 1, ct).Select(page => page.Count).SumAsync(ct) > Limit;

        Task<long> SumAsync(DateTime? since, DateTime? until) => counts
            .Where(row => (since == null || row.Start >= since) && (until == null || row.Start < until))
            .SumAsync(row => (long)row.Receptions, ct);
    }
}
