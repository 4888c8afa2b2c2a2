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
        await using var db = Database.Open();
        var (started, behind) = (Stopwatch.GetTimestamp(), false);
        var steps = new List<(Follower Follower, Ledger Due)>();
        foreach (var follower in followers)
            steps.AddRange((await follower.Due(db, db.Ledgers).ToListAsync(ct)).Select(due => (follower, due)));

        foreach (var rsu in steps.GroupBy(step => step.Due.Rsu))
        {
            var excerpt = new Excerpt(db, rsu.Key);
            foreach (var (follower, due) in rsu)
            {
                // One step's trouble must not hold up those after it.
                await TryAsync(
                    async () => behind |= await follower.AdvanceAsync(db, due, excerpt, ct) < due.LastNumber, ct);
            }
        }

        // A step costs much the same however few receptions it takes in, so a busy round earns a long rest.
        return behind ? TimeSpan.Zero : Rest + 2 * Stopwatch.GetElapsedTime(started);
    }
}
