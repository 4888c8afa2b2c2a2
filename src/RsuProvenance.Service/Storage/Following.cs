using System.Diagnostics;
using Microsoft.EntityFrameworkCore;
using RsuProvenance.Service.Receptions;

namespace RsuProvenance.Service.Storage;

/// <summary>Moves every <see cref="Follower"/> along, one RSU at a time, so that they can share their reads.</summary>
internal sealed class Following(IEnumerable<Follower> followers, Database database, ILogger<Following> log)
    : Chore(database, log)
{
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(2);

    protected override async Task<TimeSpan> RunOnceAsync(CancellationToken ct)
    {
        // A step costs much the same however few receptions it takes in, so a busy round earns a long rest.
        var started = Stopwatch.GetTimestamp();
        return await RunRoundAsync(ct) ? Rest + 2 * Stopwatch.GetElapsedTime(started) : TimeSpan.Zero;
    }

    /// <returns>Whether every follower has caught up with where its ledger stood as the round began.</returns>
    public async Task<bool> RunRoundAsync(CancellationToken ct)
    {
        await using var db = Database.Open();
        var behind = false;
        var steps = new List<(Follower Follower, Ledger Due)>();
        foreach (var follower in followers)
            steps.AddRange((await follower.Due(db, db.Ledgers).ToListAsync(ct)).Select(due => (follower, due)));

        foreach (var rsu in steps.GroupBy(step => step.Due.Rsu))
        {
            // The ledger moves on while the followers are asked, and that alone does not put them behind.
            var (excerpt, goal) = (new Excerpt(db, rsu.Key), rsu.Min(step => step.Due.LastNumber));

            // One step's trouble must not hold up those after it.
            foreach (var (follower, due) in rsu)
                await TryAsync(async () => behind |= await follower.AdvanceAsync(db, due, excerpt, ct) < goal, ct);
        }

        return !behind;
    }
}
