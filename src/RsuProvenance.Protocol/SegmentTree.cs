namespace RsuProvenance.Protocol;

/// <summary>Which way the RSU lies from each segment. Segments count from 1, and segment 1 is the root.</summary>
public sealed class SegmentTree
{
    private readonly int[] parents, depths;

    // In depth-first order, the segments beyond one are those that follow it, up to its size.
    private readonly int[] order, sizes, inOrder;

    /// <summary>Builds the tree from the parents of segments 1, 2, 3 and so on.</summary>
    /// <exception cref="ArgumentException">
    /// There are none or over 65,535, segment 1 has a parent, or another's parent does not come before it.
    /// </exception>
    public SegmentTree(IReadOnlyList<int?> parents)
    {
        ArgumentNullException.ThrowIfNull(parents);
        Count = parents.Count;
        if (Count is < 1 or > SegmentDictionary.MaxSegments || parents[0] is not null)
            throw new ArgumentException("A road has 1 to 65535 segments, and the first has no parent.");

        (this.parents, depths) = (new int[Count + 1], new int[Count + 1]);
        for (var segment = 2; segment <= Count; segment++)
        {
            if (parents[segment - 1] is not { } parent || parent < 1 || parent >= segment)
                throw new ArgumentException($"The parent of segment {segment} must be from 1 to {segment - 1}.");
            (this.parents[segment], depths[segment]) = (parent, depths[parent] + 1);
        }

        (order, sizes) = (new int[Count + 1], new int[Count + 1]);
        for (var segment = Count; segment >= 1; segment--)
            sizes[this.parents[segment]] += ++sizes[segment];
        var taken = new int[Count + 1];
        for (var segment = 2; segment <= Count; segment++)
        {
            var parent = this.parents[segment];
            order[segment] = order[parent] + 1 + taken[parent];
            taken[parent] += sizes[segment];
        }
        inOrder = new int[Count];
        for (var segment = 1; segment <= Count; segment++)
            inOrder[order[segment]] = segment;
    }

    /// <summary>The number of segments.</summary>
    public int Count { get; }

    /// <summary>A road with the RSU at one end, as in the paper.</summary>
    public static SegmentTree Line(int count) =>
        new([.. Enumerable.Range(0, count).Select(before => before == 0 ? (int?)null : before)]);

    /// <summary>A segment's neighbour toward the RSU; null for segment 1.</summary>
    public int? Parent(int segment) => Checked(segment) == 1 ? null : parents[segment];

    /// <summary>The number of steps from a segment to segment 1.</summary>
    public int Depth(int segment) => depths[Checked(segment)];

    /// <summary>
    /// The routing rule: whether a hop stays in its segment or lands in one of the next
    /// <paramref name="reach"/> toward the RSU. The hop to the RSU itself lands in segment 1.
    /// </summary>
    public bool Allows(int from, int to, int reach) =>
        Depth(from) - Depth(to) <= reach && (uint)(order[from] - order[to]) < (uint)sizes[to];

    /// <summary>
    /// Steps through the segments from which the rule allows a hop into <paramref name="to"/>, of which that
    /// segment itself is the first. Gives 0 after the last.
    /// </summary>
    internal int NextSender(int from, int to, int reach)
    {
        var next = order[from] + (depths[from] - depths[to] < reach ? 1 : sizes[from]);
        return next < order[to] + sizes[to] ? inOrder[next] : 0;
    }

    private int Checked(int segment)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(segment, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(segment, Count);
        return segment;
    }
}
