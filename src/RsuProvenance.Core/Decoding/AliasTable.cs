using RsuProvenance.Protocol.Cryptography;

namespace RsuProvenance.Core.Decoding;

/// <summary>Who has each alias in one packet's period, in 8 bytes a vehicle and with no key. Immutable.</summary>
public sealed class AliasTable(PacketHeader header)
{
    // The alias in the high half, and the id in the low.
    private ulong[] entries = [];

    /// <summary>A copy that also has these vehicles. Only their aliases are computed.</summary>
    public AliasTable With(IEnumerable<(uint Id, byte[] LinkKey)> vehicles)
    {
        ulong[] all =
        [
            .. entries,
            .. vehicles.Select(vehicle => (ulong)AliasOf(vehicle.LinkKey) << 32 | vehicle.Id)
                .Where(entry => Array.BinarySearch(entries, entry) < 0),
        ];
        Array.Sort(all);
        return new(header) { entries = all };
    }

    public uint AliasOf(byte[] linkKey) =>
        Alias.Of(RoundKeys.Expand(linkKey), header.Dictionary, Alias.PeriodOf(header.Sequence));

    /// <summary>The ids that have an alias, lowest first.</summary>
    public IEnumerable<uint> Owners(uint alias)
    {
        var found = Array.BinarySearch(entries, (ulong)alias << 32);
        for (var index = found < 0 ? ~found : found; index < entries.Length && entries[index] >> 32 == alias; index++)
            yield return (uint)entries[index];
    }
}
