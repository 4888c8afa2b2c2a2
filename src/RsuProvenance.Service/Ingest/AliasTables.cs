namespace RsuProvenance.Service.Ingest;

/// <summary>
/// Caches the few alias tables that one RSU used last. A table only says where to look: what it finds is checked
/// against the roster, and it takes in the roster's new keys when it finds nothing.
/// </summary>
internal sealed class AliasTables(RosterLayouts layouts)
{
    private static readonly TimeSpan Timely = TimeSpan.FromMinutes(5);

    private readonly AliasCache<Known> tables = new();

    /// <summary>The lowest id with an alias, among the keys that held when the packet was heard.</summary>
    public uint? FindOwner(uint alias, RsuRoster roster, IncomingPacket packet)
    {
        // Anyone on the air can name a period, so only a timely packet gets a table made. Any other costs a pass over
        // the roster's keys, which is less than an honest search does.
        var header = packet.Header!.Value;
        var isTimely = IsTimely(packet.HeardAt ?? packet.ReceivedAt) || IsTimely(packet.Now);
        return roster.LastEra is null && tables.Get(header, isTimely ? header : (PacketHeader?)null, Start) is { } found
            ? Find(found) ?? Find(tables.Get(header, found, (known, last) => (known ?? last).UpTo(roster))!)
            : layouts.At(roster, packet.KeysAt).FindOwner(alias, header);

        static Known? Start(Known? known, PacketHeader? timely) =>
            known ?? (timely is { } first ? new(new AliasTable(first), Roster: null) : null);

        bool IsTimely(DateTime time) => Sequence.Distance(header.Sequence, time) <= Timely;

        uint? Find(Known known) => known.Table.Owners(alias).SelectMany(roster.KeysOf).FirstOrDefault(
            key => key.Until > packet.KeysAt && known.Table.AliasOf(key.LinkKeyAt(roster.Rsu)) == alias)?.Id;
    }

    /// <param name="Roster">The one that the table was last brought up to.</param>
    private sealed record Known(AliasTable Table, RsuRoster? Roster)
    {
        public Known UpTo(RsuRoster now) => ReferenceEquals(now, Roster)
            ? this
            : new(Table.With(now.Keys(Roster).Select(key => (key.Id, key.LinkKeyAt(now.Rsu)))), now);
    }
}
