using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Encodings.Web;
using RsuProvenance.Cli.Inputs;
using RsuProvenance.Core.Rosters;
using RsuProvenance.Core.Simulation;

namespace RsuProvenance.Cli.Operator;

internal static class PacketCommand
{
    // Leaves the plus signs of base64 as they are, so that the packet can be copied out.
    private static readonly JsonSerializerOptions OneLine =
        new(ServiceClient.JsonOptions) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static Command Create() => new("packet", "Make packets by hand.") { Build() };

    private static Verb Build()
    {
        var verb = new Verb(
            "build", "Print the request body of a packet that took a given path.",
            "rsu packet build 7:3 4:2 9:2 --rsu 1 --roster roster.csv --filters 512,1,64,1 --sequence 42",
            "rsu packet build 7:3 4:2 9:2 --rsu 1 --roster roster.csv --url http://127.0.0.1:8080",
            "rsu packet build 7:3 4:2 --rsu 1 --roster roster.csv --payload ice --frame --send 127.0.0.1:1780");
        var path = verb.Operand(new Argument<string[]>("path")
        {
            Description = "Each hop as vehicle:segment, source first. Any path is taken, regular or not.",
            Arity = ArgumentArity.OneOrMore,
        });
        var rsu = verb.Rsu().Needed();
        var roster = verb.Text("--roster", "file", "The vehicles' keys, as for 'rsu vehicles import'.").Needed();
        var sequence = verb.Whole("--sequence", "number", "[default: the time now]", uint.MinValue, uint.MaxValue);
        var version = verb.Whole(
            "--dictionary", "version", "[default: the current one, or 1 with --filters]", (ushort)1, ushort.MaxValue);
        var text = verb.Text("--payload", "text", "The source's message.");
        var hex = verb.Text("--payload-hex", "hex", "The same, as bytes.");
        var asFrame = verb.Switch("--frame", "Print the frame, in hex, in place of the body.");
        var gateway = verb.Address("--send", "Also send the frame by UDP to this gateway.");
        var (shapeFlags, options) = (new ShapeFlags(verb), verb.RosterFlags());
        return verb.Runs(async ct =>
        {
            var (hops, payload) = (ParseHops(path()), ParsePayload(text.Value, hex.Value));
            var vehicles = InputFile.Roster(roster.Value!, options(), rsu.Value);
            var shape = (await shapeFlags.ReadAsync(rsu.Value, version.Value, ct))!;
            var body = Embed(hops, vehicles, shape, sequence.Value ?? Sequence.At(DateTimeOffset.UtcNow), payload);
            var frame = new Frame(rsu.Value!.Value, body.From, body.Packet, payload).ToArray();
            Output.Print(asFrame.Value ? Convert.ToHexStringLower(frame) : JsonSerializer.Serialize(body, OneLine));
            if (gateway.Value is { } address)
                Send(frame, address);
        });
    }

    private static byte[]? ParsePayload(string? text, string? hex)
    {
        if (text is not null && hex is not null)
            throw Usage("Give --payload or --payload-hex, not both.");
        if (hex is not null && (hex.Length % 2 != 0 || !hex.All(char.IsAsciiHexDigit)))
            throw Usage("--payload-hex must be pairs of hex digits, such as 00ff.");

        var payload = hex is null ? Encoding.UTF8.GetBytes(text ?? "") : Convert.FromHexString(hex);
        return payload.Length switch
        {
            0 => null,
            <= Packet.MaxPayloadBytes => payload,
            _ => throw Usage($"A payload has at most {Packet.MaxPayloadBytes} bytes, not {payload.Length}."),
        };
    }

    private static void Send(byte[] frame, IPEndPoint gateway)
    {
        try
        {
            using var radio = new UdpClient(gateway.AddressFamily);
            radio.Send(frame, gateway);
        }
        catch (SocketException failure)
        {
            throw new CommandException(ExitCode.Unreachable, $"Cannot send to {gateway}: {failure.Message}.");
        }
    }

    private static Hop[] ParseHops(string[] arguments)
    {
        var words = string.Join(' ', arguments).Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        Hop[] hops = [.. words.Select(Parse)];
        return hops.Length is >= 1 and <= byte.MaxValue
            ? hops
            : throw Usage($"A path has 1 to {byte.MaxValue} hops, not {hops.Length}.");

        static Hop Parse(string text) =>
            text.Split(':') is [var first, var second]
            && uint.TryParse(first, NumberStyles.None, CultureInfo.InvariantCulture, out var vehicle)
            && ushort.TryParse(second, NumberStyles.None, CultureInfo.InvariantCulture, out var segment) && segment > 0
                ? new Hop(vehicle, segment)
                : throw Usage($"A hop is vehicle:segment, such as 7:3, with segments from 1; not '{text}'.");
    }

    private static Envelope Embed(
        Hop[] hops, IReadOnlyList<RosterEntry> roster, PacketShape shape, uint sequence, byte[]? payload)
    {
        if (shape.Filters.Mistake(shape.Decoder, hops.Length) is { } mistake)
            throw Usage($"The {mistake}.");
        if (hops.Max(hop => hop.Segment) is var segment && segment > shape.Segments)
            throw Usage($"The dictionary has {shape.Segments} segments, so no {segment}.");

        var (sender, packet) =
            new Carrier(shape.Filters, shape.Decoder, shape.Version, KeyOf).Carry(hops, sequence, payload);
        return new Envelope(sender, packet, null, payload);

        LinkKey KeyOf(uint vehicle) => new(roster.FirstOrDefault(entry => entry.Id == vehicle)?.LinkKey
            ?? throw BadInput($"Vehicle {vehicle} is not in the roster file."));
    }
}
