using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Findings;

/// <summary>
/// Blames each hop that breaks the routing rule on one of its two ends, so that a liar among ever new neighbours makes
/// one finding.
/// </summary>
internal sealed class RouteDetector
{
    public Dictionary<uint, Involvement> Involved { get; init; } = [];

    public void Observe(Observation seen, List<Symptom> symptoms)
    {
        for (var index = 0; index < seen.Path.Length; index++)
        {
            if (!Breaks(seen, index))
                continue;

            var from = seen.Path[index];
            if (index + 1 == seen.Path.Length)
            {
                Blame(seen, from, other: null, symptoms);
            }
            else if (Breaks(seen, index + 1))
            {
                // The hops into and out of one vehicle both break the rule: its place is the false one.
                Blame(seen, seen.Path[++index], from, symptoms);
            }
            else
            {
                var to = seen.Path[index + 1];
                var (culprit, other) = BlamesReceiver(seen.Road, from, to) ? (to, from) : (from, to);
                Blame(seen, culprit, other, symptoms);
            }
        }
    }

    public void Forget(DateTime now) => Involved.Forget(vehicle => now - vehicle.LastAt > Finding.ClearsAfter);

    private static bool Breaks(Observation seen, int index) => !seen.Road.Tree.Allows(
        seen.Path[index].Segment, index + 1 < seen.Path.Length ? seen.Path[index + 1].Segment : 1, seen.Road.Reach);

    /// <summary>
    /// The end that is already blamed, or else the one that has met other vehicles in broken hops, or else the one
    /// that claims to be further from the RSU.
    /// </summary>
    private bool BlamesReceiver(WatchedRoad road, Hop from, Hop to)
    {
        var (sender, receiver) = (Weight(from, to), Weight(to, from));
        return sender == receiver ? road.Tree.Depth(to.Segment) > road.Tree.Depth(from.Segment) : receiver > sender;
    }

    private long Weight(Hop end, Hop other) => Involved.GetValueOrDefault(end.Vehicle) switch
    {
        null => 0,
        { Blamed: > 0 } blamed => 1 + blamed.Blamed,
        var bystander => bystander.Partner == other.Vehicle ? 0 : 1,
    };

    private void Blame(Observation seen, Hop culprit, Hop? other, List<Symptom> symptoms)
    {
        Involve(culprit.Vehicle, other?.Vehicle, seen.At).Blamed++;
        if (other is { } bystander)
            Involve(bystander.Vehicle, culprit.Vehicle, seen.At);
        symptoms.Add(seen.Shows(FindingKind.BrokenRoute) with
        {
            Vehicle = culprit.Vehicle,
            Segment = culprit.Segment,
            OtherVehicle = other?.Vehicle,
            OtherSegment = other?.Segment,
        });
    }

    private Involvement Involve(uint vehicle, uint? partner, DateTime at)
    {
        var involvement = Involved.Recall(vehicle);
        (involvement.Partner, involvement.LastAt) = (partner, at > involvement.LastAt ? at : involvement.LastAt);
        return involvement;
    }

    internal sealed class Involvement
    {
        public long Blamed { get; set; }
        public uint? Partner { get; set; }
        public DateTime LastAt { get; set; }
    }
}
