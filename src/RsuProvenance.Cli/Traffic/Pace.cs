using RsuProvenance.Core.Emulation;

namespace RsuProvenance.Cli.Traffic;

/// <summary>How fast the traffic's time runs against the clock on the wall.</summary>
/// <param name="Factor">Seconds of traffic for each real second; infinite when flat out.</param>
internal readonly record struct Pace(double Factor)
{
    public static readonly Pace FlatOut = new(double.PositiveInfinity);

    /// <summary>How long this much traffic takes to play.</summary>
    public TimeSpan WallTime(TimeSpan traffic) => traffic / Factor;

    /// <summary>
    /// The latest whole second at which traffic of this length can start, so that none of it is dated in the future.
    /// </summary>
    public DateTimeOffset Start(DateTimeOffset now, TimeSpan length) =>
        Snapshot.StartOf(Factor > 1 ? now - (length - WallTime(length)) : now);
}
