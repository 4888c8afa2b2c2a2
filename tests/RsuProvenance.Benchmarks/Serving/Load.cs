using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using System.Threading.Channels;

namespace RsuProvenance.Benchmarks.Serving;

/// <summary>
/// Sends a fixed list of requests to a server on loopback, and fails unless every packet in them is stored.
/// </summary>
internal static class Load
{
    /// <summary>
    /// Each connection sends its next request as soon as the last is answered. One thread polls them all, as wrk does,
    /// which leaves the server more of the cores than a task for each would.
    /// </summary>
    public static Task FlatOutAsync(int port, int connections, byte[][] requests) => Task.Factory.StartNew(() =>
    {
        var (unsent, waiting) = (new Queue<byte[]>(requests), new Dictionary<Socket, Connection>());
        while (waiting.Count < connections && unsent.TryDequeue(out var first))
        {
            var connection = new Connection(port);
            waiting.Add(connection.Socket, connection);
            connection.Send(first);
        }

        for (List<Socket> ready = []; waiting.Count > 0; ready.Clear())
        {
            ready.AddRange(waiting.Keys);
            Socket.Select(ready, null, null, Timeout.InfiniteTimeSpan);
            foreach (var socket in ready)
            {
                var connection = waiting[socket];
                if (!connection.Receive())
                    continue;
                ExpectStored(connection.Status, connection);
                if (unsent.TryDequeue(out var next))
                    connection.Send(next);
                else if (waiting.Remove(socket))
                    connection.Dispose();
            }
        }
    }, TaskCreationOptions.LongRunning);

    /// <summary>
    /// Requests fall due at a steady rate, however slow the answers, and each one's time runs from then.
    /// </summary>
    /// <returns>Milliseconds for each request.</returns>
    public static async Task<IReadOnlyCollection<double>> SteadyAsync(
        int port, int connections, IEnumerable<byte[]> requests, double perSecond)
    {
        var (due, latencies) = (Channel.CreateUnbounded<(byte[] Request, long At)>(), new ConcurrentQueue<double>());
        var sending = OnEachAsync(port, connections, async connection =>
        {
            await foreach (var (request, at) in due.Reader.ReadAllAsync())
            {
                ExpectStored(await connection.SendAsync(request), connection);
                latencies.Enqueue(Stopwatch.GetElapsedTime(at).TotalMilliseconds);
            }
        });
        await Task.Factory.StartNew(() =>
        {
            var clock = Stopwatch.StartNew();
            foreach (var (index, request) in requests.Index().TakeWhile(_ => !sending.IsCompleted))
            {
                while (clock.Elapsed.TotalSeconds * perSecond < index)
                    Thread.Sleep(1);
                due.Writer.TryWrite((request, Stopwatch.GetTimestamp()));
            }

            due.Writer.Complete();
        }, TaskCreationOptions.LongRunning);
        await sending;
        return latencies;
    }

    public static Task OnEachAsync(int port, int connections, Func<Connection, Task> send) =>
        Task.WhenAll(Enumerable.Range(0, connections).Select(_ => Task.Run(async () =>
        {
            using var connection = new Connection(port);
            await send(connection);
        })));

    public static async Task<double> SecondsAsync(Func<Task> work)
    {
        var clock = Stopwatch.StartNew();
        await work();
        return clock.Elapsed.TotalSeconds;
    }

    private static void ExpectStored(int status, Connection connection)
    {
        var isBatch = status == 200 && connection.Answer.IndexOf("[{\"status\":201"u8) >= 0;
        if (status != 201 && !(isBatch && connection.Answer.IndexOf("\"code\""u8) < 0
            && connection.Answer.IndexOf("\"status\":200"u8) < 0))
            throw new InvalidOperationException(
                "A packet was not stored: " +
                $"{Encoding.UTF8.GetString(connection.Answer[..Math.Min(600, connection.Answer.Length)])}");
    }
}
