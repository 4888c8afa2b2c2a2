using Microsoft.Extensions.Logging.Abstractions;
using RsuProvenance.Service.Receptions;
using RsuProvenance.Service.Storage;
using RsuProvenance.Testing;

namespace RsuProvenance.Service.Tests.Storage;

public class FollowingTests
{
    [Fact]
    public async Task A_commit_during_a_round_does_not_cost_the_followers_their_rest_but_a_backlog_does()
    {
        var service = await TestService.SharedAsync();
        var (rsu, database) = (await service.AddRsuAsync(), service.Part<Database>());
        async Task<bool> CatchesUpAsync(params long[] ledgersSeen)
        {
            using var following = new Following(
                ledgersSeen.Select(seen => new Reader(database, rsu.Id, seen)), database,
                NullLogger<Following>.Instance);
            return await following.RunRoundAsync(default);
        }

        Assert.True(await CatchesUpAsync(40, 41));
        Assert.False(await CatchesUpAsync(1_000_000, 1_000_001));
    }

    /// <summary>Finds the ledger at a given number, and reads towards it from the start.</summary>
    private sealed class Reader(Database database, uint rsu, long seen) : Follower("tests", database)
    {
        public override IQueryable<Ledger> Due(ProvenanceDb db, IQueryable<Ledger> ledgers) =>
            ledgers.Where(ledger => ledger.Rsu == rsu).Select(_ => new Ledger { Rsu = rsu, LastNumber = seen });

        public override async Task<long> AdvanceAsync(
            ProvenanceDb db, Ledger due, Excerpt excerpt, CancellationToken ct) =>
            (await excerpt.ReadAsync(after: 0, due.LastNumber, ct)).UpTo;
    }
}
