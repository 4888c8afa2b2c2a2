using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Emulation;

/// <summary>Chooses a site and a culprit for each fault, and brings them onto the road when the time comes.</summary>
internal sealed class FaultStage
{
    private readonly Fleet fleet;
    private readonly EmulatorOptions options;
    private readonly List<(Participant Culprit, Position Position)> parked = [];
    private readonly HashSet<int> jammed = [];
    private readonly List<Segment> chain;
    private readonly int reach;
    private readonly Random random;
    private List<Participant>? crowd;

    public FaultStage(SegmentDictionary dictionary, Fleet fleet, EmulatorOptions options)
    {
        (this.fleet, this.options) = (fleet, options);
        reach = dictionary.Rules.Reach;
        random = new Random(~options.Seed);
        chain = LongestChain(dictionary, options.RadioRange);
        Faults = [.. options.Faults.Distinct().Select(Stage)];
    }

    public IReadOnlyList<Fault> Faults { get; }

    public bool Jams(int segment, DateTimeOffset time) => time >= options.FaultsStart && jammed.Contains(segment);

    public bool SilencesRsu(DateTimeOffset time) => IsOn(FaultKind.SilentRsu, time);

    public void Enter(DateTimeOffset time)
    {
        if (time < options.FaultsStart)
            return;
        foreach (var (culprit, position) in parked)
            fleet.Place(culprit, position, time);

        if (!IsOn(FaultKind.OutgrownRoster, time))
            return;
        var missing = Math.Max(1, options.Nodes * 3 / 2 - fleet.Enrolled);
        crowd ??= [.. Enumerable.Range(1, missing).Select(i => fleet.Create($"bystander-{i}"))];
        foreach (var bystander in crowd)
            fleet.KeepEnrolled(bystander, time);
    }

    private bool IsOn(FaultKind kind, DateTimeOffset time) =>
        time >= options.FaultsStart && options.Faults.Contains(kind);

    private Fault Stage(FaultKind kind)
    {
        var fault = new Fault(kind, options.FaultsStart);
        switch (kind)
        {
            case FaultKind.Wormhole:
                var (exitSite, entranceSite) = TwoSites();
                var exit = Park(fleet.Create("wormhole-exit"), exitSite);
                var entrance = Park(fleet.Create("wormhole-entrance"), entranceSite);
                entrance.Tunnel = exit;
                return fault with
                {
                    Vehicle = entrance.Id,
                    Segment = entranceSite.Id,
                    Accomplice = exit.Id,
                    OtherSegment = exitSite.Id,
                };
            case FaultKind.FalseLocation:
                var (trueSite, claimedSite) = TwoSites();
                var liar = Park(fleet.Create("liar"), trueSite);
                liar.FalseFix = Layout.Middle(claimedSite);
                return fault with { Vehicle = liar.Id, Segment = trueSite.Id, OtherSegment = claimedSite.Id };
            case FaultKind.ClonedKey:
                var (ownSite, cloneSite) = TwoSites();
                var original = Park(fleet.Create("original"), ownSite);
                Park(fleet.Create("clone", original.Id), cloneSite);
                return fault with { Vehicle = original.Id, Segment = ownSite.Id, OtherSegment = cloneSite.Id };
            case FaultKind.Jamming:
                var first = MiddleSite();
                jammed.UnionWith(chain.Skip(first.Depth).Take(reach).Select(segment => segment.Id));
                return fault with { Segment = first.Id };
            case FaultKind.Tampering or FaultKind.WrongKey:
                var site = MiddleSite();
                var culprit = Park(fleet.Create(kind is FaultKind.Tampering ? "tamperer" : "wrong-key"), site);
                culprit.Tampers = kind is FaultKind.Tampering;
                if (kind is FaultKind.WrongKey)
                    random.NextBytes(culprit.EnrolledKey);
                return fault with { Vehicle = culprit.Id, Segment = site.Id };
            default:
                return fault;
        }
    }

    private Participant Park(Participant culprit, Segment site)
    {
        parked.Add((culprit, Layout.Middle(site)));
        return culprit;
    }

    private Segment MiddleSite()
    {
        RequireSegments(3);
        return chain[random.Next(Math.Max(1, chain.Count / 4), Math.Max(2, chain.Count * 2 / 3))];
    }

    // Far enough apart that no hop, to the culprit or to its neighbours, can join them under the routing rule.
    private (Segment Near, Segment Far) TwoSites()
    {
        var gap = 2 * reach + 2;
        RequireSegments(gap + 2);
        var near = random.Next(1, Math.Max(1, Math.Min(chain.Count / 3, chain.Count - 1 - gap)) + 1);
        var nearestFar = Math.Max(near + gap, chain.Count * 2 / 3);
        return (chain[near], chain[random.Next(nearestFar, Math.Max(nearestFar + 1, chain.Count - 1))]);
    }

    private void RequireSegments(int count)
    {
        if (chain.Count < count)
        {
            throw new ArgumentException(
                $"This fault needs {count} segments in a row that the RSU can hear, and the road has {chain.Count}.");
        }
    }

    // From segment 1 outward, as far as packets arrive with hops to spare.
    private static List<Segment> LongestChain(SegmentDictionary dictionary, double radioRange)
    {
        var hop = Math.Min(radioRange / dictionary.SegmentLength, dictionary.Rules.Reach) * Layout.HopShare;
        var deepest = dictionary.Segments
            .Where(segment => segment.Depth <= dictionary.Rules.MaxHops * hop).MaxBy(segment => segment.Depth)!;
        List<Segment> chain = [deepest];
        while (chain[0].Parent is { } parent)
            chain.Insert(0, dictionary.Segments[parent - 1]);
        return chain;
    }
}
