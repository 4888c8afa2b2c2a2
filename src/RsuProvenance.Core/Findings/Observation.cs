using RsuProvenance.Core.Decoding;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Findings;

/// <summary>What the detectors need of a reception.</summary>
/// <param name="At">When the RSU heard it, in UTC.</param>
/// <param name="Path">The accepted arrangement or, where none was, the partial path. Source first.</param>
public sealed record Observation(
    long Number, DateTime At, WatchedRoad Road, uint Source, uint Sequence, int Hops, uint From, Outcome Outcome,
    Hop[] Path)
{
    internal Symptom Shows(FindingKind kind) => new(kind, At) { Dictionary = Road.Version, Receptions = [Number] };
}
