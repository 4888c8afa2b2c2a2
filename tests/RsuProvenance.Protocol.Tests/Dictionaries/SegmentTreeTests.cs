namespace RsuProvenance.Protocol.Tests.Dictionaries;

public class SegmentTreeTests
{
    [Fact]
    public void A_hop_may_land_in_its_own_segment_or_the_next_ones_toward_the_RSU() =>
        Assert.All(Enumerable.Range(0, 100).Select(seed => new Random(seed)), random =>
        {
            var tree = new SegmentTree([null, .. Enumerable.Range(1, 11).Select(last => random.Next(last) + 1)]);
            var (ids, reach) = (Enumerable.Range(1, tree.Count).ToArray(), random.Next(1, 5));
            foreach (var to in ids)
            {
                int[] senders = [.. ids.Where(from => TowardRsu(tree, from).Take(reach + 1).Contains(to))];
                List<int> stepped = [];
                for (var from = to; from != 0; from = tree.NextSender(from, to, reach))
                    stepped.Add(from);

                Assert.Equal(senders, ids.Where(from => tree.Allows(from, to, reach)));
                Assert.Equal(senders, stepped.Order());
            }
        });

    [Fact]
    public void Parents_that_make_no_tree_are_refused() => Assert.All<int?[]>(
        [[], [1], [null, null], [null, 2], [null, 3, 2], [null, 0]],
        parents => Assert.Throws<ArgumentException>(() => new SegmentTree(parents)));

    private static IEnumerable<int> TowardRsu(SegmentTree tree, int segment) =>
        tree.Parent(segment) is { } parent ? TowardRsu(tree, parent).Prepend(segment) : [segment];
}
