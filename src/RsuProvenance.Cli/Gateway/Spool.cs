using System.Data;
using Microsoft.Data.Sqlite;

namespace RsuProvenance.Cli.Gateway;

/// <param name="At">When it arrived, by the <see cref="GatewayClock"/>.</param>
internal readonly record struct StampedFrame(DateTimeOffset At, byte[] Bytes);

/// <param name="Lead">How far the clock that stamped it was ahead of the service's, if that was ever learnt.</param>
internal readonly record struct WaitingFrame(long Id, StampedFrame Frame, TimeSpan? Lead);

/// <summary>
/// The frames that the service has yet to answer for, in a <see cref="SpoolFile"/>. The counts are committed with the
/// frames, so they agree after any crash. A damaged file is salvaged as soon as that shows. Thread-safe.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int FramesPerSizeCheck = 32;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    private readonly Lock gate = new();
    private readonly SqliteConnection file;
    private readonly uint rsu;
    private readonly long mostBytes, run;

    /// <summary>Set by a salvage. New frames may then have the ids of lost ones that are being sent.</summary>
    private bool idsAreStale;

    private Spool(SqliteConnection file, uint rsu, long mostBytes)
    {
        (this.file, this.rsu, this.mostBytes) = (file, rsu, mostBytes);
        run = Use(() =>
        {
            Counts = file.ReadCounts();
            return (long)file.Run("INSERT INTO runs VALUES (NULL, NULL); SELECT last_insert_rowid()")!;
        });
    }

    /// <summary>Read under the lock, since a write counts its frames as dropped until they are committed.</summary>
    public Counts Counts
    {
        get
        {
            lock (gate)
                return field;
        }
        private set;
    } = new();

    /// <summary>The signed dictionary last fetched, so that the radio still gets one after a restart offline.</summary>
    public byte[]? Dictionary
    {
        get => Run("SELECT dictionary FROM gateway") as byte[];
        set => Run("UPDATE gateway SET dictionary = $0", value);
    }

    public static Spool Open(string folder, uint rsu, long mostBytes)
    {
        var path = Path.GetFullPath(Path.Combine(folder, "spool.sqlite"));
        if (OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder);
        else
            Directory.CreateDirectory(folder, OwnerOnly);

        var file = SpoolFile.At(path);
        try
        {
            return new Spool(file, rsu, mostBytes);
        }
        catch (Exception failure) when (failure is SqliteException or InvalidDataException)
        {
            file.Dispose();
            var cause = failure is SqliteException { SqliteErrorCode: SQLitePCL.raw.SQLITE_BUSY }
                ? "another gateway has it open."
                : failure.Message;
            throw BadInput($"Cannot use the spool {path}: {cause}");
        }
    }

    public void Dispose() => file.Dispose();

    /// <summary>Takes frames until it is full, and counts the rest as dropped, as it does all if it throws.</summary>
    /// <param name="others">What else has arrived since the last call.</param>
    /// <returns>How many it took.</returns>
    public int Add(List<StampedFrame> frames, Counts others)
    {
        lock (gate)
        {
            Counts = Counts.Plus(others).Plus(new Counts { Received = frames.Count, Dropped = frames.Count });
            return Use(() => Insert(frames));
        }
    }

    /// <summary>The oldest frames: up to so many, and no more once they hold so many bytes.</summary>
    public List<WaitingFrame> Oldest(int count, int bytes) => Use(() =>
    {
        using var select = file.Command(
            "SELECT id, at, bytes, (SELECT lead FROM runs WHERE id = run) FROM frames ORDER BY id LIMIT $0", count);
        using var row = select.ExecuteReader();
        List<WaitingFrame> frames = [];
        for (var left = bytes; left > 0 && row.Read(); left -= frames[^1].Frame.Bytes.Length)
        {
            var frame = new StampedFrame(DateTimeOffset.UnixEpoch + Span(row.GetInt64(1)), (byte[])row[2]);
            frames.Add(new WaitingFrame(row.GetInt64(0), frame, row.IsDBNull(3) ? null : Span(row.GetInt64(3))));
        }

        idsAreStale = false;
        return frames;
    });

    /// <summary>Does nothing if a salvage came between. The frames are then sent again, as duplicates.</summary>
    public void Remove(List<long> stored, List<long> refused) => Use(() =>
    {
        if (idsAreStale)
            return false;
        using var transaction = file.BeginTransaction();
        file.Run(
            "DELETE FROM frames WHERE id IN (SELECT value FROM json_each($0))",
            JsonSerializer.Serialize(stored.Concat(refused)));
        Commit(transaction, new Counts { Stored = stored.Count, Refused = refused.Count });
        return true;
    });

    public void MoveToBack(long id) => Run("UPDATE frames SET id = (SELECT max(id) + 1 FROM frames) WHERE id = $0", id);

    /// <summary>Notes the lead of the clock that stamps this run's frames.</summary>
    public void SaveLead(TimeSpan lead) => Run("INSERT OR REPLACE INTO runs VALUES ($0, $1)", run, Microseconds(lead));

    private static long Microseconds(TimeSpan span) => span.Ticks / TimeSpan.TicksPerMicrosecond;

    private static TimeSpan Span(long microseconds) => TimeSpan.FromMicroseconds(microseconds);

    private int Insert(List<StampedFrame> frames)
    {
        using var transaction = file.BeginTransaction();
        using var insert = file.Command("INSERT INTO frames (run, at, bytes) VALUES ($0, $1, $2)", run, null, null);
        var (taken, room) = (0, Math.Min(mostBytes, BytesThatTheDiskAllows()));
        for (; taken < frames.Count && (taken % FramesPerSizeCheck != 0 || UsedBytes() < room); taken++)
        {
            insert.Parameters[1].Value = Microseconds(frames[taken].At - DateTimeOffset.UnixEpoch);
            insert.Parameters[2].Value = frames[taken].Bytes;
            insert.ExecuteNonQuery();
        }
        Commit(transaction, new Counts { Dropped = -taken });
        return taken;
    }

    /// <summary>Removing frames is a write too, so a spool that filled its disk could never be sent.</summary>
    private long BytesThatTheDiskAllows()
    {
        const long Reserve = 16_000_000, Least = 1_000_000;
        var info = new FileInfo(file.DataSource);
        return Math.Max(Least, info.Length + new DriveInfo(info.DirectoryName!).AvailableFreeSpace - Reserve);
    }

    private long UsedBytes() => (long)file.Run("""
        SELECT (page_count - freelist_count) * page_size
        FROM pragma_page_count, pragma_freelist_count, pragma_page_size
        """)!;

    private void Commit(SqliteTransaction transaction, Counts change)
    {
        var counts = Counts.Plus(change);
        file.WriteCounts(counts);
        transaction.Commit();
        Counts = counts;
    }

    private object? Run(string sql, params object?[] values) => Use(() => file.Run(sql, values));

    private T Use<T>(Func<T> work)
    {
        lock (gate)
        {
            try
            {
                if (file.State is not ConnectionState.Open)
                    file.Prepare(rsu);
                return work();
            }
            catch (SqliteException failure) when (failure.IsDamage())
            {
                file.Close();
                idsAreStale = true;
                SpoolSalvage.Run(file.DataSource, rsu, known: run is 0 ? null : Counts);
                file.Prepare(rsu);
                Counts = file.ReadCounts();
                return work();
            }
        }
    }
}
