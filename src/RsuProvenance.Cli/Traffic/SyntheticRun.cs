using RsuProvenance.Cli.Client;
using RsuProvenance.Cli.Terminal;
using RsuProvenance.Core.Emulation;

namespace RsuProvenance.Cli.Traffic;

/// <summary>A run of synthetic traffic, checked and ready for a service.</summary>
/// <param name="Seconds">Null for a run without end.</param>
internal sealed record SyntheticRun(
    Plan Plan, string RoadName, SyntheticTraffic Traffic, EmulatorOptions Options, int? Seconds, int FaultAfter)
{
    // The traffic is steady, so this much of it shows the roster's peak.
    private const int CensusSeconds = 600;

    /// <param name="purpose">Leads the name of a new RSU.</param>
    public async Task<(Session Session, IEnumerable<Snapshot> Snapshots)> SetUpAsync(
        ServiceClient client, string purpose, Pace pace, CancellationToken ct)
    {
        var census = Census.Take(Traffic.Snapshots(DateTimeOffset.UnixEpoch).Take(CensusSeconds), Plan.Segments());
        var start = pace.Start(await client.NowAsync(ct), TimeSpan.FromSeconds(Seconds ?? 0));
        var options = Options with { FaultsStart = start.AddSeconds(FaultAfter) };
        var session = await Plan.SetUpAsync(client, $"{purpose}: {RoadName}", census, start, options, ct);
        foreach (var fault in session.Emulator.Faults)
            Output.Say($"After {FaultAfter} s, {Describe(fault)}.");

        var snapshots = Traffic.Snapshots(start);
        return (session, Seconds is { } count ? snapshots.Take(count) : snapshots);
    }

    private static string Describe(Fault fault)
    {
        var culprit = $"vehicle {fault.Vehicle}, in segment {fault.Segment},";
        return fault.Kind switch
        {
            FaultKind.Wormhole =>
                $"{culprit} tunnels its packets to vehicle {fault.Accomplice} in segment {fault.OtherSegment}",
            FaultKind.FalseLocation => $"{culprit} claims to be in segment {fault.OtherSegment}",
            FaultKind.ClonedKey => $"{culprit} has a clone in segment {fault.OtherSegment}",
            FaultKind.Jamming => $"a jammer silences segment {fault.Segment}, and so all beyond it",
            FaultKind.SilentRsu => "the RSU's radio fails",
            FaultKind.Tampering => $"{culprit} clears bits of the packets that it relays",
            FaultKind.WrongKey => $"{culprit} uses a key other than the one that it enrolled",
            _ => "the roster outgrows the dictionary",
        };
    }
}
