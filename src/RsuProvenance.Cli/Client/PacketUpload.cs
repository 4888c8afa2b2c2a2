using System.Text.Json;
using RsuProvenance.Cli.Terminal;

namespace RsuProvenance.Cli.Client;

/// <summary>The body of a request that hands one packet to the service.</summary>
internal sealed record Envelope(uint From, byte[] Packet, DateTimeOffset? ReceivedAt);

/// <summary>What became of one packet of a batch.</summary>
internal sealed record Receipt(int Status, string? Id, string? Code, string? Detail);

internal static class PacketUpload
{
    private const int BatchSize = 2000;

    /// <summary>
    /// Gives a receipt for each packet, in order. Those that the service had no room for are sent again.
    /// </summary>
    public static async Task<Receipt[]> SendPacketsAsync(
        this ServiceClient client, uint rsu, IReadOnlyList<Envelope> packets, CancellationToken ct)
    {
        var receipts = new Receipt[packets.Count];
        foreach (var batch in Enumerable.Range(0, packets.Count).Chunk(BatchSize))
        {
            var backoff = new Backoff(client.Time);
            for (var waiting = batch; ;)
            {
                var body = waiting.Select(i => packets[i]).ToList();
                var answer = await client.SendAsync(HttpMethod.Post, $"v1/rsus/{rsu}/packets/batch", body, ct);
                foreach (var (i, receipt) in waiting.Zip(Receipts(answer.OrThrow(), waiting.Length)))
                    receipts[i] = receipt;

                int[] turnedAway = [.. waiting.Where(i => receipts[i].Status is 429 or 503)];
                if (turnedAway.Length == 0)
                    break;
                // A service that takes some of them each time is slow, not away.
                if (turnedAway.Length < waiting.Length)
                    backoff = new Backoff(client.Time);
                waiting = turnedAway;
                var trouble = $"{waiting.Length} packets were turned away: {receipts[waiting[0]].Detail}";
                await client.BackOffAsync(backoff, trouble, answer.RetryAfter, ct);
            }
        }

        return receipts;
    }

    private static Receipt[] Receipts(JsonElement answer, int count) =>
        answer.ValueKind is JsonValueKind.Array && answer.GetArrayLength() == count
            ? answer.Deserialize<Receipt[]>(ServiceClient.JsonOptions)!
            : throw new CommandException(ExitCode.Failed, $"The service did not answer each of {count} packets.");
}
