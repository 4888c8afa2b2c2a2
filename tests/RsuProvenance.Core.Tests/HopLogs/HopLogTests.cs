using System.Text;
using RsuProvenance.Core.Emulation;
using RsuProvenance.Core.Files;
using RsuProvenance.Core.HopLogs;
using RsuProvenance.Core.Traces;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Tests.HopLogs;

public class HopLogTests
{
    private const string Header = "packet,time,vehicle,latitude,longitude";

    // A road that runs north from the RSU, in 8 segments of 278 m.
    private static readonly Layout Road = new([new(50, 8), new(50.02, 8)], new(50, 8)) { MaxHops = 3 };

    [Fact]
    public void Interleaved_rows_make_routes_in_the_order_of_sending_and_one_without_an_arrival_is_lost()
    {
        var log = Read("x,2.0,b,50.001,8", "y,1.0,a,50.003,8", "z,2.1,c,50.004,8", "x,2.2,RSU,50,8",
            "y,2.3,b,50.001,8", "y,2.4,rsu,50,8");

        Assert.Equal(
            ["a b 2400", "b 2200", "c "],
            log.Routes.Select(route => string.Join(' ', route.Senders.Select(fix => fix.Vehicle))
                + $" {route.ArrivedAt?.ToUnixTimeMilliseconds()}"));
        Assert.Equal((new Position(50, 8), 0, false), (log.Rsu, log.Unreadable, log.Dated));
        Assert.Empty(log.Warnings);
    }

    [Theory]
    [InlineData("with a row that was skipped left out: 1, on line 4", "2,3,a,50.003,8", "2,3,b,,8", "2,3,rsu,50,8")]
    [InlineData("with no vehicle before the RSU", "2,3,rsu,50,8")]
    [InlineData("whose rows go back in time", "2,4,a,50.003,8", "2,3,rsu,50,8")]
    public void A_packet_whose_rows_make_no_route_is_left_out_whole(string warning, params string[] rows)
    {
        var log = Read(["1,1,a,50.001,8", "1,1,rsu,50,8", .. rows]);

        Assert.Equal((1, 1), (log.Routes.Count, log.Unreadable));
        Assert.Contains(warning, string.Join('\n', log.Warnings));
    }

    [Fact]
    public void A_position_that_the_receiver_marked_invalid_leaves_its_packet_out()
    {
        var log = Open($"{Header},gps_valid\n1,1,a,50.001,8,1\n1,1,rsu,50,8,\n2,3,a,50.001,8,0\n2,3,rsu,50,8,");

        Assert.Equal((1, 1), (log.Routes.Count, log.Unreadable));
        Assert.Contains("marks invalid skipped: 1, on line 4", string.Join('\n', log.Warnings));
    }

    [Theory]
    [InlineData("is no hop log", "time,vehicle,latitude,longitude\n1,a,50,8")]
    [InlineData("No packet of the hop log arrives", Header + "\n1,1,a,50,8\n1,1,0,50,8")]
    [InlineData("Line 3 names no packet", Header + "\n1,1,a,50,8\n,1,b,50,8\n1,1,rsu,50,8")]
    [InlineData("Line 5 puts the RSU at 51,8", Header + "\n1,1,a,50,8\n1,1,rsu,50,8\n2,1,a,50,8\n2,1,rsu,51,8")]
    public void A_file_that_cannot_be_used_is_refused_with_the_cause(string cause, string text) =>
        Assert.Contains(cause, Assert.Throws<UnusableFileException>(() => Open(text)).Message);

    [Fact]
    public void A_hop_log_cannot_do_without_its_vehicles() => Assert.Contains(
        "--vehicle-column",
        Assert.Throws<UnusableFileException>(() => Open($"{Header}\n1,1,a,50,8", new() { VehicleColumn = "0" }))
            .Message);

    [Fact]
    public void Vehicles_embed_where_they_sent_and_each_packet_that_they_cannot_carry_has_its_reason()
    {
        var log = Read(
            "late,1.9,a,50.003,8", "late,2.5,b,50.001,8", "late,40,rsu,50,8",
            "loop,3,a,50.003,8", "loop,3,b,50.001,8", "loop,3,c,50.002,8", "loop,3,a,50.003,8", "loop,3,rsu,50,8",
            "long,4,a,50.003,8", "long,4,b,50.001,8", "long,4,c,50.002,8", "long,4,d,50.001,8", "long,4,rsu,50,8",
            "field,5,a,50.003,8", "field,5,b,50.001,8.01", "field,5,rsu,50,8",
            "stale,6,a,50.003,8", "stale,17,b,50.001,8", "stale,17,rsu,50,8",
            "lost,7,a,50.003,8");
        var emulator = new Emulator(Road.Cut(), log.Rsu, new EmulatorOptions());

        var ticks = RecordedTraffic.Snapshots(log).Select(emulator.Step).ToList();

        Assert.Equal(
            [Loss.Loop, Loss.TooManyHops, Loss.OffRoad, Loss.Dropped, Loss.Radio],
            ticks.SelectMany(tick => tick.Losses));
        var delivery = Assert.Single(ticks.SelectMany(tick => tick.Deliveries));
        Assert.Equal([new Hop(1, 2), new Hop(2, 1)], delivery.Path);
        Assert.Equal(DateTimeOffset.UnixEpoch.AddSeconds(40), delivery.Time);
        Assert.All(delivery.Path, hop => Assert.True(
            ticks.SelectMany(tick => tick.Enrolments).Last(each => each.Id == hop.Vehicle).ExpiresAt > delivery.Time));
    }

    [SkippableTheory]
    [InlineData("aodv", 1535, 107)]
    [InlineData("olsr-fading", 2037, 89)]
    public void The_logs_of_ns3_are_read_whole(string name, int packets, int vehicles)
    {
        var log = HopLog.Open(Checkout.RealData($"a10/{name}.hops.csv.gz"), new());

        Assert.Equal(packets, log.Routes.Count(route => route.ArrivedAt is not null));
        Assert.Equal(vehicles, log.Routes.SelectMany(route => route.Senders).DistinctBy(fix => fix.Vehicle).Count());
        Assert.Equal(new Position(52.3140031, 13.5995308), log.Rsu);
    }

    private static HopLog Read(params string[] rows) => Open(string.Join('\n', [Header, .. rows]));

    private static HopLog Open(string text, TraceOptions? options = null) =>
        HopLog.Open(() => new MemoryStream(Encoding.UTF8.GetBytes(text + "\n")), options ?? new());
}
