using System.Text;
using System.Text.RegularExpressions;

namespace RsuProvenance.Core.Files;

internal enum Syntax { Table, Json, Xml, Nmea }

/// <summary>
/// A file as text, however it was packed and encoded, with every line end turned into a line feed.
/// A parser calls <see cref="StartRecord"/> as it goes, so that no one record can fill the memory.
/// </summary>
internal sealed partial class FileText : TextReader
{
    private const int BlockSize = 64 << 10;

    private readonly StreamReader decoded;
    private readonly char[] block = new char[BlockSize];
    private readonly StringBuilder line = new();
    private readonly bool fenced;
    private int start, end;
    private long recordLength;
    private bool afterReturn;

    private FileText(StreamReader decoded)
    {
        this.decoded = decoded;
        Fill();

        // Text pasted from Markdown keeps its fence, and the fence may name a language.
        fenced = block.AsSpan(0, end).StartsWith("```");
        if (fenced)
        {
            start = block.AsSpan(0, end).IndexOf('\n') is >= 0 and var lineEnd ? lineEnd : end;
            block.AsSpan().Replace('`', ' ');
        }
        Head = new string(block, start, end - start);
    }

    /// <summary>The start of the text, by which its format is recognised.</summary>
    public string Head { get; }

    public Syntax Syntax =>
        Head.AsSpan().TrimStart() is ['<', ..] ? Syntax.Xml
        : JsonStart().IsMatch(Head) ? Syntax.Json
        : NmeaSentence().IsMatch(Head) ? Syntax.Nmea
        : Syntax.Table;

    public static FileText Open(Stream file, long maxBytes = long.MaxValue)
    {
        var bytes = UnpackedStream.Open(file, maxBytes);
        var text = new FileText(new StreamReader(bytes, TextEncoding.Of(bytes.Head), true, BlockSize));
        if (text.end > 0 && (text.Head.Length > BlockSize / 4 || !string.IsNullOrWhiteSpace(text.Head)))
            return text;
        text.Dispose();
        throw new UnusableFileException("The file is empty.");
    }

    public void StartRecord() => recordLength = 0;

    public override int Peek() => start < end || Fill() ? block[start] : -1;

    public override int Read() => Peek() < 0 ? -1 : Take(1)[0];

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var taken = Peek() < 0 ? [] : Take(Math.Min(buffer.Length, end - start));
        taken.CopyTo(buffer);
        return taken.Length;
    }

    public override string? ReadLine()
    {
        StartRecord();
        line.Clear();
        while (Peek() >= 0)
        {
            var length = block.AsSpan(start, end - start).IndexOf('\n');
            if (length >= 0)
                return line.Append(Take(length + 1)[..^1]).ToString();
            line.Append(Take(end - start));
        }
        return line.Length > 0 ? line.ToString() : null;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            decoded.Dispose();
        base.Dispose(disposing);
    }

    private ReadOnlySpan<char> Take(int count)
    {
        if ((recordLength += count) > FileLimits.MaxRecordLength)
        {
            throw UnusableFileException.PastLimit(
                $"One row, line or element of the file is longer than {FileLimits.MaxRecordLength:N0} characters.");
        }
        start += count;
        return block.AsSpan(start - count, count);
    }

    private bool Fill()
    {
        (start, end) = (0, 0);
        for (int read; end == 0 && (read = decoded.ReadBlock(block)) > 0;)
            end = NormaliseLineEnds(block.AsSpan(0, read));
        if (fenced)
            block.AsSpan().Replace('`', ' ');
        return end > 0;
    }

    private int NormaliseLineEnds(Span<char> text)
    {
        if (!afterReturn && !text.Contains('\r'))
            return text.Length;
        var kept = 0;
        foreach (var character in text)
        {
            if (!(afterReturn && character == '\n'))
                text[kept++] = character == '\r' ? '\n' : character;
            afterReturn = character == '\r';
        }
        return kept;
    }

    [GeneratedRegex(@"\A[\s\x1e]*(\{\s*[""}/]|\{\s*\z|\[\s*[\[{\]]|//.*\n\s*[\[{/]|/\*)")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"\$[A-Z]{2}(RMC|GGA|GLL|GNS|GSA|GSV|VTG|ZDA),")]
    private static partial Regex NmeaSentence();
}
