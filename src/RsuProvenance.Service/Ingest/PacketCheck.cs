namespace RsuProvenance.Service.Ingest;

/// <summary>Says why a packet cannot be decoded.</summary>
internal static class PacketCheck
{
    /// <summary>Null if the packet, which the snapshot has identified, may be decoded.</summary>
    public static Refusal? Check(this RsuSnapshot rsu, IncomingPacket packet) =>
        packet.Unread?.Refusal ?? CheckForm(packet) ?? CheckAgainstDictionary(rsu, packet) ?? CheckEnds(rsu, packet);

    private static Refusal? CheckForm(IncomingPacket packet)
    {
        var (_, bytes, payload, receivedAt) = packet;
        _ = PacketHeader.TryParse(bytes, out _, out var error);
        return error switch
        {
            PacketError.UnsupportedVersion => RefusalCode.UnsupportedVersion.Because(
                $"The packet's first byte is {bytes[0]}, and this service speaks protocol version 1. Packets are " +
                "base64, not hex."),
            PacketError.NoHops =>
                RefusalCode.MalformedPacket.Because("The packet's hop count is 0. Its source sets it to 1."),
            not PacketError.None => RefusalCode.MalformedPacket.Because(
                $"The packet has {bytes.Length} bytes, and its header alone takes {PacketHeader.Size}."),
            _ when payload.Length > Packet.MaxPayloadBytes => RefusalCode.TooLarge.Because(
                $"payload has {payload.Length} bytes, and may have {Packet.MaxPayloadBytes}."),
            _ when receivedAt.Year == 1 => RefusalCode.InvalidRequest.Because(
                "receivedAt is in the year 1, as a time that was never set is. Leave it out to mean now."),
            _ when receivedAt - packet.Now > Limits.ClockSkew => RefusalCode.InvalidRequest.Because(
                $"receivedAt is more than {Limits.ClockSkew.TotalSeconds} seconds ahead of the server's clock, " +
                $"which says {packet.Now:yyyy-MM-ddTHH:mm:ssZ}. Set the radio's clock, or leave receivedAt out."),
            _ => null,
        };
    }

    private static Refusal? CheckAgainstDictionary(RsuSnapshot rsu, IncomingPacket packet)
    {
        var header = packet.Header!.Value;
        if (rsu.DictionaryOf(packet)?.Stored is not { } dictionary)
        {
            return RefusalCode.UnknownDictionary.Because(
                $"The packet names dictionary {header.Dictionary}, and RSU {rsu.Id} has " + rsu.Versions switch
                {
                    [] => "published none.",
                    [.., var last] when last == rsu.Versions.Length => $"published versions 1 to {last}.",
                    [.., var last] => $"no such version. Its newest is {last}.",
                });
        }

        return Packet.Check(packet.Bytes, dictionary.Filters, dictionary.Decoder) switch
        {
            PacketError.WrongLength when dictionary.Decoder is DecoderKind.Compact => RefusalCode.WrongLength.Because(
                $"The packet's {packet.Bytes.Length} bytes are not the compressed filters of {header.Hops} hops and " +
                $"a seal. Dictionary {dictionary.Version} is compact: send only the bytes that the vehicle wrote."),
            PacketError.WrongLength => RefusalCode.WrongLength.Because(
                $"The packet has {packet.Bytes.Length} bytes, and dictionary {dictionary.Version} gives " +
                $"{dictionary.Filters.PacketBytes(dictionary.Decoder)}."),
            not PacketError.None =>
                RefusalCode.MalformedPacket.Because("The bits that pad the filters' last byte must be zero."),
            _ when header.Hops > dictionary.MaxHops => RefusalCode.TooManyHops.Because(
                $"The packet has {header.Hops} hops, and dictionary {dictionary.Version} allows {dictionary.MaxHops}."),
            _ when dictionary.MaxAge is { } most
                && Sequence.Distance(header.Sequence, packet.ReceivedAt).TotalSeconds is var age && age > most =>
                RefusalCode.StalePacket.Because(
                    $"The packet's sequence is {age:0.##} s from when it was received, and dictionary " +
                    $"{dictionary.Version} allows {most} s."),
            _ => null,
        };
    }

    private static Refusal? CheckEnds(RsuSnapshot rsu, IncomingPacket packet)
    {
        if (packet.Ends is { Source: not null, From: not null })
            return null;
        var (part, name) = packet.Ends.Source is null ? ("source", packet.Header!.Value.Source)
            : ("`from`", packet.From);
        if (!packet.HasAliases)
        {
            return RefusalCode.UnknownVehicle.Because(
                $"The packet's {part}, vehicle {name}, is not on the roster of RSU {rsu.Id}, or had expired by " +
                "receivedAt. Enrol it first.");
        }

        var refusal = RefusalCode.UnknownVehicle.Because(
            $"The packet's {part}, {name}, is the alias of no vehicle on the roster of RSU {rsu.Id} at receivedAt. " +
            "Under this dictionary it must be an alias, not an id. Enrol the vehicle, or check its key.");
        return refusal with { Quoted = name };
    }
}
