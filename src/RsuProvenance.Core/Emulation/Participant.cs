using RsuProvenance.Protocol;

namespace RsuProvenance.Core.Emulation;

/// <summary>A <see cref="Vehicle"/> with what only the emulator knows: where it really is, and how it cheats.</summary>
internal sealed class Participant
{
    private readonly Vehicle vehicle;

    public Participant(string name, uint id, byte[] key, uint rsu, TimeProvider clock)
    {
        Name = name;
        vehicle = new Vehicle(id, key, rsu, clock: clock);
        LinkKey.Derive(key, rsu, EnrolledKey);
    }

    public string Name { get; }

    public uint Id => vehicle.Id;

    /// <summary>The link key that the RSU is given.</summary>
    public byte[] EnrolledKey { get; } = new byte[16];

    public DateTimeOffset ExpiresAt { get; set; }

    public Position Position { get; private set; }

    /// <summary>The segment that it is really in.</summary>
    public int Segment { get; private set; }

    public int EmbeddedSegment => vehicle.Segment ?? 0;

    /// <summary>False while its privacy rules keep it from taking the RSU's current dictionary.</summary>
    public bool HasDictionary { get; private set; }

    public double? SecondsToNextPacket { get; set; }

    /// <summary>The fix that it embeds from, if it lies.</summary>
    public Position? FalseFix { get; set; }

    /// <summary>The vehicle that gets all that it sends, at any distance.</summary>
    public Participant? Tunnel { get; set; }

    public bool Tampers { get; set; }

    /// <returns>Whether it is on the road.</returns>
    public bool MoveTo(Position position, SegmentDictionary dictionary)
    {
        HasDictionary = vehicle.Dictionary == dictionary || vehicle.Accept(dictionary) is DictionaryRefusal.None;
        var found = vehicle.MoveTo(FalseFix ?? position);
        if (FalseFix is not null || !HasDictionary)
            found = dictionary.FindSegment(position);
        (Position, Segment) = (position, found ?? 0);
        return found is not null;
    }

    /// <summary>A new packet, or null where its rules forbid one.</summary>
    public byte[]? Start()
    {
        var packet = new byte[vehicle.PacketBytes];
        return vehicle.Start(packet) is DropReason.None ? packet : null;
    }

    public DropReason Relay(byte[] packet, uint from) => vehicle.Relay(packet, from);
}
