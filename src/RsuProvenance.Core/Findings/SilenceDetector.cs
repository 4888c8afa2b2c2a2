using RsuProvenance.Core.Decoding;

namespace RsuProvenance.Core.Findings;

/// <summary>
/// Finds the first segment of a stretch that stopped talking. A gap in the traffic looks the same for a moment, but
/// it moves on, and it takes no crowd of vehicles off the air at once.
/// </summary>
internal sealed class SilenceDetector
{
    private const int FewestVanished = 2;

    /// <summary>Where thin traffic has lately broken the chain, this many must vanish from its first hop.</summary>
    private const int Crowd = 8;

    /// <summary>A segment talks steadily while it is never quiet for longer than this.</summary>
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ShortestTalk = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan ShortestSilence = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan Lately = TimeSpan.FromMinutes(15);

    /// <summary>The newest dictionary heard. The segments of older ones fall silent as vehicles move on.</summary>
    public int Version { get; set; }

    /// <summary>When a segment last came back from a pause that its neighbour did not share, and no finding.</summary>
    public DateTime MendedAt { get; set; }

    public Dictionary<int, Talk> Segments { get; init; } = [];

    public void Observe(Observation seen, List<Symptom> symptoms)
    {
        if (seen.Outcome is not (Outcome.Resolved or Outcome.Irregular) || seen.Road.Version < Version)
            return;
        if (seen.Road.Version > Version)
        {
            symptoms.AddRange(Segments.Where(pair => pair.Value.Silent).Select(pair => pair.Key).Order()
                .Select(segment => Of(segment, seen.At) with { Clears = true }));
            Segments.Clear();
            Version = seen.Road.Version;
        }

        foreach (var hop in seen.Path)
            Hear(hop.Segment, seen, symptoms);
    }

    public void Listen(WatchedRoad road, DateTime now, Whereabouts whereabouts, List<Symptom> symptoms)
    {
        if (road.Version != Version)
            return;

        var quiet = Segments.Where(pair => !pair.Value.Excused && now - pair.Value.LastAt >= ShortestSilence);
        foreach (var (segment, talk) in quiet.OrderBy(pair => pair.Key))
        {
            talk.Silent = talk.Silent || WasCutOff(road, segment, now, whereabouts);
            talk.Excused = !talk.Silent;
            if (talk.Silent)
            {
                symptoms.Add(Of(segment, now) with
                {
                    Since = talk.LastAt,
                    OtherSegment = road.Tree.Parent(segment),
                    Receptions = [talk.LastReception],
                });
            }
        }
    }

    private void Hear(int segment, Observation seen, List<Symptom> symptoms)
    {
        if (!Segments.TryGetValue(segment, out var talk))
            Segments[segment] = talk = new Talk { FirstAt = seen.At };

        // A late packet from just before the silence does not end it.
        if (seen.At <= talk.LastAt || (talk.Silent && seen.At - talk.LastAt <= Pause))
            return;
        if (talk.Silent)
            symptoms.Add(Of(segment, seen.At) with { Clears = true });
        else if (seen.At - talk.LastAt > Pause && NeighbourTalkedOn(seen.Road, segment, seen.At))
            MendedAt = seen.At;
        if (seen.At - talk.LastAt > Pause)
            talk.FirstAt = seen.At;
        (talk.LastAt, talk.LastReception, talk.Silent, talk.Excused) = (seen.At, seen.Number, false, false);
    }

    private bool NeighbourTalkedOn(WatchedRoad road, int segment, DateTime now) =>
        road.Tree.Parent(segment) is { } parent && Segments.TryGetValue(parent, out var nearer)
        && nearer.FirstAt <= Segments[segment].LastAt && now - nearer.LastAt <= Pause;

    private bool WasCutOff(WatchedRoad road, int segment, DateTime now, Whereabouts whereabouts)
    {
        var talk = Segments[segment];
        var (fewest, depth) = now - MendedAt <= Lately ? (Crowd, road.Reach - 1) : (FewestVanished, int.MaxValue);
        return talk.LastAt - talk.FirstAt >= ShortestTalk && NeighbourTalkedOn(road, segment, now)
            && whereabouts.Count(HasVanished) >= fewest;

        bool HasVanished(Whereabouts.Sighting last) => last.Dictionary == Version
            && (last.At - talk.LastAt).Duration() <= Pause && road.Tree.Allows(last.Segment, segment, depth);
    }

    private Symptom Of(int segment, DateTime at) =>
        new(FindingKind.SilentStretch, at) { Dictionary = Version, Segment = segment };

    /// <summary>A segment's latest spell of steady talk.</summary>
    internal sealed class Talk
    {
        public DateTime FirstAt { get; set; }
        public DateTime LastAt { get; set; }
        public long LastReception { get; set; }
        public bool Silent { get; set; }

        /// <summary>Whether its present silence has been judged to be no finding.</summary>
        public bool Excused { get; set; }
    }
}
