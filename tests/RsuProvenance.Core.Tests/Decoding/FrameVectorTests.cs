using System.Text.Json;
using RsuProvenance.Core.Decoding;
using RsuProvenance.Core.Routing;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Tests.Decoding;

public class FrameVectorTests
{
    private static readonly Network Vectors = JsonSerializer.Deserialize<Network>(
        File.ReadAllText(Checkout.PathOf("tests/vectors/extensions.json")), JsonSerializerOptions.Web)!;

    public static TheoryData<string> Notes() => [.. Vectors.Frames.Select(item => item.Note)];

    [Theory]
    [MemberData(nameof(Notes))]
    public void A_frame_decodes_as_stated(string note)
    {
        var item = Vectors.Frames.Single(item => item.Note == note);
        var tree = new SegmentTree([.. Vectors.Segments.Select(link => link.Parent)]);
        var roster = new Roster([.. Vectors.Vehicles.Select(vehicle => (vehicle.Id, LinkKeyOf(vehicle.Id)))]);
        Assert.True(Frame.TryParse(Convert.FromHexString(item.Frame), out var frame, out _));

        var decoded = new Decoder(RoutingRule.Inward(tree, Vectors.Reach), Vectors.Filters, item.Kind)
            .Decode(frame.Packet, frame.Payload, frame.Sender, roster);

        Assert.Equal(Enum.Parse<Outcome>(item.Outcome, ignoreCase: true), decoded.Outcome);
        Assert.Equal(item.Outcome == "resolved" ? item.Travelled : null, decoded.Path);
    }

    [Theory]
    [MemberData(nameof(Notes))]
    public void Embedding_a_path_with_its_payload_gives_the_frame_up_to_what_was_changed_on_the_way(string note)
    {
        var item = Vectors.Frames.Single(item => item.Note == note);
        var (filters, path) = (Vectors.Filters, item.Travelled);
        var packet = new byte[filters.PacketBytes(item.Kind)];
        Packet.Start(
            packet, filters, item.Kind, Vectors.Dictionary, path[0].Vehicle, item.Sequence,
            new LinkKey(LinkKeyOf(path[0].Vehicle)), path[0].Segment, Convert.FromHexString(item.Payload));
        foreach (var (from, hop) in path.Zip(path.Skip(1)))
        {
            var key = new LinkKey(LinkKeyOf(hop.Vehicle));
            Packet.Relay(packet, filters, item.Kind, OnAir(from), key, hop.Segment);
        }

        var start = Convert.ToHexStringLower(new Frame(Vectors.Rsu, OnAir(path[^1]), packet, []).ToArray());

        Assert.StartsWith(start, item.Frame);
        Assert.Equal(item.Outcome == "resolved", item.Frame == start + item.Payload);

        uint OnAir(Hop hop) => Packet.IdOnAir(
            item.Kind, Vectors.Dictionary, hop.Vehicle, item.Sequence, new LinkKey(LinkKeyOf(hop.Vehicle)));
    }

    private static byte[] LinkKeyOf(uint id)
    {
        var linkKey = new byte[LinkKey.Size];
        var key = Convert.FromHexString(Vectors.Vehicles.Single(vehicle => vehicle.Id == id).Key);
        LinkKey.Derive(key, Vectors.Rsu, linkKey);
        return linkKey;
    }

    private sealed record Network(
        uint Rsu, ushort Dictionary, int Reach, Filters Filters, Link[] Segments, Enrolled[] Vehicles, Case[] Frames);

    private sealed record Link(int? Parent);

    private sealed record Enrolled(uint Id, string Key);

    private sealed record Case(
        string Note, string Decoder, uint Sequence, string Payload, Hop[] Travelled, string Frame, string Outcome)
    {
        public DecoderKind Kind => Enum.Parse<DecoderKind>(Decoder, ignoreCase: true);
    }
}
