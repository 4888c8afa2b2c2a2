using System.IO.Compression;

namespace RsuProvenance.Core.Files;

/// <summary>The bytes of a plain, gzipped or zipped file, up to a limit.</summary>
internal static class UnpackedFile
{
    public static (Stream Bytes, Archive? Archive) Open(Stream file, long limit)
    {
        // A pipe cannot be rewound. One byte past the limit is enough to refuse it.
        if (!file.CanSeek)
        {
            using var pipe = new BinaryReader(file);
            file = new MemoryStream(pipe.ReadBytes((int)limit + 1));
        }

        Span<byte> start = stackalloc byte[4];
        file.Seek(-file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false), SeekOrigin.Current);
        return start switch
        {
            [0x1f, 0x8b, ..] => (new Gunzipped(file, limit), null),
            [(byte)'P', (byte)'K', 3, 4] when new Archive(file, limit) is var archive => (archive.Open(), archive),
            _ => file.Length <= limit ? (file, null) : throw UnusableFileException.Larger(limit),
        };
    }

    private sealed class Gunzipped(Stream file, long limit) : GZipStream(file, CompressionMode.Decompress)
    {
        private long length;

        public override int Read(byte[] buffer, int offset, int count)
        {
            var read = base.Read(buffer, offset, count);
            return (length += read) <= limit ? read : throw UnusableFileException.Larger(limit);
        }
    }
}
