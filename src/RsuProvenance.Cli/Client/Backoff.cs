namespace RsuProvenance.Cli.Client;

/// <summary>The waits between the tries of one request: doubling, with jitter, and never shorter than asked.</summary>
internal sealed class Backoff(TimeProvider time)
{
    private static readonly TimeSpan First = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(8);

    private readonly long started = time.GetTimestamp();

    public int Waits { get; private set; }

    /// <summary>
    /// The next wait, or null where it would end more than <paramref name="patience"/> after the first try.
    /// </summary>
    public TimeSpan? Next(TimeSpan patience, TimeSpan? retryAfter = null)
    {
        var doubled = First * Math.Min(Math.Pow(2, Waits), Longest / First);
        var wait = (retryAfter > doubled / 2 ? retryAfter.Value : doubled / 2)
            + doubled / 2 * Random.Shared.NextDouble();
        Waits++;
        return time.GetElapsedTime(started) + wait <= patience ? wait : null;
    }
}
