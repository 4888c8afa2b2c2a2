using System.Text;
using RsuProvenance.Core.Files;
using static RsuProvenance.Core.Tests.Files.Samples;

namespace RsuProvenance.Core.Tests.Traces;

public class TrackerExportTests
{
    private const string Early = "2026-03-14T09:15:58Z", Late = "2026-03-14T09:20:00Z";

    private static readonly DateTimeOffset Measured = new(2026, 3, 14, 9, 15, 58, TimeSpan.Zero);

    [Theory]
    [InlineData("GPS valid", "1", "0", 1)]
    [InlineData("isValid", "TRUE", "FALSE", 1)]
    [InlineData("VALID", "SPS", "NO FIX", 1)]
    [InlineData("status", "A", "V", 1)]
    [InlineData("fix_quality", "1", "0", 1)]
    [InlineData("quality", "2", "0", 1)]
    [InlineData("fix", "3d", "none", 1)]
    [InlineData("invalid", "false", "true", 1)]
    [InlineData("status", "1", "0", 2)]
    [InlineData("ignition", "true", "false", 2)]
    public void Only_a_column_about_the_fix_voids_it(string name, string first, string second, int fixes) =>
        Assert.Equal(fixes, ReadTrace($"time,lat,lon,{name}\n0,1,2,{first}\n1,1,2,{second}\n").Fixes().Count());

    [Fact]
    public void A_GPX_point_without_a_fix_is_skipped() => Assert.Equal(
        Measured,
        Assert.Single(ReadTrace($"""
            <gpx><trk><trkseg><trkpt lat="1" lon="2"><time>{Early}</time><fix>3d</fix></trkpt>
            <trkpt lat="1" lon="2"><fix>none</fix><time>{Late}</time></trkpt></trkseg></trk></gpx>
            """).Fixes()).Time);

    [Theory]
    [InlineData("timestamp,gps_time", $"{Late},{Early}")]
    [InlineData("Server Time,Device Time", $"{Late},{Early}")]
    [InlineData("created_at,recorded_at", $"{Late},{Early}")]
    [InlineData("created_at,gps_at", $"{Late},{Early}")]
    [InlineData("received_time,ts", $"{Late},{Early}")]
    [InlineData("dt_server,dt_tracker", $"{Late},{Early}")]
    [InlineData("time,locationTimestamp", $"{Late},1773479758")]
    [InlineData("timestamp,fix_time", $"{Early},38")]
    [InlineData("date,time,fix_date,fix_time", "2026-03-15,00:00:01,2026-03-14,09:15:58")]
    [InlineData("date (ddmmyy),time", "140326,91558")]
    [InlineData("time (YYMMDDhhmmss)", "260314091558")]
    public void A_fix_is_timed_by_when_it_was_measured(string names, string values) =>
        Assert.Equal(Measured, ReadTrace($"{names},lat,lon\n{values},1,2\n").Summarise().First);

    [Theory]
    [InlineData("date,time", "140326,091558")]
    [InlineData("time", "140326091558")]
    public void A_date_of_six_digits_needs_its_order(string names, string values)
    {
        var file = $"{names},lat,lon\n{values},1,2\n";

        Assert.Contains("--date-order", Refusal(() => ReadTrace(file)));
        Assert.Equal(Measured, ReadTrace(file, new() { DateOrder = DateOrder.Dmy }).Summarise().First);
    }

    [Theory]
    [InlineData("GGA0 RMCV GGA1 RMCA", true)]
    [InlineData("RMCA RMCV", true)]
    [InlineData("GGA0 GGA1", true)]
    [InlineData("GGA0 RMCA", true)]
    [InlineData("GGA1 RMCV", false)]
    [InlineData("RMCV GGA1", false)]
    public void Within_a_second_a_valid_sentence_counts_unless_RMC_denies_it(string sentences, bool valid)
    {
        var log = Nmea([.. sentences.Split(' ').Select(kind => Sentence(kind, "120000")), Sentence("GGA1", "120001")]);

        Assert.Equal(valid ? [10.0, 10.0] : [10.0], ReadTrace(log).Fixes().Select(fix => fix.Position.Latitude));

        static string Sentence(string kind, string time)
        {
            var place = $"{(kind[3] is 'A' or '1' ? 10 : 20)}00.000,N,01000.000,E";
            return kind[0] == 'R' ? $"GPRMC,{time},{kind[3]},{place},,,150324,," : $"GPGGA,{time},{place},{kind[3]},08";
        }
    }

    [Fact]
    public void A_Windows_1252_export_is_read_once_its_encoding_is_named()
    {
        var file = Encoding.Latin1.GetBytes("Fahrzeug;Zeit;Breite;Länge\nMüller;0;52°30'N;13,5°\n");

        var fix = Assert.Single(ReadTrace(file, new() { Charset = "windows-1252" }).Fixes());

        Assert.Equal(("Müller", new Protocol.Position(52.5, 13.5)), (fix.Vehicle, fix.Position));
        Assert.Matches("Line 1 .* --encoding",
            Assert.Throws<UnusableFileException>(() => ReadTrace(file).Summarise()).Message);
    }

    [Fact]
    public void SUMO_metres_in_CSV_are_not_taken_for_degrees() => Assert.Contains(
        "Cartesian", Refusal(() => ReadTrace("timestep_time;vehicle_id;vehicle_x;vehicle_y\n0;a;5;2\n1;a;15;2\n")));

    [Fact]
    public void A_garbled_name_in_a_row_that_is_marked_invalid_does_no_harm()
    {
        byte[] file =
            [.. "time,vehicle,lat,lon,valid\n1,a,52.3,13,1\n2,"u8, 0xff, 0xfe, .. ",0,0,0\n3,a,52.3,13.0001,1\n"u8];

        Assert.Equal(["a", "a"], ReadTrace(file).Fixes().Select(fix => fix.Vehicle));
    }
}
