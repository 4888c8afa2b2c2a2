using RsuProvenance.Core.Files;
using RsuProvenance.Core.Traces;
using static RsuProvenance.Core.Tests.Files.Samples;

namespace RsuProvenance.Core.Tests.Traces;

public class TableTraceTests
{
    private static readonly DateTimeOffset Noon = new(2024, 3, 15, 12, 0, 30, TimeSpan.Zero);

    [Theory]
    [InlineData("2024-03-15T12:00:30Z")]
    [InlineData("2024-03-15 13:00:30.000+01")]
    [InlineData("2024-03-15T06:30:30-0530")]
    [InlineData("2024/03/15-12:00:30:00")]
    [InlineData("15.03.24 12:00:30")]
    [InlineData("15/03/2024 12:00:30")]
    [InlineData("3/15/2024 12:00:30 PM")]
    [InlineData("15-Mar-24 12:00:30")]
    [InlineData("March 15th, 2024 at 12:00:30 p.m.")]
    [InlineData("Fri, 15 Mar 2024 12:00:30 GMT")]
    [InlineData("Fri Mar 15 12:00:30 UTC 2024")]
    [InlineData("2024年3月15日 12:00:30")]
    [InlineData("20240315T120030Z")]
    [InlineData("20240315120030")]
    [InlineData("1710504030")]
    [InlineData("1710504030000")]
    [InlineData("1710504030000000000")]
    public void Each_spelling_of_a_time_gives_the_same_instant(string time) => Assert.Equal(Noon, First(Table(time)));

    [Theory]
    [InlineData("2024-03-15", "12:00:30")]
    [InlineData("15/03/2024 00:00", "120030")]
    [InlineData("45366", "12:00:30")]
    public void A_date_and_a_time_may_have_a_column_each(string date, string time) =>
        Assert.Equal(Noon, First($"Date,Time,lat,lon\n{date},{time},1,2\n"));

    [Fact]
    public void An_ambiguous_date_is_refused_until_an_option_or_another_date_settles_it()
    {
        var file = Table("01/02/2024 10:00");

        Assert.Matches("Line 2: .*01/02/2024.*--date-order", Refusal(() => ReadTrace(file)));
        Assert.Equal(2, First(file, new() { DateOrder = DateOrder.Dmy }).Month);
        Assert.Equal(1, First(Table("01/02/2024 10:00", "01/13/2024 10:00")).Month);
    }

    [Fact]
    public void Dates_in_two_orders_are_refused() =>
        Assert.StartsWith("Line 3", Refusal(() => ReadTrace(Table("13/01/2024 10:00", "01/14/2024 10:00"))));

    [Theory]
    [InlineData("Europe/Berlin")]
    [InlineData("+01:00")]
    public void A_time_without_a_zone_is_in_the_zone_given(string zone)
    {
        var file = Table("2024-03-15 13:00:30");

        Assert.Equal(Noon, First(file, new() { TimeZone = zone }));
        Assert.Contains("--time-zone", Assert.Single(ReadTrace(file).Summarise().Warnings));
    }

    [Fact]
    public void A_spreadsheets_count_of_days_is_read_as_a_date() =>
        Assert.Equal(Noon, First(Table("45366.50034722222", "45366.50036")));

    [Fact]
    public void Numbers_that_may_be_clock_times_are_refused_until_the_unit_is_given()
    {
        var file = Table("93058", "93059", "93100");

        Assert.Contains("--time-unit", Refusal(() => ReadTrace(file)));
        Assert.Equal(2, ReadTrace(file, new() { TimeUnit = TimeUnit.Hhmmss }).Summarise().Vehicles[0].Seconds);
        Assert.Equal(42, ReadTrace(file, new() { TimeUnit = TimeUnit.Seconds }).Summarise().Vehicles[0].Seconds);
    }

    [Theory]
    [InlineData("time", "0", "2.5")]
    [InlineData("time (ms)", "500", "3000")]
    [InlineData("time", "23:59:59", "00:00:01.5")]
    public void Times_without_dates_give_the_right_duration(string header, string first, string last)
    {
        var summary = ReadTrace(Table(first, last).Replace("time", header)).Summarise();

        Assert.Equal((false, 2.5), (summary.Dated, summary.Vehicles[0].Seconds));
    }

    [Theory]
    [InlineData("Vehicle ID", "a b c d", 4)]
    [InlineData("id", "a b a b", 2)]
    [InlineData("id", "1 2 3 4", 1)]
    public void A_column_of_row_numbers_is_not_taken_for_vehicles(string header, string ids, int vehicles)
    {
        var rows = ids.Split(' ').Select((id, second) => $"{id},{second},1,2\n");

        Assert.Equal(vehicles, ReadTrace($"{header},time,lat,lon\n{string.Concat(rows)}").Summarise().Vehicles.Count);
    }

    [Fact]
    public void Fixes_out_of_order_are_measured_and_replayed_by_time()
    {
        var trace = ReadTrace("time,lat,lon\n20,0,1.002\n0,0,1\n10,0,1.001\n");

        Assert.Equal([1, 1.001, 1.002], trace.FixesInTimeOrder().Select(fix => fix.Position.Longitude));
        Assert.Equal(222.6, trace.Summarise().Vehicles[0].LengthMetres, 0.1);
    }

    [Fact]
    public void Unusable_rows_and_jumps_are_counted()
    {
        var summary = ReadTrace("time,lat,lon\n0,1,2\n1,0,0\n2,0,0\n3,,\nsoon,1,2\n5,1,3\n").Summarise();

        Assert.Collection(
            summary.Warnings,
            warning => Assert.Equal("Fixes at 0,0 skipped: 2, the first on line 3.", warning),
            warning => Assert.Equal("Fixes without a readable position skipped: 1, on line 5.", warning),
            warning => Assert.Equal("Fixes without a readable time skipped: 1, on line 6.", warning),
            warning => Assert.StartsWith("Jumps too fast for a vehicle, kept: 1", warning));
    }

    [Fact]
    public void A_trace_with_swapped_columns_is_told_so() =>
        Assert.Contains("swapped", Refusal(() => ReadTrace("time,lat,lon\n0,-104.1,41.1\n")));

    private static string Table(params string[] times) =>
        "time;lat;lon\n" + string.Concat(times.Select(time => $"{time};1;2\n"));

    private static DateTimeOffset First(string file, TraceOptions? options = null) =>
        ReadTrace(file, options).Fixes().First().Time;
}
