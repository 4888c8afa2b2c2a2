using System.Text.RegularExpressions;
using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Traces;

/// <summary>Finds the time of a table's row: written out, split over a date and a time column, or as a number.</summary>
internal sealed partial class TableTimes
{
    private const int RowsSampled = 100;

    private static readonly string[] Times =
    [
        "timestamp", "datetime", "time", "utctime", "timeutc", "utc", "timesteptime", "epoch", "unixtime", "gpstime",
        "zeit", "uhrzeit", "zeitstempel", "heure", "hora", "时间", "時刻", "日時",
    ];

    private readonly int time;
    private readonly int? date;
    private readonly TimeColumn column;
    private readonly Lazy<TimeUnit?> unit;
    private DateTimeOffset? previous;

    public TableTimes(Header header, TraceOptions options, Func<IEnumerable<Table>> rows)
    {
        var flag = Wording.Flag(nameof(options.TimeColumn));
        date = header.Named("date", "utcdate", "dateutc", "gpsdate", "datum", "fecha", "日期", "日付").Cast<int?>().FirstOrDefault();
        time = header.Single(options.TimeColumn, header.Mentioning(Times), flag)
            ?? header.Single(null, header.Named("t", "ts", "seconds", "secs", "recordedat", "createdat", "when"), flag)
            ?? date
            ?? throw new UnusableFileException($"The table has no column of times. Give its name or number with {flag}.");
        date = date == time ? null : date;

        var zone = options.TimeZone ?? (Utc().IsMatch(header[time]) ? "+00:00" : null);
        column = new TimeColumn(options.DateOrder, zone, () => rows().Select(Written), Wording.Flag);
        unit = new(() => options.TimeUnit ?? FindUnit(header[time], rows()));
    }

    public string? Warning => column.Warning;

    /// <summary>The row's time as text, with its date if that has a column of its own.</summary>
    public string Written(Table row)
    {
        if (row[date] is not { Length: > 0 } day)
            return row[time];
        var clock = CompactClock().Replace(row[time], "$1:$2:$3");
        return WrittenTime.Parse(clock) is { Date: "" } ? $"{WrittenTime.Parse(day)?.Date} {clock}" : row[time];
    }

    public DateTimeOffset? Read(Table row)
    {
        var text = Written(row);
        var written = WrittenTime.Parse(text);
        if (written is not { Clock: not null } && Cell.Number(text.TrimEnd('s')) is { } number)
        {
            return unit.Value switch
            {
                TimeUnit.Seconds => TimeColumn.FromSeconds(number),
                TimeUnit.Milliseconds => TimeColumn.FromSeconds(number / 1000),
                TimeUnit.Days => column.FromDays(number),
                _ => TimeColumn.FromUnix(number),
            };
        }
        if (written is not { Date: "", Clock: { } clock })
            return written is null ? null : column.Read(written, row.Line);

        // Among dated rows, one without a date cannot be placed.
        if (column.HasRead)
            return null;
        return previous = previous is { } before ? Midnight.Nearest(before, clock) : DateTimeOffset.UnixEpoch + clock;
    }

    private TimeUnit? FindUnit(string name, IEnumerable<Table> rows)
    {
        if (Milliseconds().IsMatch(name))
            return TimeUnit.Milliseconds;
        var sample = rows.Take(RowsSampled).Select(row => (Value: Cell.Number(row[time]), row.Line))
            .Where(cell => cell.Value is not null).DistinctBy(cell => cell.Value).ToList();

        // Hardly anything logs 200 fixes a second, while a two-hundredth of a day is seven minutes.
        if (sample is [var first, _, ..] && sample.TrueForAll(cell => TimeColumn.CouldBeDays(cell.Value!.Value))
            && sample.Zip(sample.Skip(1)).Min(pair => Math.Abs(pair.First.Value!.Value - pair.Second.Value!.Value)) < 0.005)
        {
            throw new UnusableFileException(
                $"Line {first.Line}: the time {first.Value} could count seconds, or days as a spreadsheet does. "
                + $"Set {Wording.Flag(nameof(TraceOptions.TimeUnit))} to seconds or days.");
        }
        return null;
    }

    [GeneratedRegex(@"^([0-9]{1,2})([0-9]{2})([0-9]{2}(\.[0-9]+)?)$")]
    private static partial Regex CompactClock();

    [GeneratedRegex("(?<![A-Za-z])(ms|msec|MS)(?![a-z])|Ms$|[Mm]illis|MILLIS")]
    private static partial Regex Milliseconds();

    [GeneratedRegex("(utc|gmt)(?! ?[+-])", RegexOptions.IgnoreCase)]
    private static partial Regex Utc();
}
