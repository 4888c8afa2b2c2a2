namespace RsuProvenance.Core.Traces;

/// <summary>Gives a day to a time of day.</summary>
internal static class Midnight
{
    /// <summary>The instant with that time of day which is within twelve hours of another.</summary>
    public static DateTimeOffset Nearest(DateTimeOffset other, TimeSpan timeOfDay)
    {
        var ahead = timeOfDay - other.UtcDateTime.TimeOfDay;
        var ticks = other.UtcTicks + (long)Math.IEEERemainder(ahead.Ticks, TimeSpan.TicksPerDay);
        return new DateTimeOffset(Math.Clamp(ticks, 0, DateTimeOffset.MaxValue.Ticks), TimeSpan.Zero);
    }
}
