using System.Numerics;
using System.Runtime.InteropServices;

namespace RsuProvenance.Core.Models;

/// <summary>
/// Counts rivals by walking the true path and a rival outward from the RSU together. At each true vehicle the rival
/// keeps it, in any segment that the rule allows, or skips it; before a kept one it may insert vehicles from off the
/// path. Pairs of walks that agree in their <see cref="Difference"/> share one tally, indexed by the true depth.
/// </summary>
/// <param name="spare">The vehicles that are not on the true path.</param>
internal sealed class RivalWalk(SegmentSequences sequences, int spare)
{
    private const int Most = Rivals.MostDifferences;

    private readonly Stack<double[]> unused = new();

    /// <summary>The mean count by differing edges and differing locations. [0, 0] is the true arrangement.</summary>
    public double[,] Count(CancellationToken cancellation)
    {
        var walks = new Dictionary<Difference, double[]>();
        Tally(walks, default)[0] = 1;
        for (var vehicle = 0; vehicle < sequences.Hops; vehicle++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (vehicle > 0 && spare > 0)
                Insert(walks);

            // The packet names the last vehicle and the source, so every rival keeps those two.
            var maySkip = spare > 0 && vehicle > 0 && vehicle < sequences.Hops - 1;
            walks = KeepOrSkip(StepTruePath(walks), maySkip);
        }

        return Finish(walks);
    }

    private void Insert(Dictionary<Difference, double[]> walks)
    {
        for (var already = 0; already < Most; already++)
        {
            foreach (var (walk, tally) in walks.Where(pair => pair.Key.Inserted == already).ToList())
            {
                var longer = walk with
                {
                    Inserted = already + 1,
                    Edges = walk.Edges + 1,
                    Locations = walk.Locations + 1,
                    Last = Move.Insert,
                };
                for (var step = 0; step <= sequences.Reach; step++)
                    Add(walks, longer with { Ahead = walk.Ahead + step }, tally, deeper: 0, times: spare);
            }
        }
    }

    private Dictionary<Difference, double[]> StepTruePath(Dictionary<Difference, double[]> walks)
    {
        var stepped = new Dictionary<Difference, double[]>(walks.Count);
        foreach (var (walk, tally) in walks)
        {
            for (var step = 0; step <= sequences.Reach; step++)
                Add(stepped, walk with { Ahead = walk.Ahead - step }, tally, deeper: step);
            unused.Push(tally);
        }

        return stepped;
    }

    private Dictionary<Difference, double[]> KeepOrSkip(Dictionary<Difference, double[]> walks, bool maySkip)
    {
        var grown = new Dictionary<Difference, double[]>(walks.Count);
        foreach (var (walk, tally) in walks)
        {
            var kept = walk with { Edges = walk.Edges + (walk.Last is Move.Keep ? 0 : 1), Last = Move.Keep };
            for (var ahead = walk.Ahead; ahead <= walk.Ahead + sequences.Reach; ahead++)
                Add(grown, kept with { Ahead = ahead, Locations = walk.Locations + (ahead == 0 ? 0 : 1) }, tally, 0);

            // Between two kept vehicles all skips come before all inserts, so that no rival is counted twice.
            if (maySkip && walk.Last is not Move.Insert)
                Add(grown, walk with { Skipped = walk.Skipped + 1, Last = Move.Skip }, tally, 0);
            unused.Push(tally);
        }

        return grown;
    }

    // Depths never fall, so a rival that ends on the road was on it all the way.
    private double[,] Finish(Dictionary<Difference, double[]> walks)
    {
        var counts = new double[Most + 1, Most + 1];
        foreach (var (walk, tally) in walks.Where(pair => pair.Key.Inserted == pair.Key.Skipped))
        {
            var onTheRoad = tally.Take(sequences.Depths - Math.Max(0, walk.Ahead)).Sum();
            counts[walk.Edges, walk.Locations] += onTheRoad / sequences.Count;
        }

        return counts;
    }

    private void Add(Dictionary<Difference, double[]> walks, Difference walk, double[] from, int deeper, int times = 1)
    {
        if (!walk.CanStayClose || Math.Abs(walk.Ahead) >= sequences.Depths + sequences.Reach)
            return;

        var to = Tally(walks, walk).AsSpan(deeper);
        var depth = 0;
        for (; depth <= to.Length - Vector<double>.Count; depth += Vector<double>.Count)
            (new Vector<double>(to[depth..]) + (new Vector<double>(from, depth) * times)).CopyTo(to[depth..]);
        for (; depth < to.Length; depth++)
            to[depth] += from[depth] * times;
    }

    private double[] Tally(Dictionary<Difference, double[]> walks, Difference walk)
    {
        ref var tally = ref CollectionsMarshal.GetValueRefOrAddDefault(walks, walk, out var known);
        if (!known && unused.TryPop(out tally))
            Array.Clear(tally);
        return tally ??= new double[sequences.Depths];
    }

    private enum Move { Keep, Skip, Insert }

    /// <param name="Ahead">How many segments deeper the rival is than the true path.</param>
    private readonly record struct Difference(int Ahead, int Inserted, int Skipped, int Edges, int Locations, Move Last)
    {
        // A rival has as many vehicles as the true path, so each skip is owed an insert, and each detour a way back.
        public bool CanStayClose
        {
            get
            {
                var owed = Math.Max(0, Skipped - Inserted);
                var wayBack = Last is not Move.Keep || Skipped != Inserted ? 1 : 0;
                return Edges + owed + wayBack <= Most && Locations + owed <= Most;
            }
        }

        public override int GetHashCode() =>
            (Ahead << 14) | (Inserted << 11) | (Skipped << 8) | (Edges << 5) | (Locations << 2) | (int)Last;
    }
}
