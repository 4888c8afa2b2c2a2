using RsuProvenance.Core.Traces;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Emulation;

/// <summary>Turns the fixes of a trace into snapshots, holding only the vehicles of the moment.</summary>
public static class RecordedTraffic
{
    // Loggers that write every other second, out of step with each other, should still meet.
    private static readonly TimeSpan FixLifetime = TimeSpan.FromSeconds(1);

    /// <summary>One snapshot for each second that has a fix, with each vehicle's last fix of that second.</summary>
    /// <param name="fixes">In order of time.</param>
    /// <param name="shift">Added to every time.</param>
    public static IEnumerable<Snapshot> Snapshots(IEnumerable<Fix> fixes, TimeSpan shift = default)
    {
        var latest = new SortedDictionary<string, (DateTimeOffset Second, Position Position)>(StringComparer.Ordinal);
        DateTimeOffset? current = null;
        foreach (var fix in fixes)
        {
            var second = Snapshot.StartOf(fix.Time);
            if (current is { } finished && second != finished)
                yield return Take(finished);
            current = second;
            latest[fix.Vehicle] = (second, fix.Position);
        }

        if (current is { } last)
            yield return Take(last);

        Snapshot Take(DateTimeOffset second)
        {
            foreach (var (name, _) in latest.Where(pair => second - pair.Value.Second > FixLifetime).ToList())
                latest.Remove(name);
            return new Snapshot(second + shift, [.. latest.Select(pair => (pair.Key, pair.Value.Position))]);
        }
    }
}
