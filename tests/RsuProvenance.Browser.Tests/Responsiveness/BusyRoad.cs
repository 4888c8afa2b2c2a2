using System.Diagnostics;

namespace RsuProvenance.Browser.Tests.Responsiveness;

/// <summary>Honest packets of 1 to 7 hops, from vehicles that stand ten to a segment.</summary>
internal sealed class BusyRoad(TestRsu rsu)
{
    public const int Vehicles = 8 * PerSegment;
    private const int PerSegment = 10;

    private readonly Random random = new(1);

    public TestRsu Rsu => rsu;

    /// <summary>Sends a batch ten times a second, and gives the packets a second that the service stored.</summary>
    public async Task<double> SendAsync(int rate, TimeSpan length)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(100));
        var (clock, sent, stored) = (Stopwatch.StartNew(), 0, 0);
        while (await timer.WaitForNextTickAsync() && clock.Elapsed < length)
        {
            var due = Math.Min((int)(rate * clock.Elapsed.TotalSeconds) - sent, rate);
            if (due == 0)
                continue;
            var answers = await rsu.SendBatchAsync([.. Enumerable.Range(0, due).Select(_ => NextPacket())]);
            sent += due;
            stored += answers.Count(answer => (int)answer!["status"]! == 201);
        }

        return stored / clock.Elapsed.TotalSeconds;
    }

    private Sent NextPacket() => rsu.Relay(
    [
        .. Enumerable.Range(2, random.Next(1, 8)).Reverse()
            .Select(segment => ((uint)((segment - 1) * PerSegment + 1 + random.Next(PerSegment)), segment)),
    ]);
}
