using RsuProvenance.Core.Files;
using RsuProvenance.Core.Traces;

namespace RsuProvenance.Core.HopLogs;

/// <summary>
/// The routes that packets took in a network simulator or a field trial: a table with the columns packet, time,
/// vehicle, latitude and longitude. It is held in memory, since the rows of packets may be interleaved.
/// </summary>
public sealed class HopLog
{
    private const string RsuName = "rsu";

    /// <summary>How far the RSU's rows may be from each other, in metres, as its own fixes would be.</summary>
    private const double RsuDrift = 50;

    private readonly FileWarnings warnings = new();
    private readonly Dictionary<string, Draft> underWay = [];
    private readonly HashSet<string> arrived = [];
    private readonly List<Draft> drafts = [];

    private HopLog(Func<Stream> open, TraceOptions options)
    {
        FileText Text() => FileText.Open(open(), options.Charset);
        using var text = Text();
        using var table = OpenTable(text, options);
        var (packet, vehicle) = (PacketColumns(table.Header)[0], VehicleColumn(table.Header, options));
        foreach (var fix in TableTrace.Rows(table, () => OpenTable(Text(), options).Rows(), options, new(warnings)))
        {
            if (table[packet] is "")
                throw new UnusableFileException($"Line {table.Line} names no packet, so a route may lack a hop.");
            AddRow(table.Short(packet), IsRsu(table[vehicle]), fix, table.Line);
        }

        Routes = [.. drafts.Select(Check).OfType<RecordedRoute>().OrderBy(route => route.SentAt)];
        if (!Routes.Any(route => route.ArrivedAt is not null))
        {
            throw new UnusableFileException(string.Join('\n', [
                $"No packet of the hop log arrives: each needs rows of vehicles, then one whose vehicle is {RsuName}.",
                .. Warnings]));
        }
    }

    /// <summary>In the order in which they were sent.</summary>
    public IReadOnlyList<RecordedRoute> Routes { get; }

    /// <inheritdoc cref="TraceSummary.Dated"/>
    public bool Dated => Routes[0].SentAt.Year >= 1980;

    /// <summary>Where the packets arrived.</summary>
    public Position Rsu { get; private set; }

    /// <summary>How many packets were left out because their rows make no route. The warnings say why.</summary>
    public int Unreadable => drafts.Count - Routes.Count;

    public IReadOnlyList<string> Warnings => warnings.Messages;

    /// <param name="options">The columns and times, as for a trace.</param>
    /// <exception cref="UnusableFileException">The file is no hop log, or none of its packets arrives.</exception>
    public static HopLog Open(string path, TraceOptions options) => Open(() => Trace.OpenFile(path), options);

    /// <summary>
    /// Whether a file has a hop log's columns, and a row of the RSU. A trace may have the columns too.
    /// </summary>
    public static bool IsIn(string path, TraceOptions options)
    {
        try
        {
            using var text = FileText.Open(Trace.OpenFile(path), options.Charset);
            var table = OpenTable(text, options);
            var vehicle = VehicleColumn(table.Header, options);
            return table.Rows().Any(row => IsRsu(row[vehicle]));
        }
        catch (UnusableFileException)
        {
            // The reader of traces says what is wrong with it.
            return false;
        }
    }

    internal static HopLog Open(Func<Stream> open, TraceOptions options) => new(open, options);

    private static Table OpenTable(FileText text, TraceOptions options) =>
        Table.Open(text, IsHeader(options), FileLimits.MaxSortedFixes) ?? throw new UnusableFileException(
            "The file is no hop log, which is CSV with the columns packet, time, vehicle, latitude and longitude. "
            + "For recorded positions without routes, leave out --hop-log.");

    private static Func<Header, bool> IsHeader(TraceOptions options) => header =>
        PacketColumns(header) is [_] && (options.VehicleColumn is not null || VehicleColumns(header) is not [])
        && PositionColumns.AreIn(header, options.LatitudeColumn, options.LongitudeColumn);

    private static int[] PacketColumns(Header header) => header.Named("packet", "packetid");

    private static int? VehicleColumn(Header header, TraceOptions options) =>
        header.Single(options.VehicleColumn, VehicleColumns(header), "--vehicle-column");

    private static int[] VehicleColumns(Header header) => header.Named(ColumnNames.Vehicle);

    private static bool IsRsu(string vehicle) => vehicle.Equals(RsuName, StringComparison.OrdinalIgnoreCase);

    /// <param name="fix">Null where the row cannot be read.</param>
    private void AddRow(string packet, bool isRsu, Fix? fix, int line)
    {
        if (!underWay.TryGetValue(packet, out var draft))
        {
            drafts.Add(underWay[packet] = draft = new Draft(packet, line));
            if (arrived.Contains(packet))
                warnings.Count("Ids used again after their packet arrived, and read as new packets", line);
        }

        if (isRsu)
        {
            underWay.Remove(packet);
            arrived.Add(packet);
        }

        if (fix is not { } usable)
            draft.HasBadRow = true;
        else if (isRsu)
            draft.ArrivedAt = AtRsu(usable, line);
        else
            draft.Senders.Add(usable);
    }

    private DateTimeOffset AtRsu(Fix fix, int line)
    {
        // No usable fix is at 0,0.
        Rsu = Rsu == default ? fix.Position : Rsu;
        return fix.Position == Rsu || Geodesy.Distance(Rsu, fix.Position) <= RsuDrift
            ? fix.Time
            : throw new UnusableFileException(
                $"Line {line} puts the RSU at {Wording.Place(fix.Position)}, and an earlier one at "
                + $"{Wording.Place(Rsu)}. A hop log is of one RSU, so split the file.");
    }

    private RecordedRoute? Check(Draft draft)
    {
        List<DateTimeOffset?> times = [.. draft.Senders.Select(fix => fix.Time), draft.ArrivedAt];
        var mistake = draft.HasBadRow ? "with a row that was skipped"
            : draft.Senders is [] ? "with no vehicle before the RSU"
            : times.Zip(times.Skip(1)).Any(pair => pair.First > pair.Second) ? "whose rows go back in time"
            : null;
        if (mistake is null)
            return new RecordedRoute(draft.Senders, draft.ArrivedAt) { Name = draft.Name };
        warnings.Count($"Packets {mistake} left out", draft.FirstLine);
        return null;
    }

    private sealed record Draft(string Name, int FirstLine)
    {
        public List<Fix> Senders { get; } = [];
        public DateTimeOffset? ArrivedAt { get; set; }
        public bool HasBadRow { get; set; }
    }
}
