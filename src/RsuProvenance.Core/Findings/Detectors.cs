using System.Text.Json;
using System.Text.Json.Serialization;
using RsuProvenance.Core.Decoding;

namespace RsuProvenance.Core.Findings;

/// <summary>
/// Watches one RSU's receptions, in the order in which they were stored. The only clock is their newest time, so the
/// same receptions give the same symptoms at any speed, wherever the detectors are saved and loaded in between.
/// </summary>
public sealed class Detectors
{
    /// <summary>Raise this when the memory's shape changes. A release forgets what another wrote.</summary>
    private const byte Format = 1;

    /// <summary>How often, by the RSU's clock, silence is looked for and the past is forgotten.</summary>
    private const long BeatTicks = 2 * TimeSpan.TicksPerSecond;

    [JsonInclude]
    internal DateTime Now { get; set; }

    [JsonInclude]
    internal Whereabouts Whereabouts { get; init; } = new();

    [JsonInclude]
    internal RouteDetector Routes { get; init; } = new();

    [JsonInclude]
    internal SilenceDetector Silence { get; init; } = new();

    [JsonInclude]
    internal SuspectDetector Suspects { get; init; } = new();

    [JsonInclude]
    internal ErrorDetector Errors { get; init; } = new();

    /// <param name="memory">What <see cref="Save"/> gave, or null to start afresh.</param>
    public static Detectors Load(byte[]? memory) =>
        memory is [Format, ..] ? JsonSerializer.Deserialize<Detectors>(memory.AsSpan(1))! : new();

    public byte[] Save() => [Format, .. JsonSerializer.SerializeToUtf8Bytes(this)];

    /// <summary>Adds what one reception shows to <paramref name="symptoms"/>.</summary>
    public void Observe(Observation seen, List<Symptom> symptoms)
    {
        if (seen.Outcome is Outcome.Resolved)
            Whereabouts.Follow(seen, symptoms);
        if (seen.Outcome is Outcome.Irregular)
            Routes.Observe(seen, symptoms);
        Suspects.Observe(seen, Whereabouts, symptoms);
        Silence.Observe(seen, symptoms);
        Errors.Observe(seen, symptoms);

        if (seen.At <= Now)
            return;
        var beats = seen.At.Ticks / BeatTicks > Now.Ticks / BeatTicks;
        Now = seen.At;
        if (!beats)
            return;

        Silence.Listen(seen.Road, Now, Whereabouts, symptoms);
        Whereabouts.Forget(Now);
        Routes.Forget(Now);
        Suspects.Forget(Now);
    }
}
