namespace RsuProvenance.Protocol;

/// <summary>
/// Sees that one vehicle never embeds twice for one source and sequence number, which would show a listener whether
/// it had moved. Times are unwrapped sequence numbers.
/// </summary>
internal sealed class Freshness
{
    public const int MostRemembered = 100_000;

    private const int Window = 10 * Sequence.PerSecond;

    // A restart takes longer than this, so numbers used ahead of the clock are not used again after one.
    private const int MostAhead = Sequence.PerSecond;

    private readonly HashSet<(uint Source, long Time)> _relayed = new(capacity: 128);
    private readonly Predicate<(uint Source, long Time)> _isForgotten;
    private long _lastStarted = long.MinValue;

    // Only ever moves forward, so a clock that steps back cannot make a forgotten packet fresh again.
    private long _forgottenBefore = long.MinValue;

    public Freshness() => _isForgotten = packet => packet.Time < _forgottenBefore;

    public bool TryStart(long now, out uint sequence)
    {
        var next = Math.Max(now, _lastStarted + 1);
        sequence = unchecked((uint)next);
        if (next - now >= MostAhead)
            return false;
        _lastStarted = next;
        return true;
    }

    public DropReason Relay(PacketHeader header, long now)
    {
        var time = Sequence.Unwrap(header.Sequence, now);
        if (Math.Abs(time - now) > Window || time < _forgottenBefore)
            return DropReason.Stale;
        if (_relayed.Contains((header.Source, time)))
            return DropReason.AlreadyRelayed;

        if (now - Window >= _forgottenBefore + Sequence.PerSecond)
        {
            _forgottenBefore = now - Window;
            _relayed.RemoveWhere(_isForgotten);
        }
        if (_relayed.Count == MostRemembered)
            return DropReason.TooFast;
        _relayed.Add((header.Source, time));
        return DropReason.None;
    }
}
