using System.Text.RegularExpressions;
using RsuProvenance.Core.Files;

namespace RsuProvenance.Core.Traces;

/// <summary>
/// Finds the time of a table's row: written out, split over a date and a time column, or as a number.
/// </summary>
internal sealed partial class TableTimes
{
    private const int RowsSampled = 100;

    private static readonly char[] UnitLetters = ['m', 'u', 'µ', 'n', 's'];

    private readonly int time;
    private readonly int? date;
    private readonly TimeColumn column;
    private readonly TimeUnit? chosenUnit;
    private readonly Lazy<TimeUnit?> unit;
    private readonly string? choiceWarning;
    private DateTimeOffset? previous;

    public TableTimes(Header header, TraceOptions options, Func<IEnumerable<Table>> rows)
    {
        var flag = Wording.Flag(nameof(options.TimeColumn));
        var anyDate = header.First(ColumnNames.Date);
        time = header.Single(options.TimeColumn, TimeColumnChoice.Candidates(header, rows), flag)
            ?? anyDate
            ?? throw new UnusableFileException(
                $"The table has no column of times. Give its name or number with {flag}.");
        choiceWarning = options.TimeColumn is null ? TimeColumnChoice.Warning(header, time, flag) : null;

        // The date of fix_time is in fix_date.
        var partner = header[time].Replace("time", "date", StringComparison.OrdinalIgnoreCase);
        date = header.Chosen(partner) is [var own] && own != time ? own : anyDate == time ? null : anyDate;

        var zone = options.TimeZone ?? (Utc().IsMatch(header[time]) ? "+00:00" : null);
        var order = options.DateOrder ?? DeclaredOrder(header, header[date ?? time]);
        column = new TimeColumn(order, zone, () => rows().Select(Written), Wording.Flag);
        chosenUnit = options.TimeUnit;
        unit = new(() => chosenUnit ?? FindUnit(header[time], rows()));
    }

    public IEnumerable<string?> Warnings =>
    [
        choiceWarning,
        column.Warning,
        unit is { IsValueCreated: true, Value: TimeUnit.Days } && chosenUnit is null
            ? "The times were read as a spreadsheet's counts of days."
            : null,
    ];

    /// <summary>The row's time as text, with its date if that has a column of its own.</summary>
    public string Written(Table row)
    {
        var clock = row[time];
        if (chosenUnit == TimeUnit.Hhmmss && Cell.Number(clock) is { } digits)
            clock = FormattableString.Invariant($"{digits:000000.###}");
        if (row[date] is not { Length: > 0 } day)
        {
            return chosenUnit switch
            {
                TimeUnit.Hhmmss => CompactClock().Replace(clock, "$1:$2:$3"),
                null => ShortStamp().Replace(clock, "$1 $2:$3:$4"),
                _ => clock,
            };
        }

        // A spreadsheet that has lost its formats shows a date as a count of days.
        if (Cell.Number(day) is { } days && TimeColumn.CouldBeDays(days))
            day = FormattableString.Invariant($"{DateTime.FromOADate(days):yyyy-MM-dd}");

        // Beside a date of six digits, a shorter number is a time that has lost its leading zeros.
        if (chosenUnit is null && day.Length == 6 && clock != "" && (day + clock).All(char.IsAsciiDigit))
            clock = clock.PadLeft(6, '0');
        if (chosenUnit is null or TimeUnit.Hhmmss)
            clock = CompactClock().Replace(clock, "$1:$2:$3");
        else if (chosenUnit == TimeUnit.Days && Cell.Number(clock) is >= 0 and < 1 and var share)
            clock = FormattableString.Invariant($"{DateTime.FromOADate(share):HH:mm:ss.fff}");
        return WrittenTime.Parse(clock) is { Date: "" } ? $"{WrittenTime.Parse(day)?.Date} {clock}" : row[time];
    }

    public DateTimeOffset? Read(Table row)
    {
        var text = Written(row);
        var written = WrittenTime.Parse(text);
        var digits = text.TrimEnd(UnitLetters);
        var ownUnit = text[digits.Length..] is "s" ? null : UnitIn(text[digits.Length..]);
        if (written is not { Clock: not null }
            && Cell.Number(ownUnit is null ? text.TrimEnd('s') : digits) is { } number)
        {
            return (ownUnit ?? unit.Value) switch
            {
                TimeUnit.Seconds => TimeColumn.FromSeconds(number),
                TimeUnit.Milliseconds => TimeColumn.FromSeconds(number / 1000),
                TimeUnit.Microseconds => TimeColumn.FromSeconds(number / 1e6),
                TimeUnit.Nanoseconds => TimeColumn.FromSeconds(number / 1e9),
                TimeUnit.Days => column.FromDays(number),
                TimeUnit.Hhmmss => null,
                _ => TimeColumn.FromUnix(number),
            };
        }
        if (written is not { Date: "", Clock: { } clock })
            return written is null ? null : column.Read(written, row.Line);

        // Among dated rows, one without a date cannot be placed.
        if (column.HasRead)
            return null;
        return previous = previous is { } last ? TimeColumn.Nearest(last, clock) : DateTimeOffset.UnixEpoch + clock;
    }

