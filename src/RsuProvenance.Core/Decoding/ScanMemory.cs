using System.Runtime.Intrinsics;

namespace RsuProvenance.Core.Decoding;

/// <summary>
/// What each vehicle's scan of one filter found. A scan does not depend on how the search reached the vehicle,
/// so it is made once for a packet however many branches meet there.
/// </summary>
internal sealed class ScanMemory(PacketFilter filter)
{
    private const int MostKept = 1 << 16;

    private readonly List<int> _fitting = [], _scanned = [];
    private (int Start, int End)?[] _found = [];

    /// <summary>The index of a subject that fits.</summary>
    public int this[int entry] => _fitting[entry];

    public void Reset(int vehicles)
    {
        foreach (var vehicle in _scanned)
            _found[vehicle] = null;
        _scanned.Clear();
        _fitting.Clear();
        if (_fitting.Capacity > MostKept)
            _fitting.Capacity = MostKept;
        if (_found.Length < vehicles)
            _found = new (int, int)?[vehicles + vehicles / 4];
    }

    /// <summary>The entries that a vehicle's scan found, if it was made.</summary>
    public (int Start, int End)? Recall(int vehicle) => _found[vehicle];

    public (int Start, int End) Scan(Roster roster, int vehicle, Vector128<byte> item, ReadOnlySpan<uint> subjects)
    {
        var start = _fitting.Count;
        filter.Scan(roster.KeysAt(vehicle), item, subjects, _fitting);
        _scanned.Add(vehicle);
        _found[vehicle] = (start, _fitting.Count);
        return (start, _fitting.Count);
    }
}
