using CsvHelper;

namespace RsuProvenance.Core.Files;

/// <summary>A CSV file as people save it: any separator, a title above the header, empty rows and comments.</summary>
internal sealed class Table : IDisposable
{
    private const int MaxTitleLines = 200;
    private const int LongestLabel = 200;
    private static readonly char[] Separators = ['\t', ';', ',', '|', ' '];
    private static readonly string[] Totals = ["total", "totals", "grand total", "sum", "average", "summe", "gesamt"];

    private readonly FileText text;
    private readonly CsvReader parser;
    private readonly char separator;
    private readonly int linesAbove;
    private string[] row = [];
    private long rowsRead;

    private Table(FileText text, Header header, char separator, int linesAbove)
    {
        (this.text, Header, this.separator, this.linesAbove) = (text, header, separator, linesAbove);
        for (var i = 0; i < linesAbove; i++)
            text.ReadLine();
        parser = Parser(text, separator);
    }

    public Header Header { get; }

    private long MaxRows { get; init; }

    /// <summary>The line of the file on which the current row starts.</summary>
    public int Line { get; private set; }

    /// <summary>Whether the row is a spreadsheet's total, or a note that fills only the first cell.</summary>
    public bool IsFootnote =>
        Totals.Contains(this[0].TrimEnd(':'), StringComparer.OrdinalIgnoreCase)
        || (Header.Count > 1 && this[0].Contains(' ') && char.IsLetter(this[0][0]) && !this[0].Contains('(')
            && row.Skip(1).All(cell => cell == ""));

    /// <summary>Whether the row lies just under the header and has no digit, as a row of units has none.</summary>
    public bool IsUnits => Line == Header.Line + 1 && !row.Any(cell => cell.Any(char.IsAsciiDigit));

    /// <summary>Whether the row has values beyond the last column.</summary>
    public bool IsOverfull => row.Skip(Header.Count).Any(cell => cell != "");

    /// <summary>A cleaned cell of the current row; empty where the row or the table has no such column.</summary>
    public string this[int? column] => column < row.Length ? row[column.Value] : "";

    /// <summary>Finds the first line that, under some separator, is the header that the caller looks for.</summary>
    public static Table? Open(FileText text, Func<Header, bool> isHeader, long maxRows = FileLimits.MaxRows)
    {
        var lines = text.Head.Split('\n', MaxTitleLines + 1).Take(MaxTitleLines).ToList();

        // A title's words would pass for columns if spaces were tried before the other separators are ruled out.
        foreach (var separators in (char[][])[Separators[..^1], Separators[^1..]])
        {
            for (var i = 0; i < lines.Count; i++)
            {
                foreach (var (separator, cells) in Splits(lines[i], separators))
                {
                    if (cells.Length > FileLimits.MaxColumns || new Header(cells, i + 1) is var header && !isHeader(header))
                        continue;

                    // Columns chosen by number need no header, and then the first row is already data.
                    return isHeader(Blank(cells.Length)) && cells.Any(cell => Cell.Number(cell) is not null)
                        ? new Table(text, Blank(cells.Length), separator, linesAbove: i) { MaxRows = maxRows }
                        : new Table(text, header, separator, linesAbove: i + 1) { MaxRows = maxRows };
                }
            }
        }
        return null;
    }

    /// <summary>A cell that is to be kept, cut off where it is far longer than any real one.</summary>
    public string Short(int? column) => this[column] is { Length: > LongestLabel } cell ? cell[..LongestLabel] + "…" : this[column];

    /// <summary>Moves to the next row that holds anything.</summary>
    public bool Next()
    {
        do
        {
            text.StartRecord();
            if (!parser.Read())
                return false;
            if (++rowsRead > MaxRows)
                throw UnusableFileException.PastLimit($"The table has more than {MaxRows:N0} rows.");
            Line = linesAbove + (int)parser.LineNumber;
            if (parser.FieldCount > FileLimits.MaxColumns)
                throw UnusableFileException.PastLimit($"Line {Line} has more than {FileLimits.MaxColumns:N0} cells.");
            row = Cells(parser, separator);
        }
        while (Array.TrueForAll(row, cell => cell == "") || IsComment || RepeatsHeader);

        CheckQuotes();
        return true;
    }

    public UnusableFileException Overfull() => new(
        $"Line {Line} has {row.Length} cells where the table has {Header.Count} columns. Put quotes around values "
        + "that hold the separator, such as decimal commas, or save the file with semicolons.");

    public void Dispose() => parser.Dispose();

    private bool IsComment => row[0] is ['#', ' ', ..] or "#" || (row[0] is ['#', ..] && row.Length < Header.Count);

    private bool RepeatsHeader => row.Length == Header.Count && row.Index().All(cell => cell.Item == Header[cell.Index]);

    private void CheckQuotes()
    {
        // A quote that is never closed would silently swallow the rows after it.
        if (row.Any(cell => cell.Contains('\n')) && parser.RawRecord.Count((byte)'"') % 2 == 1)
            throw new UnusableFileException($"Line {Line} opens a quote that is never closed.");
    }

    private static Header Blank(int columns) => new([.. Enumerable.Repeat("", columns)], line: -1);

    private static IEnumerable<(char Separator, string[] Cells)> Splits(string line, char[] separators) =>
        separators
            .Select(separator =>
            {
                using var parser = Parser(new StringReader(line), separator);
                return (separator, Cells: parser.Read() ? Cells(parser, separator) : []);
            })
            .Where(split => split.Cells.Length > 1 || (split.separator == ',' && line.IndexOfAny(Separators[..^1]) < 0));

    private static string[] Cells(CsvReader parser, char separator)
    {
        var cells = new string[parser.FieldCount];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = parser.IsEmpty(i) ? "" : Cell.Clean(parser.GetString(i));
        return separator == ' ' ? Array.FindAll(cells, cell => cell != "") : cells;
    }

    private static CsvReader Parser(TextReader text, char separator) => CsvReader.Create(
        text,
        new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
        },
        leaveOpen: true);
}
