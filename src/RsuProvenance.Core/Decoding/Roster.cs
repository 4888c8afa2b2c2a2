using System.Buffers.Binary;
using RsuProvenance.Protocol.Cryptography;

namespace RsuProvenance.Core.Decoding;

/// <summary>The vehicles that a packet is decoded against, laid out for the search. Immutable and thread-safe.</summary>
public sealed class Roster
{
    private readonly uint[] _subjects, _sortedIds;
    private readonly int[] _sortedIndexes;
    private readonly RoundKeys[] _keys;

    /// <summary>Takes the vehicles in the given order, which is the order that the search tries them in.</summary>
    /// <exception cref="ArgumentException">An id comes twice, or a link key is not 16 bytes long.</exception>
    public Roster(IReadOnlyList<(uint Id, byte[] LinkKey)> vehicles)
    {
        Count = vehicles.Count;
        (_subjects, _sortedIds, _sortedIndexes) = (new uint[Count], new uint[Count], new int[Count]);
        _keys = GC.AllocateUninitializedArray<RoundKeys>(Count);
        for (var i = 0; i < Count; i++)
        {
            var (id, linkKey) = vehicles[i];
            (_subjects[i], _sortedIds[i], _sortedIndexes[i]) = (BinaryPrimitives.ReverseEndianness(id), id, i);
            _keys[i] = RoundKeys.Expand(linkKey);
        }

        Array.Sort(_sortedIds, _sortedIndexes);
        for (var i = 1; i < Count; i++)
        {
            if (_sortedIds[i] == _sortedIds[i - 1])
                throw new ArgumentException($"Vehicle {_sortedIds[i]} is on the roster twice.");
        }
    }

    private Roster(Roster whole, int count)
    {
        (_subjects, _keys, Count) = (whole._subjects, whole._keys, count);
        (_sortedIds, _sortedIndexes) = (whole._sortedIds, whole._sortedIndexes);
    }

    public int Count { get; }

    /// <summary>Each id with its bytes in the order that they have in a block.</summary>
    internal ReadOnlySpan<uint> Subjects => _subjects.AsSpan(0, Count);

    public bool Contains(uint vehicle) => IndexOf(vehicle) >= 0;

    /// <summary>The first vehicles, or all if there are no more. Nothing is copied.</summary>
    public Roster Take(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return count >= Count ? this : new Roster(this, count);
    }

    /// <summary>A vehicle's place in the order, or -1.</summary>
    internal int IndexOf(uint vehicle) =>
        _sortedIds.AsSpan().BinarySearch(vehicle) is >= 0 and var i && _sortedIndexes[i] < Count
            ? _sortedIndexes[i]
            : -1;

    internal uint IdAt(int index) => BinaryPrimitives.ReverseEndianness(_subjects[index]);

    internal ref readonly RoundKeys KeysAt(int index) => ref _keys[index];
}
