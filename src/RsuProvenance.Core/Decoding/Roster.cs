using System.Buffers.Binary;
using RsuProvenance.Protocol.Cryptography;

namespace RsuProvenance.Core.Decoding;

/// <summary>
/// The vehicles that a packet is decoded against, laid out for the search. Immutable and thread-safe.
/// </summary>
public sealed class Roster
{
    private readonly uint[] subjects, sortedIds;
    private readonly int[] sortedIndexes;
    private readonly RoundKeys[] keys;

    /// <summary>Takes the vehicles in the given order, which is the order that the search tries them in.</summary>
    /// <exception cref="ArgumentException">An id comes twice, or a link key is not 16 bytes long.</exception>
    public Roster(IReadOnlyList<(uint Id, byte[] LinkKey)> vehicles)
    {
        Count = vehicles.Count;
        (subjects, sortedIds, sortedIndexes) = (new uint[Count], new uint[Count], new int[Count]);
        keys = GC.AllocateUninitializedArray<RoundKeys>(Count);
        for (var i = 0; i < Count; i++)
        {
            var (id, linkKey) = vehicles[i];
            (subjects[i], sortedIds[i], sortedIndexes[i]) = (BinaryPrimitives.ReverseEndianness(id), id, i);
            keys[i] = RoundKeys.Expand(linkKey);
        }

        Array.Sort(sortedIds, sortedIndexes);
        for (var i = 1; i < Count; i++)
        {
            if (sortedIds[i] == sortedIds[i - 1])
                throw new ArgumentException($"Vehicle {sortedIds[i]} is on the roster twice.");
        }
    }

    private Roster(Roster whole, int count)
    {
        (subjects, keys, Count) = (whole.subjects, whole.keys, count);
        (sortedIds, sortedIndexes) = (whole.sortedIds, whole.sortedIndexes);
    }

    public int Count { get; }

    /// <summary>Each id with its bytes in the order that they have in a block.</summary>
    internal ReadOnlySpan<uint> Subjects => subjects.AsSpan(0, Count);

    public bool Contains(uint vehicle) => IndexOf(vehicle) >= 0;

    /// <summary>The first vehicles, or all if there are no more. Nothing is copied.</summary>
    public Roster Take(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return count >= Count ? this : new Roster(this, count);
    }

    /// <summary>A vehicle's place in the order, or -1.</summary>
    internal int IndexOf(uint vehicle) =>
        sortedIds.AsSpan().BinarySearch(vehicle) is >= 0 and var i && sortedIndexes[i] < Count
            ? sortedIndexes[i]
            : -1;

    internal uint IdAt(int index) => BinaryPrimitives.ReverseEndianness(subjects[index]);

    internal ref readonly RoundKeys KeysAt(int index) => ref keys[index];
}
