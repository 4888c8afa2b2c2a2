using System.Text;

namespace RsuProvenance.Core.Files;

/// <summary>Chooses the encoding of a file that has no byte order mark.</summary>
internal static class TextEncoding
{
    private static readonly Encoding Utf8OrLatin1 =
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new Latin1Fallback());

    /// <summary>These formats are mostly ASCII, so UTF-16 shows as a zero in every other byte.</summary>
    public static Encoding Of(ReadOnlySpan<byte> head)
    {
        Span<int> zeros = [0, 0];
        for (var i = 0; i < head.Length; i++)
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        return zeros[1] > head.Length / 4 && zeros[0] <= zeros[1] / 4 ? Encoding.Unicode
            : zeros[0] > head.Length / 4 && zeros[1] <= zeros[0] / 4 ? Encoding.BigEndianUnicode
            : Utf8OrLatin1;
    }

    /// <summary>Reads bytes that are not UTF-8 as Latin-1, which keeps two names in a legacy code page apart.</summary>
    private sealed class Latin1Fallback : DecoderFallback
    {
        public override int MaxCharCount => 3;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Latin1Buffer();
    }

    private sealed class Latin1Buffer : DecoderFallbackBuffer
    {
        private byte[] bytes = [];
        private int next;

        public override int Remaining => bytes.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (bytes, next) = (bytesUnknown, 0);
            return true;
        }

        public override char GetNextChar() => Remaining > 0 ? (char)bytes[next++] : '\0';

        public override bool MovePrevious()
        {
            var moved = next > 0;
            next -= moved ? 1 : 0;
            return moved;
        }
    }
}
