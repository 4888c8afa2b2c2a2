using RsuProvenance.Service.Receptions;
using RsuProvenance.Service.Storage;
using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Receptions;

public class ExcerptTests
{
    [Fact]
    public async Task Followers_at_one_place_share_a_read_and_those_at_another_are_brought_to_the_same_end()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        await rsu.SendBatchAsync(Enumerable.Range(0, 6).Select(_ => rsu.Relay((7, 2), (4, 1))));
        await using var db = service.Part<Database>().Open();
        var excerpt = new Excerpt(db, rsu.Id);

        var first = await excerpt.ReadAsync(after: 2, lastNumber: 4, default);
        var beside = await excerpt.ReadAsync(after: 2, lastNumber: 6, default);
        var behind = await excerpt.ReadAsync(after: 0, lastNumber: 6, default);
        var ahead = await excerpt.ReadAsync(after: 5, lastNumber: 6, default);

        Assert.Equal([3, 4], first.Entries.Select(entry => entry.Number));
        Assert.Same(first.Entries, beside.Entries);
        Assert.Equal([1, 2, 3, 4], behind.Entries.Select(entry => entry.Number));
        Assert.Empty(ahead.Entries);
        Assert.Equal([4, 4, 4, 5], new[] { first.UpTo, beside.UpTo, behind.UpTo, ahead.UpTo });
    }
}
