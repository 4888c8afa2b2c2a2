using RsuProvenance.Core.Emulation;
using RsuProvenance.Core.Findings;
using RsuProvenance.Core.Roads;
using RsuProvenance.Core.Traces;
using RsuProvenance.Protocol;

namespace RsuProvenance.Benchmarks.Findings;

/// <summary>
/// Prints the tables of docs/diagnostics.md: how surely and how soon each staged fault is found, and what clean
/// traffic raises. Run it at the top of the checkout. Nothing in it depends on the machine.
/// </summary>
internal static class FindingTrials
{
    private const int CleanSeconds = 30, FaultSeconds = 60;
    private const string RecordedTrace = "../shared/data/a10/traffic.fcd.xml.gz";
    private static readonly DateTimeOffset Start = new(2026, 3, 1, 8, 0, 0, TimeSpan.Zero);

    /// <returns>Whether 95% of each fault were found, and clean traffic raised nothing.</returns>
    public static bool Run(bool quick)
    {
        using var file = File.OpenRead("samples/a10.geojson");
        var road = RoadReader.Read(file, new RoadOptions()).Points;
        var layout = new Layout(road, road[0]);
        return RunFaults(layout with { Decoder = DecoderKind.Sealed }, seeds: quick ? 2 : 20)
            & RunClean(layout, seconds: quick ? 120 : 3600);
    }

    private static bool RunFaults(Layout layout, int seeds)
    {
        Console.WriteLine("| Fault | Found, and named rightly | Median delay | Longest delay | Other findings |");
        Console.WriteLine("| --- | --- | --- | --- | --- |");
        var met = true;

        // A silent RSU goes by the server's clock, and involves no detector.
        foreach (var kind in Enum.GetValues<FaultKind>().Where(kind => kind is not FaultKind.SilentRsu))
        {
            var trials = Enumerable.Range(1, seeds).AsParallel().Select(seed => Stage(layout, kind, seed)).ToList();
            var delays = trials.SelectMany(trial => trial.Findings.Where(each => Names(each.Finding, trial.Fault)))
                .Select(each => (each.RaisedAt - Start.UtcDateTime).TotalSeconds - CleanSeconds)
                .Where(seconds => seconds >= 0).Order().ToList();
            var (median, longest) = (delays.ElementAtOrDefault(delays.Count / 2), delays.LastOrDefault());
            var others = trials.Sum(trial => trial.Findings.Count) - delays.Count;
            Console.WriteLine($"| {kind} | {delays.Count} of {seeds} | {median:0.0} s | {longest:0.0} s | {others} |");
            met &= delays.Count >= 0.95 * seeds;
        }

        return met;
    }

    private static Trial Stage(Layout layout, FaultKind kind, int seed)
    {
        var traffic = new SyntheticTraffic(layout.Road) { Seed = seed }.Snapshots(Start);
        var start = Start.AddSeconds(CleanSeconds);
        var options = new EmulatorOptions { Seed = seed, Faults = [kind], FaultsStart = start };
        return new Trial(layout, Census.Take(traffic.Take(120), layout.Cut()).Nodes, options)
            .Play(traffic.Take(CleanSeconds + FaultSeconds));
    }

    private static bool Names(Finding finding, Fault fault) => (fault.Kind, finding.Kind) switch
    {
        (FaultKind.Wormhole or FaultKind.FalseLocation, FindingKind.BrokenRoute)
            or (FaultKind.ClonedKey, FindingKind.ImpossibleTravel)
            or (FaultKind.Tampering or FaultKind.WrongKey, FindingKind.SuspectVehicle) =>
                finding.Vehicle == fault.Vehicle,
        (FaultKind.Jamming, FindingKind.SilentStretch) => finding.Segment == fault.Segment,
        (FaultKind.OutgrownRoster, FindingKind.RosterOutgrown) => true,
        _ => false,
    };

    private static bool RunClean(Layout layout, int seconds)
    {
        Console.WriteLine("\n| Clean traffic | Seconds | Receptions | Findings |\n| --- | --- | --- | --- |");
        var met = true;
        foreach (var (vehicles, speed) in new (int?, double)[] { (null, 105), (60, 105), (30, 105), (30, 20) })
        {
            var traffic = new SyntheticTraffic(layout.Road) { Vehicles = vehicles, MeanSpeed = speed };
            var name = vehicles is null ? "Emulated" : $"Emulated, {vehicles} vehicles at {speed} km/h";
            met &= Report(name, layout, traffic.Snapshots(Start).Take(seconds));
        }

        if (File.Exists(RecordedTrace))
        {
            var fixes = Trace.Open(RecordedTrace, new TraceOptions()).FixesInTimeOrder();
            return met & Report("The A 10 replay", layout, [.. RecordedTraffic.Snapshots(fixes)]);
        }

        Console.WriteLine($"\nThe A 10 replay was not run: it needs {RecordedTrace}.");
        return met;
    }

    private static bool Report(string name, Layout layout, IEnumerable<Snapshot> traffic)
    {
        var trial = new Trial(layout, Census.Take(traffic, layout.Cut()).Nodes, new EmulatorOptions()).Play(traffic);
        var kinds = string.Concat(
            trial.Findings.CountBy(each => each.Finding.Kind).Select(kind => $", {kind.Value} {kind.Key}"));
        Console.WriteLine($"| {name} | {traffic.Count():N0} | {trial.Receptions:N0} | {trial.Findings.Count}{kinds} |");
        return trial.Findings.Count == 0;
    }
}
