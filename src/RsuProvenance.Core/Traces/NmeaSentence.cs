using System.Globalization;

namespace RsuProvenance.Core.Traces;

/// <summary>What one RMC, GGA, GLL, GNS or ZDA sentence says, from any talker. Any other says nothing.</summary>
/// <param name="Skipped">The warning for a sentence that should have given a position.</param>
internal readonly record struct NmeaSentence(
    TimeSpan? Time = null, DateTimeOffset? Day = null, Position? Position = null, string? Skipped = null)
{
    private const int MaxLength = 200;
    private const string Void = "Sentences with a void fix skipped", Malformed = "Malformed sentences skipped";

    /// <summary>The receiver says that it has no fix.</summary>
    public bool IsVoid => Skipped is Void;

    /// <summary>Reads what follows a dollar sign.</summary>
    public static NmeaSentence Parse(ReadOnlySpan<char> text)
    {
        if (text is not [not 'P', _, _, _, _, ',', ..] || text[2..5] is not ("RMC" or "GGA" or "GLL" or "GNS" or "ZDA"))
            return default;
        if (text.IndexOf('*') is >= 0 and var star)
        {
            if (!HasChecksum(text[..star], text[(star + 1)..]))
                return new(Skipped: "Sentences with a bad checksum skipped");
            text = text[..star];
        }
        if (text.Length > MaxLength)
            return new(Skipped: Malformed);

        // The checksum is optional, so a sentence that was cut short shows only by its missing fields.
        return text[2..].TrimEnd().ToString().Split(',') switch
        {
            ["RMC", var time, var status, var lat, var ns, var lon, var ew, _, _, var date, .. var rest] =>
                Fix(status == "A" && rest is not [_, _, "N", ..], time, lat, ns, lon, ew, Date(date)),
            ["GGA", var time, var lat, var ns, var lon, var ew, var quality, _, ..] =>
                Fix(quality is not ("" or "0"), time, lat, ns, lon, ew),
            ["GLL", var lat, var ns, var lon, var ew, var time, var status, .. var rest] =>
                Fix(status == "A" && rest is not ["N", ..], time, lat, ns, lon, ew),
            // After a combined fix, some receivers send a GNS for each constellation, only to count its satellites.
            ["GNS", _, "", _, "", _, "", _, ..] => default,
            ["GNS", var time, var lat, var ns, var lon, var ew, var modes, _, ..] =>
                Fix(modes.Any(mode => mode != 'N'), time, lat, ns, lon, ew),
            ["ZDA", var time, var day, var month, var year, ..] =>
                new(Clock(time), year.Length == 4 ? Date(day + month + year[2..]) : null),
            _ => new(Skipped: Malformed),
        };
    }

    private static bool HasChecksum(ReadOnlySpan<char> body, ReadOnlySpan<char> written)
    {
        var sum = 0;
        foreach (var character in body)
            sum ^= character;
        return written.Length >= 2
            && byte.TryParse(written[..2], NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var given)
            && sum == given;
    }

    private static NmeaSentence Fix(
        bool valid, string time, string lat, string ns, string lon, string ew, DateTimeOffset? day = null)
    {
        if (!valid)
            return new(Clock(time), Skipped: Void);
        return Clock(time) is { } clock
            && FixScreen.At(Degrees(lat, ns, "N", "S"), Degrees(lon, ew, "E", "W")) is { } position
            ? new(clock, day, position)
            : new(Skipped: Malformed);
    }

    /// <summary>Degrees and minutes run together, as in 4807.038 for 48° 7.038'.</summary>
    private static double? Degrees(string text, string side, string positive, string negative) =>
        Unsigned(text) is { } value && value % 100 < 60 && (side == positive || side == negative)
            ? (Math.Floor(value / 100) + value % 100 / 60) * (side == positive ? 1 : -1)
            : null;

    private static TimeSpan? Clock(string text) =>
        text is { Length: 6 } or [_, _, _, _, _, _, '.', ..] && Unsigned(text) is < 240_000 and var value
        && value % 10_000 < 6_000 && value % 100 < 61
            ? new TimeSpan((int)value / 10_000, (int)value / 100 % 100, 0)
                + TimeSpan.FromMilliseconds((long)Math.Round(value % 100 * 1000))
            : null;

    /// <summary>GPS began in 1980, which gives a two-digit year its century.</summary>
    private static DateTimeOffset? Date(string text) =>
        text.Length == 6 && DateTimeOffset.TryParseExact(
            text.Insert(4, text[4] >= '8' ? "19" : "20"), "ddMMyyyy", CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal, out var day)
            ? day
            : null;

    private static double? Unsigned(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value)
            ? value
            : null;
}
