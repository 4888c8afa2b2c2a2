using System.Globalization;

namespace RsuProvenance.Core.Files;

/// <summary>Reads the dates and times of one column, which all follow one convention.</summary>
/// <param name="cells">The whole column, which is read only if a date is ambiguous.</param>
/// <param name="option">Spells the name of an option in a message.</param>
internal sealed class TimeColumn(
    DateOrder? order, string? timeZone, Func<IEnumerable<string>> cells, Func<string, string> option)
{
    private static readonly DateOrder[] Orders = Enum.GetValues<DateOrder>();
    private static readonly DateTimeOffset ExcelEpoch = new(1899, 12, 30, 0, 0, 0, TimeSpan.Zero);

    private readonly TimeZoneInfo? zone = FindZone(timeZone, option);
    private (string Text, DateTime? Day) lastDate = ("", null);
    private DateTimeOffset previous;
    private bool assumedUtc;

    /// <summary>Whether any date has been read yet.</summary>
    public bool HasRead => previous != default;

    /// <summary>Says that times without a zone were taken as UTC, if any were.</summary>
    public string? Warning => assumedUtc
        ? $"Times without a zone were read as UTC. If they are local, name the zone with {option("TimeZone")}."
        : null;

    /// <summary>
    /// Reads a Unix time in seconds, or in milli-, micro- or nanoseconds, which its size tells apart.
    /// </summary>
    public static DateTimeOffset? FromUnix(double number) => number switch
    {
        < 1e11 => FromSeconds(number),
        < 1e14 => FromSeconds(number / 1e3),
        < 1e17 => FromSeconds(number / 1e6),
        _ => FromSeconds(number / 1e9),
    };

    public static DateTimeOffset? FromSeconds(double seconds) => seconds is > -1e9 and < 1e11
        ? DateTimeOffset.UnixEpoch.AddTicks((long)Math.Round(seconds * 1e6) * TimeSpan.TicksPerMicrosecond)
        : null;

    /// <summary>The instant with a time of day that is within twelve hours of another.</summary>
    public static DateTimeOffset Nearest(DateTimeOffset other, TimeSpan timeOfDay)
    {
        var ahead = timeOfDay - other.UtcDateTime.TimeOfDay;
        var ticks = other.UtcTicks + (long)Math.IEEERemainder(ahead.Ticks, TimeSpan.TicksPerDay);
        return new DateTimeOffset(Math.Clamp(ticks, 0, DateTimeOffset.MaxValue.Ticks), TimeSpan.Zero);
    }

    /// <summary>Whether a number could be a spreadsheet's count of days, for a date from 1982 to 2118.</summary>
    public static bool CouldBeDays(double number) => number is >= 30_000 and < 80_000;

    public DateTimeOffset? FromDays(double days) => days is > 0 and < 1e6
        ? Place(ExcelEpoch.DateTime.AddTicks((long)Math.Round(days * 86_400_000) * TimeSpan.TicksPerMillisecond), null)
        : null;

    /// <summary>The instant that a written date, with or without a time of day, stands for.</summary>
    public DateTimeOffset? Read(WrittenTime time, long line)
    {
        if (time.Date != lastDate.Text)
            lastDate = (time.Date, Day(time, line));
        return lastDate.Day is { Year: > 1900 } day && (day.Year < 9999 || time.Clock is null or { Days: 0 })
            ? Place(day + (time.Clock ?? TimeSpan.Zero), time.Offset)
            : null;
    }

    private DateTimeOffset Place(DateTime local, TimeSpan? offset)
    {
        assumedUtc |= offset is null && zone is null;
        if (offset is null && zone?.IsAmbiguousTime(local) == true)
        {
            // The hour that is repeated when clocks go back: take the reading nearest to the row before.
            offset = zone.GetAmbiguousTimeOffsets(local)
                .MinBy(each => (local - each - previous.UtcDateTime).Duration());
        }
        var ticks = local.Ticks - (offset ?? zone?.GetUtcOffset(local) ?? TimeSpan.Zero).Ticks;
        return previous = new DateTimeOffset(Math.Min(ticks, DateTime.MaxValue.Ticks), TimeSpan.Zero);
    }

    private DateTime? Day(WrittenTime time, long line)
    {
        var readings = Orders.Select(time.Day).ToList();
        if (readings.Distinct().Count() == 1)
            return readings[0];
        if (order is null && readings.OfType<DateTime>().Distinct().ToList() is [var only] && Fitting(time).Length > 1)
            return only;

        order ??= Settle(time, line);
        return time.Day(order.Value) ?? throw new UnusableFileException(
            $"Line {line}: the date {Wording.Quote(time.Date)} is not in the order {Name(order.Value)}, as the others "
            + $"are taken to be. Write all dates alike, or set {option("DateOrder")}.");
    }

    private DateOrder Settle(WrittenTime time, long line)
    {
        var possible = Fitting(time);
        if (time.IsDotted && possible.Contains(DateOrder.Dmy))
            return DateOrder.Dmy;
        foreach (var other in cells().Select(WrittenTime.Parse).OfType<WrittenTime>().DistinctBy(other => other.Date))
        {
            if (possible.Intersect(Fitting(other)).ToArray() is { Length: > 0 } narrowed)
                possible = narrowed;
            if (possible is [var settled])
                return settled;
        }
        var readings = possible.Select(each =>
            FormattableString.Invariant($"{Name(each)} for {time.Day(each):d MMMM yyyy}"));
        throw new UnusableFileException(
            $"Line {line}: the date {Wording.Quote(time.Date)} is ambiguous, and no other date in the file settles it. "
            + $"Set {option("DateOrder")} to {string.Join(" or ", readings)}.");
    }

    private static DateOrder[] Fitting(WrittenTime time) => Array.FindAll(Orders, each => time.Day(each) is not null);

    private static string Name(DateOrder order) => order.ToString().ToLowerInvariant();

    private static TimeZoneInfo? FindZone(string? name, Func<string, string> option)
    {
        if (name is null)
            return null;

        // A query string turns a plus into a space.
        if (TimeSpan.TryParseExact(
            name.TrimStart('+', '-', ' '), @"hh\:mm", CultureInfo.InvariantCulture, out var offset)
            && offset.TotalHours <= 14)
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, name[0] == '-' ? -offset : offset, name, name);
        }
        return name.All(c => char.IsAsciiLetterOrDigit(c) || c is '/' or '_' or '-' or '+' or ' ')
            && name is not ['/', ..]
            && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)
            ? zone
            : throw new UnusableFileException(
                $"{option("TimeZone")} is {Wording.Quote(name)}, which is no time zone. "
                + "Give a name such as Europe/Berlin, or an offset such as -06:00.");
    }
}
