using RsuProvenance.Core.Decoding;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Findings;

/// <summary>
/// Finds the vehicle on which damaged packets gather. A partial path ends at a relay that tampers, but one short of a
/// vehicle with a wrong key. So that one is known by its own packets: none resolves, and they break at its own hop.
/// </summary>
internal sealed class SuspectDetector
{
    private const int FewestOwnPackets = 5;
    private const int FewestRelayed = 10;

    /// <summary>A relay that has this share of all the damage, and no sound packet, is named without waiting.</summary>
    private const double LionsShare = 0.7;

    /// <summary>Longer than a passing vehicle stays the next relay of the real culprit.</summary>
    private static readonly TimeSpan Persistence = TimeSpan.FromSeconds(10);

    /// <summary>A resolved packet shows for this long that its vehicles' keys are right.</summary>
    private static readonly TimeSpan Vouching = TimeSpan.FromSeconds(30);

    /// <summary>How many damaged packets there have been.</summary>
    public long Damaged { get; set; }

    public Dictionary<uint, Suspicion> Keys { get; init; } = [];
    public Dictionary<uint, Suspicion> Relays { get; init; } = [];

    public void Observe(Observation seen, Whereabouts whereabouts, List<Symptom> symptoms)
    {
        if (seen.Outcome is Outcome.Resolved or Outcome.Irregular && Keys.Count + Relays.Count > 0)
            Exonerate(seen);
        if (seen.Outcome is not (Outcome.Altered or Outcome.Unrecoverable))
            return;

        Damaged++;
        var symptom = BlameNamed(seen) ?? (FindOddKey(seen, whereabouts) is { } vehicle
            ? BlameKey(seen, vehicle, NextAfterSource(seen))
            : BlameRelay(seen));
        if (symptom is null)
            return;

        // A partial path's segments may have fitted by chance.
        symptoms.Add(whereabouts.Of(symptom.Vehicle!.Value) is { } at && at.Dictionary == seen.Road.Version
            && IsRecent(at, seen) ? symptom with { Segment = at.Segment } : symptom);
    }

    public void Forget(DateTime now)
    {
        Keys.Forget(suspicion => now - suspicion.LastAt > Finding.ClearsAfter);
        Relays.Forget(relay => now - (relay.Named ? relay.LastAt : relay.FirstAt) > Finding.ClearsAfter);
    }

    private static bool IsRecent(Whereabouts.Sighting sighting, Observation seen) => seen.At - sighting.At <= Vouching;

    private void Exonerate(Observation seen)
    {
        foreach (var (index, hop) in seen.Path.Index())
        {
            Keys.Remove(hop.Vehicle);
            if (index > 0 && Relays.TryGetValue(hop.Vehicle, out var suspicion))
                suspicion.Sound++;
        }
    }

    /// <summary>Whatever passed a vehicle that has been named is put down to it, and to nobody else.</summary>
    private Symptom? BlameNamed(Observation seen)
    {
        if (Keys.GetValueOrDefault(seen.Source) is { Named: true })
            return BlameKey(seen, seen.Source, NextAfterSource(seen));

        var known = Known(seen);
        foreach (var (index, (vehicle, segment)) in known.Index())
        {
            if (Keys.GetValueOrDefault(vehicle) is { Named: true })
                return BlameKey(seen, vehicle, index + 1 < known.Length ? known[index + 1] : null);
            if (Relays.GetValueOrDefault(vehicle) is { Named: true } relay)
                return Name(seen, vehicle, Add(relay, seen)) with { Segment = segment > 0 ? segment : null };
        }

        return null;
    }

    /// <summary>The vehicle at which the packet breaks, if that is known and nothing vouches for its key.</summary>
    private uint? FindOddKey(Observation seen, Whereabouts whereabouts)
    {
        if (MissingVehicle(seen) is not { } missing || (whereabouts.Of(missing) is { } at && IsRecent(at, seen)))
            return null;
        if (seen.Path is not [var head, ..])
            return missing;

        // Two odd keys just before one relay are less likely than that relay tampering.
        var next = Relays.Recall(head.Vehicle);
        next.FirstAt = next.Damaged == 0 ? seen.At : next.FirstAt;
        next.HasManyBehind |= (next.Behind ??= missing) != missing;
        return next.HasManyBehind ? null : missing;
    }

    private static uint? MissingVehicle(Observation seen) =>
        seen.Path is [] ? seen.From : seen.Path.Length == seen.Hops - 1 ? seen.Source : null;

    private static Hop? NextAfterSource(Observation seen) =>
        seen.Path.Length == seen.Hops - 1 && seen.Path is [var head, ..] ? head : null;

    /// <summary>The partial path, or else the last vehicle alone, in segment 0 for unknown.</summary>
    private static Hop[] Known(Observation seen) => seen.Path is [] ? [new Hop(seen.From, 0)] : seen.Path;

    /// <param name="next">The relay after it, which is not to blame for where the partial path ends.</param>
    private Symptom? BlameKey(Observation seen, uint vehicle, Hop? next)
    {
        var suspicion = Add(Keys.Recall(vehicle), seen);
        if (next is { } excused && Relays.TryGetValue(excused.Vehicle, out var relay) && !relay.Named)
            (relay.Damaged, relay.FirstAt) = (0, seen.At);

        return suspicion.Damaged >= FewestOwnPackets
            ? Name(seen, vehicle, suspicion) with { OtherVehicle = next?.Vehicle, OtherSegment = next?.Segment }
            : null;
    }

    private Symptom? BlameRelay(Observation seen)
    {
        // Where the whole path fits, bits were added or the seal was changed, and any relay may have done it.
        var candidates = seen.Path.Length == seen.Hops && seen.Hops > 1 ? seen.Path[1..] : Known(seen)[..1];
        var ((vehicle, segment), suspicion) = candidates
            .Select(hop => (Hop: hop, Suspicion: Add(Relays.Recall(hop.Vehicle), seen))).ToList()
            .MaxBy(each => each.Suspicion.Damaged);

        var persists = suspicion.LastAt - suspicion.FirstAt >= Persistence && suspicion.Damaged >= suspicion.Sound;
        var standsOut = suspicion.Sound == 0 && suspicion.Damaged >= LionsShare * (Damaged - suspicion.DamagedBefore);
        return suspicion.Damaged >= FewestRelayed && (persists || standsOut)
            ? Name(seen, vehicle, suspicion) with { Segment = segment > 0 ? segment : null }
            : null;
    }

    private Suspicion Add(Suspicion suspicion, Observation seen)
    {
        if (suspicion.Damaged++ == 0)
            (suspicion.FirstAt, suspicion.DamagedBefore) = (seen.At, Damaged - 1);
        if (seen.At > suspicion.LastAt)
            suspicion.LastAt = seen.At;
        return suspicion;
    }

    private static Symptom Name(Observation seen, uint vehicle, Suspicion suspicion)
    {
        suspicion.Named = true;
        return seen.Shows(FindingKind.SuspectVehicle) with { Vehicle = vehicle, Since = suspicion.FirstAt };
    }

    internal sealed class Suspicion
    {
        public long Damaged { get; set; }

        /// <summary>The packets that it has relayed intact since the first damaged one.</summary>
        public long Sound { get; set; }

        /// <summary>The RSU's count of damaged packets before this vehicle's first.</summary>
        public long DamagedBefore { get; set; }
        public DateTime FirstAt { get; set; }
        public DateTime LastAt { get; set; }
        public bool Named { get; set; }

        /// <summary>The first source with an odd key whose packet came straight to this relay.</summary>
        public uint? Behind { get; set; }
        public bool HasManyBehind { get; set; }
    }
}
