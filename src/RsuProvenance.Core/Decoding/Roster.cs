using RsuProvenance.Protocol.Cryptography;

namespace RsuProvenance.Core.Decoding;

/// <summary>
/// The vehicles that a packet is decoded against, laid out for the search. Immutable and thread-safe.
/// </summary>
public sealed class Roster
{
    private readonly NameTable ids;
    private readonly RoundKeys[] keys;
    private readonly AliasCache<NameTable> aliases = new();

    /// <summary>
    /// Takes the vehicles in the given order, which is the order that the search tries them in. One whose key is being
    /// replaced comes once with each key.
    /// </summary>
    /// <exception cref="ArgumentException">A link key is not 16 bytes long.</exception>
    public Roster(IReadOnlyList<(uint Id, byte[] LinkKey)> vehicles)
    {
        keys = [.. vehicles.Select(each => RoundKeys.Expand(each.LinkKey))];
        ids = new NameTable([.. vehicles.Select(each => each.Id)]);
        Count = keys.Length;
    }

    private Roster(Roster whole, int count) =>
        (ids, keys, aliases, Count) = (whole.ids, whole.keys, whole.aliases, count);

    public int Count { get; }

    /// <summary>The first vehicles, or all if there are no more. Nothing is copied.</summary>
    public Roster Take(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return count >= Count ? this : new Roster(this, count);
    }

    /// <summary>The lowest id with an alias in a packet's period, found without a table; null if none.</summary>
    public uint? FindOwner(uint alias, PacketHeader header)
    {
        var (period, lowest) = (Alias.PeriodOf(header.Sequence), (uint?)null);
        for (var place = 0; place < Count; place++)
        {
            if (Alias.Of(keys[place], header.Dictionary, period) == alias && !(lowest < ids[place]))
                lowest = ids[place];
        }

        return lowest;
    }

    /// <summary>A vehicle's place in the order, or -1.</summary>
    internal int IndexOf(uint vehicle) =>
        ids.PlacesOf(vehicle).ToArray().DefaultIfEmpty(Count).Min() is var place && place < Count ? place : -1;

    internal uint IdAt(int index) => ids[index];

    internal ref readonly RoundKeys KeysAt(int index) => ref keys[index];

    /// <summary>What the vehicles are called in a packet. The table may go on beyond <see cref="Count"/>.</summary>
    internal NameTable NamesIn(PacketHeader header, DecoderKind decoder) => decoder.HasAliases()
        ? aliases.Get(header, (keys, header), static (known, each) => known ?? new(AliasesOf(each.keys, each.header)))!
        : ids;

    private static uint[] AliasesOf(RoundKeys[] keys, PacketHeader header) =>
        Array.ConvertAll(keys, key => Alias.Of(key, header.Dictionary, Alias.PeriodOf(header.Sequence)));
}
