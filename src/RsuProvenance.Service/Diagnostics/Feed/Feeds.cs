using System.Collections.Concurrent;
using System.Diagnostics;
using RsuProvenance.Service.Access;
using RsuProvenance.Service.Receptions;
using RsuProvenance.Service.Requests;
using RsuProvenance.Service.Storage;

namespace RsuProvenance.Service.Diagnostics.Feed;

/// <summary>
/// The open feeds. Each reads committed rows at its own pace and holds no connection in between, so ingest knows
/// nothing of them, and a reader may resume on any replica.
/// </summary>
internal sealed class Feeds(Database database, TokenCheck tokens)
{
    private static readonly TimeSpan Rest = TimeSpan.FromMilliseconds(200);
    private readonly ConcurrentDictionary<uint, (long ReadAt, Task<long> Number)> ends = new();
    private readonly Seats seats = new(Limits.FeedReaders, "feeds");

    public Task FollowAsync(HttpContext context, uint rsu, FeedQuery query) => seats.UseAsync(context, async ct =>
    {
        var reader = new FeedReader(context.Response, database, rsu, query, await FindStartAsync(context, rsu, query));
        await reader.OpenAsync(ct);
        var opened = Stopwatch.GetTimestamp();
        while (!ct.IsCancellationRequested && await tokens.AuthoriseAsync(context, Policy.Viewer, rsu) is null)
        {
            var caughtUp = await reader.AdvanceAsync(await ShareEndAsync(rsu), ct);
            if (Stopwatch.GetElapsedTime(opened).TotalSeconds >= query.Seconds)
                return;
            if (caughtUp)
                await Task.Delay(Rest, ct).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    });

    private async Task<long> FindStartAsync(HttpContext context, uint rsu, FeedQuery query)
    {
        var end = await ReadEndAsync(rsu);
        var id = context.Request.Headers["Last-Event-ID"].ToString() is [_, ..] header ? header : query.After;
        return id is null ? end
            : Reception.NumberOf(rsu, id) is { } number && number <= end ? number
            : throw RefusalCode.InvalidRequest.Exception(
                $"Last-Event-ID and after must be an id from {rsu}-0 to {rsu}-{end}. Leave both out to start now.");
    }

    /// <summary>The readers of one RSU share a look at its ledger.</summary>
    private Task<long> ShareEndAsync(uint rsu)
    {
        if (!ends.TryGetValue(rsu, out var end) || Stopwatch.GetElapsedTime(end.ReadAt) > Rest / 2)
            ends[rsu] = end = (Stopwatch.GetTimestamp(), ReadEndAsync(rsu));
        return end.Number;
    }

    private async Task<long> ReadEndAsync(uint rsu)
    {
        await using var db = database.Open();
        return await db.LastNumberAsync(rsu, CancellationToken.None);
    }
}
