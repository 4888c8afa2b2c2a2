using System.Net;
using Microsoft.Data.Sqlite;

namespace RsuProvenance.Cli.Gateway;

/// <summary>
/// Sends heartbeats, and the spool's frames oldest first. A frame leaves the spool only when the service has answered
/// for that very frame; whatever else goes wrong is tried again, for ever.
/// </summary>
internal sealed class Uplink(GatewayOptions options, ServiceClient client, GatewayClock clock, Spool spool)
{
    private const int MostFrames = 1000, MostBytes = 256 * 1024;

    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(8);
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(45);

    private readonly Notice outage = new(options.Time), refusals = new(options.Time);
    private DateTimeOffset heartbeatDue = DateTimeOffset.MinValue;

    // Halved by each batch that fails, which suits a slow link and a proxy's limit, and singles out a bad frame.
    private int batchSize = MostFrames;

    public async Task RunAsync(CancellationToken ct)
    {
        var backoff = ShortestWait;
        while (true)
        {
            try
            {
                // No frame goes before a heartbeat is taken. Its answer sets the clock, and a service that is too old
                // for it would refuse frames.
                if (clock.Now >= heartbeatDue)
                    await SendHeartbeatAsync(ct);
                var nextBatch = Task.Delay(ShortestWait, ct);
                if (await SendBatchAsync(ct))
                {
                    backoff = ShortestWait;
                    Garbage.CollectYoung();
                }
                if (spool.Counts.Backlog < batchSize / 10 + 1)
                    await nextBatch;
            }
            catch (Exception failure)
                when (failure is HttpRequestException or OperationCanceledException or JsonException or SqliteException)
            {
                ct.ThrowIfCancellationRequested();
                var cause = failure is OperationCanceledException
                    ? "No answer in time"
                    : failure.GetBaseException().Message;
                var what = failure is SqliteException ? "use the spool" : $"send to {client.Url}";
                outage.Warn($"Cannot {what}: {cause.TrimEnd('.')}. Trying again. {spool.Counts}");
                await Task.Delay(backoff * (1 + Random.Shared.NextDouble()) / 2, ct);
                backoff = backoff * 2 < LongestWait ? backoff * 2 : LongestWait;
            }
        }
    }

    private async Task SendHeartbeatAsync(CancellationToken ct)
    {
        var counts = spool.Counts;
        var heartbeat = new Heartbeat(options.Time.GetUtcNow(), options.HeartbeatSeconds, counts.Backlog, counts);
        var answer = await PostAsync("heartbeat", heartbeat, ct);
        if (answer.Status is not HttpStatusCode.NoContent)
            throw Failure(answer);
        heartbeatDue = clock.Now.AddSeconds(options.HeartbeatSeconds);
    }

    /// <returns>Whether there was anything to send.</returns>
    private async Task<bool> SendBatchAsync(CancellationToken ct)
    {
        var frames = spool.Oldest(batchSize, MostBytes);
        if (frames.Count == 0)
            return false;

        var (size, entries) = (batchSize, frames.ConvertAll(EnvelopeFor));
        batchSize = Math.Max(1, frames.Count / 2);
        var answer = await PostAsync("packets/batch", entries, ct);
        if (frames is [var lone] && answer.Status is HttpStatusCode.InternalServerError)
            spool.MoveToBack(lone.Id);
        if (answer is not { Status: HttpStatusCode.OK, Body.ValueKind: JsonValueKind.Array }
            || answer.Body.GetArrayLength() != frames.Count)
            throw Failure(answer);

        batchSize = Math.Min(MostFrames, size * 2);
        Settle(frames, entries, answer.Body.Deserialize<Receipt[]>(ServiceClient.JsonOptions)!);
        outage.Clear($"The service takes frames again. {spool.Counts}");
        return true;
    }

    private Envelope EnvelopeFor(WaitingFrame waiting)
    {
        // Only frames are spooled.
        _ = Frame.TryParse(waiting.Frame.Bytes, out var frame, out _);
        return new Envelope(
            frame.Sender, frame.Packet.ToArray(), clock.ToServiceTime(waiting.Frame.At, waiting.Lead),
            frame.Payload.IsEmpty ? null : frame.Payload.ToArray())
        {
            TimeIsDoubtful = waiting.Lead is null,
        };
    }

    private void Settle(List<WaitingFrame> frames, List<Envelope> entries, Receipt[] receipts)
    {
        List<long> stored = [], refused = [];
        foreach (var (frame, entry, receipt) in frames.Zip(entries, receipts))
        {
            // A time that this answer has shown to be in the service's future is our mistake, not the frame's.
            var isLasting = receipt.Status is >= 400 and < 500 and not 429 && entry.ReceivedAt <= clock.ServiceNow;
            if (receipt.Status is 200 or 201)
            {
                stored.Add(frame.Id);
            }
            else if (isLasting)
            {
                refused.Add(frame.Id);
                refusals.Warn($"The service refused a frame: {receipt.Detail} [{receipt.Status} {receipt.Code}]");
            }
        }

        if (stored.Count + refused.Count == 0)
            throw new HttpRequestException($"{receipts[0].Detail} [{receipts[0].Status} {receipts[0].Code}]");
        spool.Remove(stored, refused);
    }

    private async Task<Answer> PostAsync(string route, object body, CancellationToken ct)
    {
        var request = ServiceClient.Request(HttpMethod.Post, $"v1/rsus/{options.Rsu}/{route}", body);
        var askedAt = clock.Now;
        var answer = await client.SendOnceAsync(request, Timeout, ct);

        // A proxy's error page tells the proxy's time.
        var isTheService = answer.Code is not null || answer.Status is HttpStatusCode.NoContent
            || answer.Body.ValueKind is JsonValueKind.Array;
        if (isTheService && answer.Response.Headers.Date is { } date && clock.Compare(askedAt, date))
            NoteLead(clock.Lead!.Value);
        return answer;
    }

    private void NoteLead(TimeSpan lead)
    {
        spool.SaveLead(lead);
        if (lead != TimeSpan.Zero)
        {
            Output.Warn(
                $"The frames' stamps are {Math.Abs(lead.TotalSeconds):0} s {(lead.Ticks > 0 ? "ahead of" : "behind")}" +
                " the service's clock, and are corrected by that much. Set whichever clock is wrong.");
        }
    }

    private static HttpRequestException Failure(Answer answer) => new(
        answer.Status is HttpStatusCode.Unauthorized or HttpStatusCode.Forbidden
            ? $"{answer.Problem} Put a new token in RSU_TOKEN, and start the gateway again"
            : answer.Problem);

    private sealed record Heartbeat(DateTimeOffset Clock, int Interval, long Backlog, Counts Counts);
}
