using RsuProvenance.Core.Traces;

namespace RsuProvenance.Core.Emulation;

/// <summary>A packet on its way, with the vehicles that have embedded so far.</summary>
internal sealed class Transit
{
    private Participant[] carriers = [];
    private Hop[] path = [];
    private Fix[] fixes = [];
    private byte[] packet = [], payload = [], beforeSender = [];
    private uint sender;
    private int packetBytes;

    public IReadOnlyList<Participant> Carriers => carriers;

    /// <summary>What a hop log calls it.</summary>
    public string? Name { get; init; }

    private int Hops => PacketHeader.Read(packet).Hops;

    /// <summary>Why it went no further; null while it goes on.</summary>
    public Loss? Loss { get; set; }

    public void Start(Participant source, byte[] message)
    {
        payload = message;
        Note(source, source.Start(payload, out packet));
    }

    /// <param name="random">Chooses the bits that a tampering relay clears.</param>
    public void PassTo(Participant relay, Random random)
    {
        if (relay.Cheat is FaultKind.HiddenRelay)
        {
            carriers = [.. carriers, relay];
            return;
        }

        if (relay.Cheat is FaultKind.Tampering || (relay.Cheat is FaultKind.RareTampering && random.Next(5) == 0))
            packet = Rewrite(packet, Hops, keeps: () => random.Next(2) == 0);
        if (relay.Cheat is FaultKind.Framing && ChoosesVictim(relay))
            packet = Rewrite(Hops == 1 ? packet : beforeSender, Hops, keeps: () => Hops > 1);
        beforeSender = packet;
        var reason = relay.Relay(ref packet, sender);
        if (relay.Cheat is FaultKind.NoEmbedding && reason is DropReason.None)
            packet = Rewrite(beforeSender, Hops, keeps: () => true);
        Note(relay, reason);
    }

    /// <summary>The packet as another vehicle overhears it now.</summary>
    public Transit Copy() => (Transit)MemberwiseClone();

    public Delivery Deliver(DateTimeOffset time) =>
        new(time, packet, path, fixes)
        {
            Payload = payload,
            Sender = sender,
            Name = Name,
            PacketBytesSent = packetBytes,
            Rsu = carriers[0].Dictionary.Rsu,
        };

    // It keeps to one for as long as that one comes by, which is the hardest kind to tell from the truth.
    private bool ChoosesVictim(Participant cheat)
    {
        if (cheat.Victim is var (victim, at) && victim != carriers[^1] && (cheat.MovedAt - at).TotalSeconds < 10)
            return false;
        cheat.Victim = (carriers[^1], cheat.MovedAt);
        return true;
    }

    private byte[] Rewrite(byte[] from, int hops, Func<bool> keeps)
    {
        var (filters, decoder) = (carriers[0].Dictionary.Rules.Filters, carriers[0].Dictionary.Rules.Decoder);
        var (edges, locations) = Packet.ReadFilters(from, filters, decoder);
        var kept = new SetBits(filters, decoder, new ushort[SetBits.RoomFor(filters, decoder)]);
        foreach (var position in edges.Where(_ => keeps()))
            kept.SetEdge(position);
        foreach (var position in locations.Where(_ => keeps()))
            kept.SetLocation(position);
        var room = new byte[Packet.MaxBytes];
        return room[..Packet.Write(room, PacketHeader.Read(from) with { Hops = hops }, kept, Packet.SealOf(from))];
    }

    private void Note(Participant carrier, DropReason reason)
    {
        Loss = reason switch
        {
            DropReason.None => null,
            DropReason.OffRoad => Emulation.Loss.OffRoad,
            DropReason.OwnPacket or DropReason.AlreadyRelayed => Emulation.Loss.Loop,
            DropReason.TooManyHops => Emulation.Loss.TooManyHops,
            _ => Emulation.Loss.Dropped,
        };
        if (Loss is not null)
            return;
        (sender, packetBytes) = (carrier.IdOnAir(packet), packetBytes + packet.Length);
        carriers = [.. carriers, carrier];
        path = [.. path, carrier.Claim!.Value];
        fixes = [.. fixes, new Fix(carrier.Name, carrier.MovedAt, carrier.Position)];
    }
}
