using CsvHelper;

namespace RsuProvenance.Core.Files;

/// <summary>A CSV file's header, its separator, and the number of lines above its first row.</summary>
internal sealed record TableLayout(Header Header, char Separator, int LinesAbove)
{
    private const int MaxTitleLines = 200;
    private static readonly char[] Separators = ['\t', ';', ',', '|'];

    /// <summary>Finds the line that, under some separator, is the header that the caller looks for.</summary>
    public static TableLayout? Find(string head, Func<Header, bool> isHeader)
    {
        var lines = head.Split('\n', MaxTitleLines + 1).Take(MaxTitleLines).ToList();

        // A title's words would pass for columns if spaces were tried together with the other separators.
        return Find(lines, Separators, isHeader) ?? Find(lines, [' '], isHeader);
    }

    public static string[] Cells(CsvReader parser, char separator)
    {
        var cells = new string[parser.FieldCount];
        for (var i = 0; i < cells.Length; i++)
            cells[i] = parser.IsEmpty(i) ? "" : Cell.Clean(parser.GetString(i));
        return separator == ' ' ? Array.FindAll(cells, cell => cell != "") : cells;
    }

    public static CsvReader Parser(TextReader text, char separator) => CsvReader.Create(
        text,
        new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
        },
        leaveOpen: false);

    private static TableLayout? Find(List<string> lines, char[] separators, Func<Header, bool> isHeader)
    {
        TableLayout? found = null;
        foreach (var (index, line) in lines.Index())
        {
            var splits = Splits(line, separators).Where(split => split.Cells.Length <= FileLimits.MaxColumns).ToList();
            if (found is not null && splits.Exists(split => split.Cells.Count(IsNumber) > 1))
                break;
            foreach (var (separator, cells) in splits)
            {
                // Columns chosen by number need no header, and then the first row is already data.
                var blank = new Header([.. cells.Select(_ => "")], line: -1);
                if (found is null && cells.Any(IsNumber) && isHeader(blank))
                    return new TableLayout(blank, separator, index);

                var header = new Header(cells, index + 1);
                if (!isHeader(header))
                    continue;
                if (found is null || (!isHeader(blank) && found.IsTitleOver(header)))
                    found = new TableLayout(header, separator, index + 1);
                break;
            }
        }
        return found;
    }

    /// <summary>A title such as "Points as lat, lon" passes for a header, until the real one turns up.</summary>
    private bool IsTitleOver(Header later) =>
        later.Count >= Header.Count
        && Enumerable.Range(0, Header.Count).Any(i => Header[i].Contains(' ') && Header[i] != later[i]);

    private static bool IsNumber(string cell) => Cell.Number(cell) is not null;

    /// <summary>The ways to split a line. One without any separator may head a table of one column.</summary>
    private static IEnumerable<(char Separator, string[] Cells)> Splits(string line, char[] separators) =>
        separators
            .Where(separator => line.Contains(separator) || (separator == ',' && line.IndexOfAny(separators) < 0))
            .Select(separator =>
            {
                using var parser = Parser(new StringReader(line), separator);
                return (separator, parser.Read() ? Cells(parser, separator) : []);
            });
}
