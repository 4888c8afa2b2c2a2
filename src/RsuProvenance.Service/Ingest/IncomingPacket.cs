using System.Buffers.Binary;
using System.Security.Cryptography;

namespace RsuProvenance.Service.Ingest;

/// <summary>A packet as a radio handed it over, by whichever way in.</summary>
/// <param name="From">The vehicle that the radio heard, by its id on the air.</param>
/// <param name="Payload">Empty for none.</param>
internal sealed record IncomingPacket(uint From, byte[] Bytes, byte[] Payload, DateTime ReceivedAt)
{
    /// <summary>Under compact, how far a packet's arrival may be from its sequence number and still date it.</summary>
    private static readonly TimeSpan Agreement = TimeSpan.FromSeconds(30);

    /// <summary>Under other decoders, a sequence number that is smaller, or older, is taken for a count.</summary>
    private const uint LeastTime = 1 << 24;
    private static readonly TimeSpan LongestBacklog = TimeSpan.FromDays(31);

    [ThreadStatic]
    private static IncrementalHash? sha256;

    /// <summary>Null where the bytes are no packet at all.</summary>
    public PacketHeader? Header { get; } = PacketHeader.TryParse(Bytes, out var header, out _) ? header : null;

    /// <summary>Why its JSON gave no bytes, and the sender that it named.</summary>
    public (Refusal Refusal, uint? From)? Unread { get; private init; }

    /// <summary>When it reached the service, by the server's clock.</summary>
    public DateTime Now { get; init; } = ReceivedAt;

    /// <inheritdoc cref="Reception.HeardAt"/>
    public DateTime? HeardAt { get; private init; }
    public Dating Dating { get; private init; }

    /// <summary>Whether its radio cannot vouch for <see cref="ReceivedAt"/>.</summary>
    public bool TimeIsDoubtful { get; init; }
    public bool TimeIsImpossible => ReceivedAt.Year == 1 || ReceivedAt - Now > Limits.ClockSkew;

    /// <summary>
    /// This and the next two are set by <see cref="RsuSnapshot.Identify"/>, if its dictionary is known.
    /// </summary>
    public DecoderKind Decoder { get; init; }
    public RsuRoster? Roster { get; init; }

    /// <summary>The vehicles on that roster that its source and <see cref="From"/> name.</summary>
    public (uint? Source, uint? From) Ends { get; init; }

    public bool IsSealed => Decoder.HasSeal();
    public bool HasAliases => Decoder.HasAliases();

    /// <summary>The true id of its source, where that is known.</summary>
    public uint? SourceId => HasAliases ? Ends.Source : Header?.Source;

    /// <summary>The true id of <see cref="From"/>, where that is known.</summary>
    public uint? FromId => HasAliases ? Ends.From : Unread is (_, var named) ? named : From;

    /// <summary>
    /// The time whose keys decode it. A sender chooses its sequence number, so that cannot make a packet older than its
    /// radio says. It can where the radio gave no time.
    /// </summary>
    public DateTime KeysAt => HeardAt > ReceivedAt && HeardAt < Now ? HeardAt.Value : ReceivedAt;

    public static IncomingPacket Unreadable(Refusal refusal, uint? from = null) =>
        new(0, [], [], default) { Unread = (refusal, from) };

    /// <summary>
    /// Its sequence number overrules a time that is in doubt, and under compact one that disagrees with it.
    /// </summary>
    public IncomingPacket DatedUnder(StoredDictionary dictionary)
    {
        var (isCompact, sequence) = (dictionary.Decoder is DecoderKind.Compact, Header!.Value.Sequence);
        if (!isCompact && !TimeIsDoubtful)
            return this;

        var agrees = !TimeIsDoubtful && !TimeIsImpossible && Sequence.Distance(sequence, ReceivedAt) <= Agreement;
        var sentAt = Sequence.Nearest(sequence, agrees ? ReceivedAt : Now).UtcDateTime;
        // A dictionary is replaced before its numbers come round again, so one that has come round is a recording.
        for (; isCompact && sentAt - dictionary.PublishedAt >= Sequence.Wrap; agrees = false)
            sentAt -= Sequence.Wrap;
        if (agrees)
            return this;

        var (dating, at) = (isCompact, IsAhead: sentAt - Now > Agreement) switch
        {
            (true, true) => (Dating.Future, Now),
            (_, false) when isCompact || (sequence >= LeastTime && Now - sentAt <= LongestBacklog) =>
                (Dating.Sequence, sentAt),
            _ => (Dating.Doubtful, TimeIsImpossible ? Now : ReceivedAt),
        };
        var heardAt = TimeIsDoubtful && !TimeIsImpossible ? Now : ReceivedAt;
        return this with { Dating = dating, ReceivedAt = at, HeardAt = heardAt };
    }

    /// <summary>
    /// What a retry is looked up by: the sequence number, then 32 bits of SHA-256 over the sender and the bytes.
    /// Sequence numbers are the time, so new digests fall on the same few pages of their index. Under a seal the
    /// payload counts, so that a forged copy cannot shut out the true one. Without one it must not, or anyone could
    /// replay a packet.
    /// </summary>
    public long Digest()
    {
        Span<byte> digest = stackalloc byte[SHA256.HashSizeInBytes];
        var hash = sha256 ??= IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        BinaryPrimitives.WriteUInt32BigEndian(digest, From);
        hash.AppendData([.. digest[..sizeof(uint)], .. Bytes, .. IsSealed ? Payload : []]);
        hash.GetHashAndReset(digest);
        return (long)Header!.Value.Sequence << 32 | BinaryPrimitives.ReadUInt32BigEndian(digest);
    }

    /// <summary>The row that stores it, still without a number.</summary>
    public Reception ToReception(uint rsu, Decoded decoded) => new()
    {
        Rsu = rsu,
        ReceivedAt = ReceivedAt,
        HeardAt = HeardAt,
        Digest = Digest(),
        SharedRoster = Roster?.Stamp.SharedRoster ?? 0,
        Era = Roster?.Stamp.Era ?? 0,
        Dictionary = Header!.Value.Dictionary,
        Hops = (short)Header.Value.Hops,
        Outcome = decoded.Outcome,
        Packet = Bytes,
        Payload = Payload.Length > 0 ? Payload : null,
        PathBytes = decoded.Path is null ? null : PackedPath.Pack(decoded.Path),
        DetailsJson = ReceptionDetails.Of(decoded, SourceId!.Value, FromId!.Value).Dated(Dating).Write(),
    };
}
