namespace RsuProvenance.Core.Emulation;

/// <summary>
/// A vehicle enrols for a short time and renews while it stays on the road, so one that leaves soon costs the decoder
/// nothing.
/// </summary>
internal static class Lease
{
    private static readonly TimeSpan Length = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan Notice = TimeSpan.FromSeconds(5);

    public static bool IsDue(DateTimeOffset expiresAt, DateTimeOffset now) => expiresAt - now <= Notice;

    public static DateTimeOffset From(DateTimeOffset now) => now + Length;
}
