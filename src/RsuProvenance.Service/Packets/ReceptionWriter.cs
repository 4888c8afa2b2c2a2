using System.Diagnostics;
using Npgsql;
using RsuProvenance.Service.Requests;
using RsuProvenance.Service.Storage;

namespace RsuProvenance.Service.Packets;

/// <summary>
/// Gathers concurrent requests into shared commits. Each RSU has at most one commit under way, and whatever arrives
/// meanwhile forms the next. There is no timer, so a lone packet never waits for company.
/// </summary>
internal sealed class ReceptionWriter(Database database, WriteProbe probe, IngestMetrics metrics) : IDisposable
{
    private readonly Lock gate = new();

    /// <summary>An RSU has an entry for as long as a task is draining it.</summary>
    private readonly Dictionary<uint, Queue<Write>> lanes = [];
    private readonly SemaphoreSlim connections = new(Database.Writers);
    private long failedAt, committedAt;

    /// <summary>
    /// Completes after the commit. Each arrival then has its reception, or a refusal, or neither where it is a
    /// duplicate.
    /// </summary>
    /// <param name="revision">
    /// If given, nothing is stored and the answer is false unless the network is still at this revision.
    /// </param>
    public Task<bool> TryStoreAsync(uint rsu, Arrival[] arrivals, long? revision)
    {
        var write = new Write(arrivals, revision);
        lock (gate)
        {
            if (lanes.TryGetValue(rsu, out var lane))
            {
                lane.Enqueue(write);
                return write.Task;
            }

            lanes[rsu] = new Queue<Write>([write]);
        }

        using (ExecutionContext.SuppressFlow())
            _ = Task.Run(() => DrainAsync(rsu));
        return write.Task;
    }

    public void Dispose() => connections.Dispose();

    private async Task DrainAsync(uint rsu)
    {
        do
        {
            var waitingSince = Stopwatch.GetTimestamp();
            await connections.WaitAsync();
            var group = Take(rsu, Limits.Batch);
            try
            {
                // With the database away, RSUs in line for a connection would each wait out a timeout in turn.
                if (failedAt > waitingSince && committedAt < waitingSince)
                    throw new RefusalException(Database.Unavailable);
                await CommitAsync(rsu, group);
                committedAt = Stopwatch.GetTimestamp();
            }
            catch (Exception error)
            {
                failedAt = Stopwatch.GetTimestamp();
                var cause = database.NoteFailure(error) ? new RefusalException(Database.Unavailable) : error;
                foreach (var write in group.Concat(Take(rsu, int.MaxValue)))
                    write.TrySetException(cause);
            }
            finally
            {
                connections.Release();
            }
        }
        while (!TryClose(rsu));
    }

    private List<Write> Take(uint rsu, int mostPackets)
    {
        lock (gate)
        {
            var (lane, group) = (lanes[rsu], new List<Write>());
            for (var taken = 0; taken < mostPackets && lane.TryDequeue(out var write); taken += write.Arrivals.Length)
                group.Add(write);
            return group;
        }
    }

    private bool TryClose(uint rsu)
    {
        lock (gate)
            return lanes[rsu].Count == 0 && lanes.Remove(rsu);
    }

    private async Task CommitAsync(uint rsu, List<Write> group)
    {
        var started = Stopwatch.GetTimestamp();
        var revision = await CommitSoundRowsAsync(rsu, [.. group.SelectMany(write => write.Rows)], probed: false);
        metrics.Committed(Stopwatch.GetElapsedTime(started));
        foreach (var write in group)
            write.SetResult(write.Revision is null || write.Revision == revision || !write.Arrivals[0].IsPending);
    }

    /// <summary>
    /// Where the database rejects a row, halves the group until that row is alone, so that the others are stored.
    /// </summary>
    private async Task<long?> CommitSoundRowsAsync(uint rsu, PendingRow[] rows, bool probed)
    {
        try
        {
            await using var connection = await database.OpenForCommitAsync();
            return await ReceptionCommit.RunAsync(connection, rsu, rows);
        }
        catch (PostgresException rejected) when (rejected.SqlState is ['2', '2' or '3', ..] or ['P', '0', ..])
        {
            database.NoteFailure(rejected);
            if (!probed && !await probe.CanStoreAsync())
                throw;
            if (rows is [var row])
            {
                row.Arrival.Refusal = RefusalCode.Unstorable.Because(
                    $"The database rejects this packet's row (SQLSTATE {rejected.SqlState}), and takes others. Its " +
                    "log says why.");
                return null;
            }

            var first = await CommitSoundRowsAsync(rsu, rows[..(rows.Length / 2)], probed: true);
            return await CommitSoundRowsAsync(rsu, rows[(rows.Length / 2)..], probed: true) ?? first;
        }
    }

    private sealed class Write(Arrival[] arrivals, long? revision)
        : TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public Arrival[] Arrivals => arrivals;
        public long? Revision => revision;
        public IEnumerable<PendingRow> Rows => arrivals.Select(arrival => new PendingRow(arrival, revision));
    }
}
