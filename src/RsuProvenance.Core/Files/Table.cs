using CsvHelper;

namespace RsuProvenance.Core.Files;

/// <summary>A CSV file as people save it: any separator, a title above the header, empty rows and comments.</summary>
internal sealed class Table : IDisposable
{
    private const int LongestLabel = 200;
    private static readonly string[] Totals = ["total", "totals", "grand total", "sum", "average", "summe", "gesamt"];

    private readonly FileText text;
    private readonly CsvReader parser;
    private readonly char separator;
    private readonly int linesAbove;
    private readonly long maxRows;
    private string[] row = [];
    private long rowsRead;
    private (int Cells, int LastCellLength)? shortest;
    private bool isShortest;

    private Table(FileText text, TableLayout layout, long maxRows)
    {
        (this.text, this.maxRows) = (text, maxRows);
        (Header, separator, linesAbove) = layout;
        for (var i = 0; i < linesAbove; i++)
            text.ReadLine();
        parser = TableLayout.Parser(text, separator);
    }

    public Header Header { get; }

    /// <summary>The line of the file on which the current row starts.</summary>
    public int Line { get; private set; }

    /// <summary>Whether the row is a spreadsheet's total, a ruled line, or a note in the first cell alone.</summary>
    public bool IsFootnote =>
        Totals.Contains(row[0].TrimEnd(':'), StringComparer.OrdinalIgnoreCase)
        || row.All(cell => !cell.Any(char.IsLetterOrDigit))
        || (Header.Count > 1 && row[0].Contains(' ') && char.IsLetter(row[0][0]) && !row[0].Contains('(')
            && row.Skip(1).All(cell => cell == ""));

    /// <summary>Whether the row lies just under the header and has no digit, as a row of units has none.</summary>
    public bool IsUnits => Line == Header.Line + 1 && !row.Any(cell => cell.Any(char.IsAsciiDigit));

    /// <summary>Whether the row has values beyond the last column.</summary>
    public bool IsOverfull => row.Skip(Header.Count).Any(cell => cell != "");

    /// <summary>A cleaned cell of the current row; empty where the row or the table has no such column.</summary>
    /// <exception cref="UnusableFileException">It is not in the file's encoding.</exception>
    public string this[int? column] => !(column < row.Length) ? ""
        : row[column.Value].Contains('\uFFFD') ? throw FileText.Undecodable(Line)
        : row[column.Value];

    /// <summary>Once every row has been read, says so if the last looks cut short.</summary>
    public string? Warning => text.StopsMidLine && isShortest
        ? $"Line {Line}, the last, is shorter than the others and has no line end. The file may have been cut short."
        : null;

    /// <summary>Opens the table under the header that the caller looks for, if the text has one.</summary>
    /// <exception cref="UnusableFileException">The text is of a foreign format, or binary.</exception>
    public static Table? Open(FileText text, Func<Header, bool> isHeader, long maxRows = FileLimits.MaxRows)
    {
        if (ForeignFormat.Of(text) is { } foreign)
            throw foreign;
        if (TableLayout.Find(text.Head, isHeader) is { } layout)
            return new Table(text, layout, maxRows);
        if (text.Head.AsSpan().ContainsAnyInRange('\x01', '\x08'))
            throw new UnusableFileException("The file is binary data, which is not read. Export it as CSV.");
        return text.Head.IndexOf('\uFFFD') is >= 0 and var garbled
            ? throw FileText.Undecodable(1 + text.Head.AsSpan(0, garbled).Count('\n'))
            : null;
    }

    /// <summary>A cell of free text, with its own quotes and dashes.</summary>
    public string AsWritten(int? column) =>
        this[column] is "" || separator == ' ' ? this[column] : parser.GetString(column!.Value).Trim();

    /// <summary>A cell that is to be kept, cut off where it is far longer than any real one.</summary>
    public string Short(int? column) =>
        this[column] is { Length: > LongestLabel } cell ? cell[..LongestLabel] + "…" : this[column];

    /// <summary>Moves to each row that holds anything, and then closes the file.</summary>
    public IEnumerable<Table> Rows()
    {
        using (this)
        {
            while (Next())
                yield return this;
        }
    }

    public bool Next()
    {
        do
        {
            text.StartRecord();
            if (!parser.Read())
                return false;
            if (++rowsRead > maxRows)
                throw UnusableFileException.PastLimit($"The table has more than {maxRows:N0} rows.");
            Line = linesAbove + (int)parser.LineNumber;
            if (parser.FieldCount > FileLimits.MaxColumns)
                throw UnusableFileException.PastLimit($"Line {Line} has more than {FileLimits.MaxColumns:N0} cells.");
            row = TableLayout.Cells(parser, separator);
        }
        while (Array.TrueForAll(row, cell => cell == "") || IsComment || RepeatsHeader);

        CheckQuotes();
        (int, int) size = (row.Length, row[^1].Length);
        isShortest = shortest?.CompareTo(size) > 0 && !IsFootnote;
        shortest = isShortest ? size : shortest ?? size;
        return true;
    }

    public UnusableFileException Overfull() => new(
        $"Line {Line} has {row.Length} cells where the table has {Header.Count} columns. Put quotes around values "
        + "that hold the separator, such as decimal commas, or save the file with semicolons.");

    public void Dispose() => parser.Dispose();

    private bool IsComment => row[0] is ['#', ' ', ..] or "#" || (row[0] is ['#', ..] && row.Length < Header.Count);

    private bool RepeatsHeader =>
        row.Length == Header.Count && row.Index().All(cell => cell.Item == Header[cell.Index]);

    private void CheckQuotes()
    {
        // A quote that is never closed would silently swallow the rows after it.
        if (row.Any(cell => cell.Contains('\n')) && parser.RawRecord.Count((byte)'"') % 2 == 1)
            throw new UnusableFileException($"Line {Line} opens a quote that is never closed.");
    }
}
