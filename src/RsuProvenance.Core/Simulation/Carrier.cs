namespace RsuProvenance.Core.Simulation;

/// <summary>Makes the packet that a path gives, under no freshness or privacy rule.</summary>
public sealed record Carrier(Filters Filters, DecoderKind Decoder, ushort Dictionary, Func<uint, LinkKey> KeyOf)
{
    /// <returns>The last vehicle's id on the air, and the packet.</returns>
    public (uint From, byte[] Packet) Carry(Hop[] path, uint sequence, byte[]? payload = null)
    {
        Span<byte> packet = stackalloc byte[Packet.MaxBytes];
        var (length, sender) = (0, 0u);
        foreach (var (vehicle, segment) in path)
        {
            var key = KeyOf(vehicle);
            length = length == 0
                ? Packet.Start(packet, Filters, Decoder, Dictionary, vehicle, sequence, key, segment, payload)
                : Packet.Relay(packet[..length], packet, Filters, Decoder, sender, key, segment);
            sender = Packet.IdOnAir(Decoder, Dictionary, vehicle, sequence, key);
        }

        return (sender, packet[..length].ToArray());
    }
}
