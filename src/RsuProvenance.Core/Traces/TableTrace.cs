using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Traces;

/// <summary>Reads CSV with a fix a row.</summary>
internal static class TableTrace
{
    private const int RowsSampled = 1_000;

    /// <param name="open">Opens the file again, to look ahead where a column is ambiguous.</param>
    public static IEnumerable<Fix> Read(FileText text, Func<FileText> open, TraceOptions options, FixScreen screen)
    {
        using var table = Open(text, options);
        foreach (var fix in Rows(table, () => Open(open(), options).Rows(), options, screen))
        {
            if (fix is { } usable)
                yield return usable;
        }
    }

    /// <summary>Moves to each row that should hold a fix, and gives that fix, or null if it is skipped.</summary>
    /// <param name="again">The same table from its start.</param>
    public static IEnumerable<Fix?> Rows(
        Table table, Func<IEnumerable<Table>> again, TraceOptions options, FixScreen screen)
    {
        var positions = new PositionColumns(table, options.LatitudeColumn, options.LongitudeColumn, PositionFlag);
        var times = new TableTimes(table.Header, options, again);
        var vehicle = VehicleColumn(table.Header, options, times, again, screen.Warnings);
        var fromSumo = table.Header.Named("vehiclex").Length > 0;
        var validity = new ValidityColumns(table);
        var (person, container) = (table.Header.First("personid"), table.Header.First("containerid"));
        while (table.Next())
        {
            // SUMO also writes a row for each person and container, and for a step in which nothing moves.
            if (fromSumo && positions.IsEmpty && table[vehicle] == "")
            {
                if (table[person] != "" || table[container] != "")
                    screen.Warnings.Count(SumoTrace.OthersSkipped, table.Line);
            }
            else if (table.IsFootnote || table.IsUnits)
            {
                screen.Warnings.Count("Rows of notes, units or totals skipped", table.Line);
            }
            else
            {
                yield return validity.Skips(screen.Warnings) ? null : ReadFix();
            }
        }
        foreach (var warning in times.Warnings.Append(table.Warning))
            screen.Warnings.Note(warning);

        Fix? ReadFix() => positions.Point(screen.Warnings) switch
        {
            { IsValid: false } when fromSumo => throw SumoTrace.Cartesian(),
            var position => screen.Admit(
                vehicle is null ? Fix.Unnamed : table[vehicle], times.Read(table), position, table.Line),
        };
    }

    private static Table Open(FileText text, TraceOptions options) =>
        Table.Open(
            text,
            header => PositionColumns.AreIn(header, options.LatitudeColumn, options.LongitudeColumn),
            maxRows: long.MaxValue)
        ?? throw new UnusableFileException(
            $"The file, which starts {Wording.Quote(text.Head.TrimStart())}, is not NMEA, GPX, SUMO or ODE data, "
            + "and has no CSV header with the columns of latitude and longitude. "
            + $"Give their names or numbers with {PositionFlag(nameof(options.LatitudeColumn))} "
            + $"and {PositionFlag(nameof(options.LongitudeColumn))}.");

    /// <summary>The plain names belong to the road, which a replay reads too.</summary>
    private static string PositionFlag(string property) => Wording.Flag("Trace" + property);

    private static int? VehicleColumn(
        Header header, TraceOptions options, TableTimes times, Func<IEnumerable<Table>> rows, FileWarnings warnings)
    {
        var flag = Wording.Flag(nameof(options.VehicleColumn));
        if (options.VehicleColumn == "0")
            return null;
        if (header.Single(options.VehicleColumn, header.Named(ColumnNames.Vehicle), flag) is { } named)
            return named;

        // A bare "id" or "name" may label the row instead. Then it never repeats, and neither does the time.
        var bare = header.Single(null, header.Named("id", "name"), flag);
        var sample = rows().Take(RowsSampled).Select(row => (Id: row[bare], Time: times.Written(row))).ToList();
        var timesRepeat = sample.DistinctBy(row => row.Time).Count() <= sample.Count / 2;
        if (bare is null)
        {
            if (timesRepeat && sample.Count > 1)
                warnings.Note($"Times repeat. If the rows are of several vehicles, set {flag}.");
            return null;
        }
        var ids = sample.Select(row => row.Id).Where(id => id != "").ToList();
        if (ids.Count > sample.Count / 2 && (timesRepeat || ids.Count == 1 || ids.Distinct().Count() < ids.Count))
            return bare;
        warnings.Note(
            $"Column {Wording.Quote(header[bare.Value])} seems to label rows, not vehicles. Otherwise set {flag}.");
        return null;
    }
}
