using System.Text.Json;
using RsuProvenance.Core.Decoding;
using RsuProvenance.Core.Routing;
using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Tests.Decoding;

public class VectorTests
{
    private static readonly Network[] Networks = JsonSerializer.Deserialize<Network[]>(
        File.ReadAllText(Checkout.PathOf("tests/vectors/decoding.json")), JsonSerializerOptions.Web)!;

    public static TheoryData<int, string> Cases()
    {
        TheoryData<int, string> cases = [];
        foreach (var (index, network) in Networks.Index())
        {
            foreach (var note in network.Cases.Select(item => item.Note).Distinct())
                cases.Add(index, note);
        }
        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_vector_decodes_as_stated_on_every_code_path(int network, string note)
    {
        foreach (var item in Networks[network].Cases.Where(item => item.Note == note))
        {
            foreach (var path in Road.CodePaths)
            {
                var decoded = Networks[network].Decode(item, path);

                Assert.Equal(Enum.Parse<Outcome>(item.Outcome, ignoreCase: true), decoded.Outcome);
                Assert.Equal(Road.Format(item.Arrangements), Road.Format(decoded));
                Assert.Equal(item.Arrangements.Length, decoded.CandidateCount);
            }
        }
    }

    [Fact]
    public void Embedding_a_travelled_path_gives_the_packet_of_its_vector()
    {
        var honest = Networks
            .SelectMany(network => network.Cases, (network, item) => (network, item))
            .Where(pair => pair.item.Outcome is "resolved" or "ambiguous" or "irregular");

        Assert.All(honest, pair => Assert.Equal(pair.item.Packet, pair.network.Embed(pair.item)));
    }

    private sealed record Network(
        uint Rsu, string Decoder, int Reach, Filters Filters, Link[] Segments, Enrolled[] Vehicles, Case[] Cases)
    {
        private DecoderKind Kind => Enum.Parse<DecoderKind>(Decoder, ignoreCase: true);

        public Decoded Decode(Case item, CodePath path)
        {
            var tree = new SegmentTree([.. Segments.OrderBy(link => link.Id).Select(link => link.Parent)]);
            var roster = new Roster([.. Vehicles.Select(vehicle => (vehicle.Id, LinkKeyOf(vehicle.Id)))]);
            return new Decoder(RoutingRule.Inward(tree, Reach), Filters, Kind) { CodePath = path }
                .Decode(Convert.FromHexString(item.Packet), item.From, roster);
        }

        public string Embed(Case item)
        {
            var header = PacketHeader.Read(Convert.FromHexString(item.Packet));
            return Convert.ToHexStringLower(
                Road.Embed(item.Travelled, Filters, Kind, header.Dictionary, header.Sequence, LinkKeyOf));
        }

        private byte[] LinkKeyOf(uint id)
        {
            var linkKey = new byte[LinkKey.Size];
            LinkKey.Derive(Convert.FromHexString(Vehicles.Single(vehicle => vehicle.Id == id).Key), Rsu, linkKey);
            return linkKey;
        }
    }

    private sealed record Link(int Id, int? Parent);

    private sealed record Enrolled(uint Id, string Key);

    private sealed record Case(
        string Note, uint From, string Packet, Hop[] Travelled, string Outcome, Hop[][] Arrangements);
}
