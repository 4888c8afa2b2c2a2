using System.Text;
using System.Text.RegularExpressions;

namespace RsuProvenance.Core.Files;

internal enum Syntax { Table, Json, Xml, Nmea }

/// <summary>
/// A plain, gzipped or zipped file as text, with every line end turned into a line feed. A parser calls
/// <see cref="StartRecord"/> as it goes, so that no one record can fill the memory.
/// </summary>
internal sealed partial class FileText : TextReader
{
    private const int HeadSize = 64 << 10, BlockSize = 16 << 10;

    private readonly StreamReader decoded;
    private readonly char[] block = new char[HeadSize];
    private ReadOnlyMemory<char> unread;
    private long recordLength;

    public FileText(Stream unpacked, Encoding? encoding = null)
    {
        decoded = new StreamReader(unpacked, encoding, bufferSize: BlockSize);
        Head = Fill(HeadSize).ToString();
    }

    /// <summary>The zip archive that the text came from, if any.</summary>
    public Archive? Archive { get; private init; }

    /// <summary>Once the text has been read, whether its last line has no line end.</summary>
    public bool StopsMidLine { get; private set; }

    /// <summary>The start of the text, by which its format is recognised.</summary>
    public string Head { get; }

    /// <summary>NMEA that comes through gpsd has lines of JSON among its sentences.</summary>
    public Syntax Syntax =>
        Head.AsSpan().TrimStart() is ['<', ..] ? Syntax.Xml
        : JsonStart().IsMatch(Head) && !Head.Contains("\n$") ? Syntax.Json
        : NmeaSentence().IsMatch(Head) ? Syntax.Nmea
        : Syntax.Table;

    /// <param name="file">It is closed with the text. Without a limit, it must be seekable.</param>
    public static FileText Open(Stream file, string? encoding, long limit = long.MaxValue)
    {
        try
        {
            var (bytes, archive) = UnpackedFile.Open(file, limit);
            var text = new FileText(bytes, encoding is null ? null : Named(encoding)) { Archive = archive };
            return text.Head.Length > BlockSize || !string.IsNullOrWhiteSpace(text.Head)
                ? text
                : throw new UnusableFileException("The file is empty.");
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The refusal of a line on which text that we need has bytes of another encoding.</summary>
    public static UnusableFileException Undecodable(long line) => new(
        $"Line {line} is in another encoding than the file was read in, which by default is UTF-8. Save the file as " +
        "UTF-8 (in Excel, CSV UTF-8), or name its encoding, such as windows-1252, with --encoding or charset.");

    public void StartRecord() => recordLength = 0;

    public override int Peek() => Fill() is [var next, ..] ? next : -1;

    public override int Read() => Take(1) is [var next] ? next : -1;

    public override int Read(char[] buffer, int index, int count)
    {
        var taken = Take(count);
        taken.CopyTo(buffer.AsSpan(index));
        return taken.Length;
    }

    public override string? ReadLine()
    {
        StartRecord();
        var line = new StringBuilder();
        while (Fill() is [_, ..] text && line is not [.., '\n'])
            line.Append(Take(text.IndexOf('\n') is >= 0 and var end ? end + 1 : text.Length));
        return line.Length > 0 ? line.ToString().TrimEnd('\n') : null;
    }

    protected override void Dispose(bool disposing)
    {
        decoded.Dispose();
        base.Dispose(disposing);
    }

    private static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return Encoding.GetEncoding(
                name, EncoderFallback.ExceptionFallback, new DecoderReplacementFallback("\uFFFD"));
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new UnusableFileException($"{Wording.Quote(name)} is no encoding. Give one such as windows-1252.");
        }
    }

    private ReadOnlySpan<char> Take(int most)
    {
        var taken = Fill()[..Math.Min(most, unread.Length)];
        unread = unread[taken.Length..];
        return (recordLength += taken.Length) <= FileLimits.MaxRecordLength
            ? taken
            : throw UnusableFileException.PastLimit(
                $"One row, line or element of the file is longer than {FileLimits.MaxRecordLength:N0} characters.");
    }

    private ReadOnlySpan<char> Fill(int size = BlockSize)
    {
        try
        {
            if (unread.IsEmpty && new string(block, 0, decoded.ReadBlock(block, 0, size)) is [.., var last] text)
            {
                if (last is '\r' && decoded.Peek() is '\n')
                    decoded.Read();
                unread = text.Replace("\r\n", "\n").Replace('\r', '\n').AsMemory();
                StopsMidLine = last is not ('\r' or '\n');
            }

            return unread.Span;
        }
        catch (InvalidDataException)
        {
            throw UnusableFileException.Damaged();
        }
    }

    [GeneratedRegex(@"\A[\s\x1e]*(\{\s*[""}/]|\{\s*\z|\[\s*[\[{\]]|//.*\n\s*[\[{/]|/\*)")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"\$[A-Z]{2}(RMC|GGA|GLL|GNS|GSA|GSV|VTG|ZDA),")]
    private static partial Regex NmeaSentence();
}
