using System.IO.Compression;

namespace RsuProvenance.Core.Files;

/// <summary>The bytes of a plain, gzipped or zipped file, up to a limit. The file is left open.</summary>
internal sealed class UnpackedStream : Stream
{
    private const int HeadSize = 512;

    private readonly Stream source;
    private readonly bool ownsSource;
    private readonly long limit;
    private readonly byte[] head = new byte[HeadSize];
    private readonly int headLength;
    private long position;

    private UnpackedStream(Stream source, bool ownsSource, long limit)
    {
        (this.source, this.ownsSource, this.limit) = (source, ownsSource, limit);
        for (int read; headLength < HeadSize && (read = ReadSource(head.AsSpan(headLength))) > 0;)
            headLength += read;
    }

    /// <summary>The first bytes, which are still to be read.</summary>
    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public override bool CanRead => true;
    public override bool CanSeek => false;
    public override bool CanWrite => false;
    public override long Length => throw new NotSupportedException();
    public override long Position { get => position; set => throw new NotSupportedException(); }

    public static UnpackedStream Open(Stream file, long limit)
    {
        var plain = new UnpackedStream(file, ownsSource: false, limit);
        return plain.Head switch
        {
            [0x1f, 0x8b, ..] => new(new GZipStream(plain, CompressionMode.Decompress), ownsSource: true, limit),
            [(byte)'P', (byte)'K', 3, 4, ..] => new(Unzip(plain), ownsSource: true, limit),
            _ => plain,
        };
    }

    public override int Read(Span<byte> buffer)
    {
        var read = position < headLength ? Math.Min(buffer.Length, headLength - (int)position) : 0;
        if (read > 0)
            Head.Slice((int)position, read).CopyTo(buffer);
        else
            read = ReadSource(buffer);
        position += read;
        return position <= limit
            ? read
            : throw UnusableFileException.PastLimit(
                $"The file holds more than {limit >> 20} MiB. Export only the part that you need.");
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));
    public override void Flush() { }
    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();
    public override void SetLength(long value) => throw new NotSupportedException();
    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing && ownsSource)
            source.Dispose();
        base.Dispose(disposing);
    }

    private int ReadSource(Span<byte> buffer)
    {
        try
        {
            return source.Read(buffer);
        }
        catch (InvalidDataException)
        {
            throw Damaged();
        }
    }

    private static Stream Unzip(Stream file)
    {
        // An archive has its index at the end, so it cannot be streamed.
        var archive = new MemoryStream();
        new UnpackedStream(file, ownsSource: false, FileLimits.MaxZipBytes).CopyTo(archive);
        if (archive.GetBuffer().AsSpan().Count("PK\u0001\u0002"u8) > FileLimits.MaxZipEntries)
            throw UnusableFileException.PastLimit($"The archive holds more than {FileLimits.MaxZipEntries:N0} files.");
        try
        {
            var entries = new ZipArchive(archive).Entries;
            if (entries.Any(entry => entry.FullName is "[Content_Types].xml" or "mimetype"))
                throw new UnusableFileException("The file is a workbook or an office document. Save it as CSV.");

            var files = entries
                .Where(entry => entry.Length > 0 && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal))
                .ToList();
            var kml = files.FindAll(entry => entry.FullName.EndsWith(".kml", StringComparison.OrdinalIgnoreCase));
            return (kml.Count > 0 ? kml : files) is [{ IsEncrypted: false } only]
                ? only.Open()
                : throw new UnusableFileException(
                    "The archive does not hold exactly one readable file. Unpack it and give the one that you mean; "
                    + "convert a shapefile to GeoJSON first.");
        }
        catch (Exception error) when (error is InvalidDataException or IOException or ArgumentException
            or NotSupportedException)
        {
            throw Damaged();
        }
    }

    private static UnusableFileException Damaged() =>
        new("The compressed file is damaged or cut short. Copy or export it again.");
}
