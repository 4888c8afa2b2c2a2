namespace RsuProvenance.Service;

/// <summary>The service's fixed limits. docs/limits.md states them for users.</summary>
internal static class Limits
{
    public const int BodyBytes = 64 * 1024;
    public const int ListBodyBytes = 16 * 1024 * 1024;
    public const int RoadBodyBytes = 32 * 1024 * 1024;
    public const int JsonDepth = 32;
    public const int NameLength = 200;

    public const int Batch = 10_000;
    public const int Page = 1_000;
    public const int Segments = 10_000;

    /// <summary>Vehicles that have not expired, at one RSU; also the most in one enrolment.</summary>
    public const int Roster = 20_000;

    /// <summary>Vehicles that a late packet is decoded against, those that have since expired included.</summary>
    public const int LateRoster = 100_000;

    /// <summary>Packets between arrival and commit.</summary>
    public const int QueuedPacketsPerRsu = 50_000;
    public const int QueuedPackets = 100_000;

    public static readonly TimeSpan ClockSkew = TimeSpan.FromSeconds(60);
    public static readonly TimeSpan DuplicateWindow = TimeSpan.FromHours(24);
}
