namespace RsuProvenance.Protocol.Tests.Packets;

public class PacketTests
{
    private static readonly LinkKey Key = new(new byte[16]);

    [Fact]
    public void Link_keys_and_positions_match_every_vector() => Assert.All(Vectors.Read<Case>("positions"), item =>
    {
        var key = LinkKey.Derive(Convert.FromHexString(item.VehicleKey), item.Rsu);
        var header = new PacketHeader(1, item.Dictionary, item.Source, item.Sequence);
        var filters = new Filters(item.M, item.K, item.M, item.K);
        var bytes = new byte[LinkKey.Size];
        key.CopyTo(bytes);

        Assert.Equal(item.LinkKey, Convert.ToHexStringLower(bytes));
        Assert.Equal(item.Positions, item.Kind == 1
            ? Packet.EdgePositions(header, filters, key, item.Subject)
            : Packet.LocationPositions(header, filters, key, (int)item.Subject));
    });

    [Theory]
    [InlineData(DecoderKind.Exact, "", "", "")]
    [InlineData(DecoderKind.Sealed, "ab183664", "2bb7abea", "c5089cbd")]
    public void The_manuals_example_gives_its_packets(DecoderKind decoder, string first, string second, string third)
    {
        var filters = new Filters(24, 3, 40, 3);
        var packet = new byte[filters.PacketBytes(decoder)];
        Array.Fill(packet, (byte)0xff);

        Packet.Start(packet, filters, decoder, dictionary: 1, source: 7, sequence: 42, KeyFrom(0x00), segment: 3);
        Assert.Equal("01010001000000070000002a0000000100180000" + first, Convert.ToHexStringLower(packet));
        Packet.Relay(packet, filters, decoder, from: 7, KeyFrom(0x10), segment: 2);
        Assert.Equal("01020001000000070000002a0010a04180980000" + second, Convert.ToHexStringLower(packet));
        Packet.Relay(packet, filters, decoder, from: 4, KeyFrom(0x20), segment: 2);
        Assert.Equal("01030001000000070000002a8010e8c1a0984000" + third, Convert.ToHexStringLower(packet));

        static LinkKey KeyFrom(int start) => LinkKey.Derive([.. Enumerable.Range(start, 16).Select(b => (byte)b)], 1);
    }

    [Theory]
    [InlineData("", PacketError.Truncated)]
    [InlineData("0101000100000007000000", PacketError.Truncated)]
    [InlineData("02010001000000070000002affe0ffffffff", PacketError.UnsupportedVersion)]
    [InlineData("01000001000000070000002affe0ffffffff", PacketError.NoHops)]
    [InlineData("01010001000000070000002affe0", PacketError.WrongLength)]
    [InlineData("01010001000000070000002affe0ffffffff00", PacketError.WrongLength)]
    [InlineData("01010001000000070000002afff0ffffffff", PacketError.BadPadding)]
    [InlineData("01010001000000070000002affe1ffffffff", PacketError.BadPadding)]
    [InlineData("01010001000000070000002affe0ffffffff", PacketError.None)]
    public void Bad_bytes_get_a_name(string hex, PacketError error) =>
        Assert.Equal(error, Packet.Check(Convert.FromHexString(hex), new Filters(5, 1, 6, 1), DecoderKind.Sealed));

    [Fact]
    public void The_hop_count_never_wraps()
    {
        var filters = new Filters(5, 1, 6, 1);
        var packet = Convert.FromHexString("01ff0001000000070000002a0000");

        Assert.Throws<ArgumentException>(() => Packet.Relay(packet, filters, DecoderKind.Exact, 7, Key, 1));
        Assert.Equal(255, packet[1]);
    }

    [Theory]
    [InlineData(0, 1, false)]
    [InlineData(1, 1, true)]
    [InlineData(8, 9, false)]
    [InlineData(8, 0, false)]
    [InlineData(4096, 255, true)]
    [InlineData(4096, 256, false)]
    [InlineData(4097, 1, false)]
    public void Filters_are_valid_only_within_the_protocols_ranges(int m, int k, bool valid) =>
        Assert.Equal((valid, valid), (new Filters(m, k, 8, 1).IsValid, new Filters(8, 1, m, k).IsValid));

    [Fact]
    public void Sequence_numbers_are_compared_across_their_wrap()
    {
        var wrap = DateTimeOffset.UnixEpoch.AddMilliseconds(41 * 10 * (1L << 32));

        Assert.Equal(uint.MaxValue - 99, Sequence.At(wrap.AddSeconds(-1)));
        Assert.Equal(TimeSpan.FromSeconds(3), Sequence.Distance(uint.MaxValue - 99, wrap.AddSeconds(2)));
        Assert.Equal(TimeSpan.FromSeconds(3), Sequence.Distance(200, wrap.AddSeconds(-1)));
    }

    private sealed record Case(
        string VehicleKey, uint Rsu, string LinkKey, int Kind, ushort Dictionary, uint Source, uint Sequence,
        uint Subject, int M, int K, int[] Positions);
}
