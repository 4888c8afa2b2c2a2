namespace RsuProvenance.Benchmarks.Serving;

/// <summary>
/// The service's resident memory while many RSUs send single packets and batches, and their rosters change.
/// </summary>
internal static class MemoryBenchmark
{
    private const int Vehicles = 1000;
    private const int RequestsPerSecond = 250;

    public static async Task RunAsync(Report report)
    {
        var (rsus, seconds) = report.Quick ? (2, 2) : (100, 600);
        Report.Heading($"Memory: {rsus} RSUs of {Vehicles:N0} vehicles, for {seconds} s");
        await using var rig = await Rig.StartAsync();
        var roads = new List<Traffic>();
        for (var id = 1u; id <= rsus; id++)
            roads.Add(await Traffic.SetUpAsync(rig, id, Vehicles));

        // Every fifth request is a batch of 36, which makes 2,000 packets a second.
        var random = new Random(1);
        var requests = Enumerable.Range(0, seconds * RequestsPerSecond).Select(index =>
            roads[random.Next(rsus)] is var road && index % 5 == 0 ? road.NextBatch(rig, 36) : road.NextSingle(rig));
        var load = Load.SteadyAsync(rig.Url.Port, 64, requests, RequestsPerSecond);

        var samples = new List<double>();
        for (var second = 0; await Task.WhenAny(load, Task.Delay(1000)) != load; second++)
        {
            (await roads[second % rsus].Rsu.EnrolAsync([(uint)(1 + second % Vehicles)])).Expect(200);
            samples.Add(rig.ServiceMegabytes);
        }

        Report.Figure($"Latency at {RequestsPerSecond * 8:N0} packets a second", Report.Latencies(await load));
        var fifths = samples.Chunk((samples.Count + 4) / 5).Select(fifth => fifth.Average()).ToArray();
        Report.Figure(
            "Resident, mean of each fifth of the run", $"{string.Join(", ", fifths.Select(mean => $"{mean:F0}"))} MB");
        Report.Figure(
            "Resident, peak", $"{samples.Max():F0} MB (target: under 400; {report.Verdict(samples.Max() < 400)})");
        report.Ratio(
            "The last fifth against the second", fifths[^1] / fifths[Math.Min(1, fifths.Length - 1)], most: 1.1);
    }
}
