using System.Security.Cryptography;

namespace RsuProvenance.Protocol.Tests.Dictionaries;

public sealed class BroadcastTests : IDisposable
{
    private static readonly Case[] Cases = Vectors.Read<Case>("broadcasts");

    private readonly ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

    public static TheoryData<string> Notes => [.. Cases.Select(item => item.Note)];

    public void Dispose() => key.Dispose();

    [Theory]
    [MemberData(nameof(Notes))]
    public void A_vector_is_read_or_refused_as_stated(string note)
    {
        var item = Cases.Single(item => item.Note == note);
        var bytes = Convert.FromHexString(item.Broadcast);
        key.ImportSubjectPublicKeyInfo(Convert.FromHexString(item.PublicKey), out _);

        var taken = Broadcast.TryVerify(bytes, key, item.Rsu, item.KnownVersion, out var read, out var refusal);

        Assert.Equal((item.Dictionary is not null, item.Refusal), (taken, refusal));
        if (item.Dictionary is { } stated)
        {
            Assert.Equal((stated.Rsu, stated.Version, stated.Rules), (read!.Rsu, read.Version, read.Rules));
            Assert.Equal(stated.LengthMetres, read.LengthMetres, tolerance: 0.002);
            Assert.All(stated.Fixes, placed => Assert.Equal(placed.Segment, read.FindSegment(placed.Fix)));
            Assert.Equal(bytes[..^Broadcast.SignatureSize], BroadcastBody.Write(stated.Cut()));
        }
    }

    [Fact]
    public void The_A_10_has_its_surveyed_length_and_fits_in_400_bytes()
    {
        var dictionary = Cases.Single(item => item.Note == "the A 10").Dictionary!.Cut();

        var broadcast = Broadcast.Sign(dictionary, key);

        Assert.Equal(2767.1, dictionary.LengthMetres, tolerance: 0.05);
        Assert.InRange(broadcast.Length, 0, 400);
        Assert.True(Broadcast.TryVerify(broadcast, key, rsu: 1, knownVersion: 0, out _, out _));
    }

    [Fact]
    public void A_broadcast_with_any_byte_changed_added_or_lost_is_refused()
    {
        var good = Broadcast.Sign(Roads.Cut(Roads.Straight, 8), key);
        for (var i = 0; i < good.Length; i++)
        {
            byte[][] changes = [[.. good[..i], (byte)(good[i] ^ 1), .. good[(i + 1)..]], good[..i], [.. good, (byte)i]];
            Assert.All(changes, bytes => Assert.False(Broadcast.TryVerify(bytes, key, 1, 0, out _, out _)));
        }
    }

    [Fact]
    public void Whatever_an_RSU_signs_is_read_or_refused_without_an_exception()
    {
        var random = new Random(1);
        var good = BroadcastBody.Write(Roads.Cut([Roads.At(0), Roads.At(300, 50), Roads.At(800)], 8));
        var read = Enumerable.Range(0, 3000).Count(_ =>
        {
            var body = good[..^random.Next(2)];
            random.NextBytes(body.AsSpan(random.Next(body.Length - 3), random.Next(1, 4)));
            return BroadcastBody.Read(body) is not null;
        });

        Assert.InRange(read, 100, 2900);
    }

    [Fact]
    public void A_key_of_another_size_is_refused()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP384);

        Assert.Throws<ArgumentException>(() => Broadcast.Sign(Roads.Cut(Roads.Straight, 8), key));
    }

    private sealed record Case(
        string Note, string PublicKey, uint Rsu, ushort KnownVersion, string Broadcast, DictionaryRefusal Refusal,
        Stated? Dictionary);

    private sealed record Stated(
        uint Rsu, ushort Version, DictionaryRules Rules, int Segments, Position RsuPosition, Position[] Road,
        double LengthMetres, Placed[] Fixes)
    {
        public SegmentDictionary Cut() => SegmentDictionary.Cut(Rsu, Version, Road, RsuPosition, Segments, Rules);
    }

    private sealed record Placed(Position Fix, int? Segment);
}
