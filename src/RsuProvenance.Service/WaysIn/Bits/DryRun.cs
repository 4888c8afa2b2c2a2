using System.Threading.RateLimiting;
using RsuProvenance.Service.Ingest;
using RsuProvenance.Service.Packets;

namespace RsuProvenance.Service.Bits;

/// <summary>
/// Decodes as ingest would, and stores nothing. Dry runs go one at a time, so that they spend neither ingest's threads
/// nor the search allowance of the vehicle that they name.
/// </summary>
internal sealed class DryRun(RsuCache rsus, Settings settings, TimeProvider clock) : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);
    private readonly ConcurrencyLimiter limiter = new(new() { PermitLimit = 1, QueueLimit = 1000 });

    /// <returns>The reception that the packet would make, without a number.</returns>
    public async Task<Reception> DecodeAsync(uint rsu, PacketRequest request, CancellationToken ct)
    {
        var packet = request.ToPacket(clock.Now);
        using var turn = await limiter.AcquireOrRefuseAsync(
            "Too many dry runs are waiting. Send this one again shortly.", LongestWait, ct);
        var snapshot = await rsus.RefreshAsync(rsu, [packet]);
        packet = snapshot.Identify(packet);
        return snapshot.Check(packet) is { } refusal
            ? throw new RefusalException(refusal)
            : packet.ToReception(rsu, await Task.Run(() => snapshot.Decode(packet, settings.SearchBudget), ct));
    }

    public void Dispose() => limiter.Dispose();
}
