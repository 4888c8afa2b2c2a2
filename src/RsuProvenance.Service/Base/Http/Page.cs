using System.Buffers.Binary;
using System.Buffers.Text;
using System.Security.Cryptography;

namespace RsuProvenance.Service.Http;

internal sealed record Page<T>(
    IReadOnlyList<T> Items,
    [property: Description("Give this as `cursor` for the next page. Null on the last page.")] string? Next)
{
    public Page<TOther> Select<TOther>(Func<T, TOther> map) => new([.. Items.Select(map)], Next);
}

/// <summary>Which page of a list is wanted. A cursor holds the sort key of the last item seen.</summary>
internal record PageQuery
{
    public const int DefaultLimit = 100;

    [Description("The most items to answer with."), Range(1, Limits.Page), DefaultValue(DefaultLimit)]
    public int Limit { get; init; } = DefaultLimit;

    [Description("The `next` of the page before.")]
    public string? Cursor { get; init; }

    /// <summary>The one-number key after which the page starts, or null for the first page.</summary>
    public long? After() => Cursor is null ? null : Cursors.Read(Cursor, 1)[0];

    /// <summary>The same for a key that is a time, in ticks, and then a number.</summary>
    public (DateTime Time, long Number)? TimeAndNumber() => Cursor is null ? null
        : Cursors.Read(Cursor, 2) is [>= 0 and var ticks, var number] && ticks <= DateTime.MaxValue.Ticks
            ? (new DateTime(ticks, DateTimeKind.Utc), number)
            : throw Cursors.Unreadable;

    /// <summary>Takes one page from a query that is already sorted and starts after the cursor.</summary>
    public async Task<Page<T>> TakeAsync<T>(IQueryable<T> sorted, Func<T, long[]> key, CancellationToken ct) =>
        Cut(await sorted.Take(Limit + 1).ToListAsync(ct), key);

    /// <summary>
    /// Makes a page of up to <see cref="Limit"/> + 1 items; the extra one only shows that there are more.
    /// </summary>
    public Page<T> Cut<T>(List<T> items, Func<T, long[]> key) =>
        items.Count > Limit ? new(items[..Limit], Cursors.Write(key(items[Limit - 1]))) : new(items, null);
}

/// <summary>
/// Sort keys as opaque text. The checksum catches a damaged cursor; a forged one can only move the page.
/// </summary>
internal static class Cursors
{
    private const int ChecksumBytes = 4;

    public static RefusalException Unreadable =>
        RefusalCode.InvalidRequest.Exception("cursor must be the `next` of an earlier page of this list, unchanged.");

    public static string Write(long[] key)
    {
        var bytes = new byte[key.Length * sizeof(long)];
        foreach (var (index, part) in key.Index())
            BinaryPrimitives.WriteInt64BigEndian(bytes.AsSpan(index * sizeof(long)), part);
        return Base64Url.EncodeToString([.. bytes, .. SHA256.HashData(bytes).AsSpan(0, ChecksumBytes)]);
    }

    public static long[] Read(string cursor, int parts)
    {
        if (!Base64Url.IsValid(cursor, out var length) || length != parts * sizeof(long) + ChecksumBytes)
            throw Unreadable;

        var bytes = new byte[length];
        Base64Url.DecodeFromChars(cursor, bytes, out _, out _);
        long[] key =
            [.. bytes.Chunk(sizeof(long)).Take(parts).Select(part => BinaryPrimitives.ReadInt64BigEndian(part))];
        return Write(key) == cursor ? key : throw Unreadable;
    }
}