    private TimeUnit? FindUnit(string name, IEnumerable<Table> rows)
    {
        if (UnitIn(name) is { } named)
            return named;
        var sample = rows.Take(RowsSampled).Select(row => (Value: Cell.Number(row[time]), row.Line))
            .Where(cell => cell.Value is not null).DistinctBy(cell => cell.Value).ToList();

        var values = sample.ConvertAll(cell => cell.Value!.Value);
        var step = values.Zip(values.Skip(1), (a, b) => Math.Abs(b - a)).DefaultIfEmpty(double.PositiveInfinity).Min();

        // Nothing logs a thousand fixes a second, and hardly anything over a hundred.
        var couldBeDays = values.TrueForAll(TimeColumn.CouldBeDays);
        if (couldBeDays && step < 0.001)
            return TimeUnit.Days;
        if (step < 0.009 && (couldBeDays || (date is not null && values.TrueForAll(value => value < 1))))
            throw Ambiguous("days, as a spreadsheet counts them", "days");

        // Counted seconds would not always skip from 59 to 100.
        if (step <= 20 && values.TrueForAll(CouldBeHhmmss)
            && values.DistinctBy(value => (int)value / 100).Count() > 1)
        {
            throw Ambiguous("a time of day without its colons", "hhmmss");
        }
        return null;

        UnusableFileException Ambiguous(string reading, string choice) => new(
            $"Line {sample[0].Line}: the time {values[0]} could be seconds, or {reading}. "
            + $"Set {Wording.Flag(nameof(TraceOptions.TimeUnit))} to seconds or {choice}.");
    }

    /// <summary>The unit in a column's name, or after a number, as ns-3 prints its times.</summary>
    private static TimeUnit? UnitIn(string text) =>
        Milliseconds().IsMatch(text) ? TimeUnit.Milliseconds
        : Microseconds().IsMatch(text) ? TimeUnit.Microseconds
        : Nanoseconds().IsMatch(text) ? TimeUnit.Nanoseconds
        : null;

    /// <summary>The order in a column's name, or ymd under the header of a Columbus logger.</summary>
    private static DateOrder? DeclaredOrder(Header header, string name) =>
        string.Concat(name.Where(char.IsLetter)).ToLowerInvariant() switch
        {
            var letters when letters.Contains("ddmmyy") => DateOrder.Dmy,
            var letters when letters.Contains("mmddyy") => DateOrder.Mdy,
            var letters when letters.Contains("yymmdd") => DateOrder.Ymd,
            _ => header.First("tag") is not null && header.First("latitudens") is not null ? DateOrder.Ymd : null,
        };

    private static bool CouldBeHhmmss(double value) =>
        value is >= 10_000 and < 240_000 && value % 100 < 60 && value % 10_000 < 6_000;

    [GeneratedRegex(@"^([0-9]{2})([0-9]{2})([0-9]{2}(\.[0-9]+)?)$")]
    private static partial Regex CompactClock();

    /// <summary>Twelve digits would otherwise pass for Unix milliseconds of the last century.</summary>
    [GeneratedRegex("^([0-9]{6})[T _]?([01][0-9]|2[0-3])([0-5][0-9])([0-5][0-9])$")]
    private static partial Regex ShortStamp();

    [GeneratedRegex("(?<![A-Za-z])(ms|msec|MS)(?![a-z])|Ms$|[Mm]illis|MILLIS")]
    private static partial Regex Milliseconds();

    [GeneratedRegex("(?<![A-Za-z])(us|µs|usec)(?![a-z])|Us$|[Mm]icros|MICROS")]
    private static partial Regex Microseconds();

    [GeneratedRegex("(?<![A-Za-z])(ns|nsec|NS)(?![a-z])|Ns$|[Nn]anos|NANOS")]
    private static partial Regex Nanoseconds();

    [GeneratedRegex("(utc|gmt)(?! ?[+-])", RegexOptions.IgnoreCase)]
    private static partial Regex Utc();
}
