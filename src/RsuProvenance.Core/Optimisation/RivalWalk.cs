using System.Numerics;
using System.Runtime.InteropServices;

namespace RsuProvenance.Core.Optimisation;

/// <summary>
/// Counts rivals under the inward rule, by walking the true path and a rival outward from the RSU together. Pairs of
/// walks that agree in their <see cref="Walk"/> share one tally, indexed by the true depth.
/// </summary>
/// <param name="spare">The vehicles that are not on the true path.</param>
/// <param name="depths">The true path's. Without them, the counts are the mean over all regular sequences.</param>
internal sealed class RivalWalk(SegmentSequences sequences, int spare, IReadOnlyList<int>? depths = null)
{
    private const int Most = Rivals.MostDifferences;

    private readonly Stack<double[]> unused = new();

    /// <summary>The mean count by differing edges and differing locations. [0, 0] is the true arrangement.</summary>
    public double[,] Count(CancellationToken cancellation)
    {
        var walks = new Dictionary<Walk, double[]>();
        Tally(walks, default)[0] = 1;
        for (var vehicle = 0; vehicle < sequences.Hops; vehicle++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (vehicle > 0 && spare > 0)
                Insert(walks);

            // The packet names the last vehicle and the source, so every rival keeps those two.
            var maySkip = spare > 0 && vehicle > 0 && vehicle < sequences.Hops - 1;
            walks = KeepOrSkip(StepTruePath(walks, vehicle), maySkip);
        }

        return Finish(walks);
    }

    private void Insert(Dictionary<Walk, double[]> walks)
    {
        for (var already = 0; already < Most; already++)
        {
            foreach (var (walk, tally) in walks.Where(pair => pair.Key.Difference.Inserted == already).ToList())
            {
                for (var step = 0; step <= sequences.Reach; step++)
                    Add(walks, new(walk.Difference.Insert(), walk.Ahead + step), tally, deeper: 0, times: spare);
            }
        }
    }

    private Dictionary<Walk, double[]> StepTruePath(Dictionary<Walk, double[]> walks, int vehicle)
    {
        var known = depths?[vehicle] - depths?.ElementAtOrDefault(vehicle - 1);
        var stepped = new Dictionary<Walk, double[]>(walks.Count);
        foreach (var (walk, tally) in walks)
        {
            for (var step = known ?? 0; step <= (known ?? sequences.Reach); step++)
                Add(stepped, walk with { Ahead = walk.Ahead - step }, tally, deeper: step);
            unused.Push(tally);
        }

        return stepped;
    }

    private Dictionary<Walk, double[]> KeepOrSkip(Dictionary<Walk, double[]> walks, bool maySkip)
    {
        var grown = new Dictionary<Walk, double[]>(walks.Count);
        foreach (var (walk, tally) in walks)
        {
            for (var ahead = walk.Ahead; ahead <= walk.Ahead + sequences.Reach; ahead++)
                Add(grown, new(walk.Difference.Keep(moved: ahead != 0), ahead), tally, 0);
            if (maySkip && walk.Difference.MaySkip)
                Add(grown, new(walk.Difference.Skip(), walk.Ahead), tally, 0);
            unused.Push(tally);
        }

        return grown;
    }

    // Depths never fall, so a rival that ends on the road was on it all the way.
    private double[,] Finish(Dictionary<Walk, double[]> walks)
    {
        var counts = new double[Most + 1, Most + 1];
        foreach (var ((difference, ahead), tally) in walks)
        {
            var onTheRoad = tally.Take(sequences.Depths - Math.Max(0, ahead)).Sum();
            if (difference.Inserted == difference.Skipped)
                counts[difference.Edges, difference.Locations] += onTheRoad / (depths is null ? sequences.Count : 1);
        }

        return counts;
    }

    private void Add(Dictionary<Walk, double[]> walks, Walk walk, double[] from, int deeper, int times = 1)
    {
        if (!walk.Difference.CanStayClose || Math.Abs(walk.Ahead) >= sequences.Depths + sequences.Reach)
            return;

        var to = Tally(walks, walk).AsSpan(deeper);
        var depth = 0;
        for (; depth <= to.Length - Vector<double>.Count; depth += Vector<double>.Count)
            (new Vector<double>(to[depth..]) + (new Vector<double>(from, depth) * times)).CopyTo(to[depth..]);
        for (; depth < to.Length; depth++)
            to[depth] += from[depth] * times;
    }

    private double[] Tally(Dictionary<Walk, double[]> walks, Walk walk)
    {
        ref var tally = ref CollectionsMarshal.GetValueRefOrAddDefault(walks, walk, out var known);
        if (!known && unused.TryPop(out tally))
            Array.Clear(tally);
        return tally ??= new double[sequences.Depths];
    }

    /// <param name="Ahead">How many segments deeper the rival is than the true path.</param>
    private readonly record struct Walk(Difference Difference, int Ahead)
    {
        public override int GetHashCode() => (Ahead << 14) | Difference.GetHashCode();
    }
}
