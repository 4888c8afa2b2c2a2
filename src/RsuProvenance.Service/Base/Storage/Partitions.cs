using System.Globalization;
using Microsoft.EntityFrameworkCore.Storage;

namespace RsuProvenance.Service.Storage;

/// <summary>
/// The partitions of <c>stored_receptions</c>, by the time stored. They span a day under a short retention period, and
/// otherwise a week, since each one costs every query a little planning and a few locks. Each is named for its first
/// day and the day after its last.
/// </summary>
internal static class Partitions
{
    private const int DaysAhead = 7;
    private const int MostDaily = 90;

    public static async Task CreateAheadAsync(ProvenanceDb db, DateTime now, Settings settings, CancellationToken ct)
    {
        // From yesterday, for a replica whose clock is a little behind at midnight.
        for (var day = now.Date.AddDays(-1); day <= now.Date.AddDays(DaysAhead);)
        {
            var covering = (await ListAsync(db, ct)).FirstOrDefault(partition => partition.End > day);
            day = covering?.Start <= day
                ? covering.End
                : await CreateAsync(db, day, settings.RetentionDays <= MostDaily ? 1 : 7, ct);
        }
    }

    /// <summary>
    /// A drop needs the whole table to itself, and commits would queue behind its wait for a long reader.
    /// </summary>
    /// <returns>The sessions that kept it from being tried, in words. Empty once nothing is left to drop.</returns>
    public static async Task<List<string>> DropBeforeAsync(ProvenanceDb db, DateTime cutoff, CancellationToken ct)
    {
        foreach (var partition in (await ListAsync(db, ct)).Where(partition => partition.End <= cutoff))
        {
            if (await LongReadersAsync(db, ct) is [_, ..] readers)
                return readers;
            await using var transaction = await LockAsync(db, ct);
            await db.Database.ExecuteSqlRawAsync(partition.Drop, ct);
            await transaction.CommitAsync(ct);
        }

        return [];
    }

    /// <summary>Only a privileged user sees when another's transaction began, so that counts as long ago.</summary>
    private static Task<List<string>> LongReadersAsync(ProvenanceDb db, CancellationToken ct) =>
        db.Database.SqlQuery<string>($"""
            SELECT DISTINCT format('pid %s (user %s, application "%s")', pid, usename, application_name)
            FROM pg_locks JOIN pg_stat_activity USING (pid)
            WHERE database = datid AND datname = current_database() AND relation = 'stored_receptions'::regclass
                AND coalesce(xact_start, '-infinity') < now() - interval '1 second'
            """).ToListAsync(ct);

    /// <returns>The day up to which receptions now have a partition.</returns>
    private static async Task<DateTime> CreateAsync(ProvenanceDb db, DateTime start, int days, CancellationToken ct)
    {
        // Under the lock, another replica's work shows.
        await using var transaction = await LockAsync(db, ct);
        var next = (await ListAsync(db, ct)).FirstOrDefault(partition => partition.End > start);
        if (next?.Start <= start)
            return next.End;
        var partition = new Partition(start, next?.Start < start.AddDays(days) ? next.Start : start.AddDays(days));
        await db.Database.ExecuteSqlRawAsync(partition.Create, ct);
        await transaction.CommitAsync(ct);
        return partition.End;
    }

    /// <summary>Commits queue behind a drop, so a change that cannot get its table at once gives up for now.</summary>
    private static async Task<IDbContextTransaction> LockAsync(ProvenanceDb db, CancellationToken ct)
    {
        var transaction = await db.Database.BeginTransactionAsync(ct);
        await db.Database.ExecuteSqlRawAsync(
            "SELECT pg_advisory_xact_lock(hashtext('rsu partitions')); SET LOCAL lock_timeout = '250ms'", ct);
        return transaction;
    }

    private static async Task<IEnumerable<Partition>> ListAsync(ProvenanceDb db, CancellationToken ct)
    {
        var names = await db.Database.SqlQueryRaw<string>("""
            SELECT relname::text FROM pg_inherits JOIN pg_class ON oid = inhrelid
            WHERE inhparent = 'stored_receptions'::regclass
                AND relname ~ '^receptions_[0-9]{{8}}_[0-9]{{8}}$' ORDER BY 1
            """, []).ToListAsync(ct);
        return names.Select(name => name.Split('_')).Select(parts => new Partition(Day(parts[1]), Day(parts[2])));
    }

    private static DateTime Day(string text) => DateTime.ParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture);

    private sealed record Partition(DateTime Start, DateTime End)
    {
        public string Drop => $"DROP TABLE IF EXISTS {Name}";

        /// <summary>Attaching, unlike CREATE TABLE ... PARTITION OF, waits for no commit and no backup.</summary>
        public string Create => $"""
            CREATE TABLE {Name} (
                LIKE stored_receptions INCLUDING CONSTRAINTS, CONSTRAINT pk_{Name} PRIMARY KEY (rsu, number));
            ALTER TABLE stored_receptions ATTACH PARTITION {Name}
            FOR VALUES FROM ('{Start:yyyy-MM-dd} 00:00Z') TO ('{End:yyyy-MM-dd} 00:00Z')
            """;

        private string Name => $"receptions_{Start:yyyyMMdd}_{End:yyyyMMdd}";
    }
}
