namespace RsuProvenance.Browser.Tests.Responsiveness;

/// <summary>How a page fared while packets arrived and someone pressed a key four times a second.</summary>
internal static class Measurement
{
    public const string Header = """
        | View | Packets a second | Main thread busy | Key to frame | Its 95th percentile | Long tasks | Heap |
        | --- | --- | --- | --- | --- | --- | --- |
        """;

    private const string Watch = """
        () => {
          window.delays = [];
          window.longTasks = 0;
          new PerformanceObserver((list) => (longTasks += list.getEntries().length)).observe({ type: 'longtask' });
          addEventListener('keydown', ({ timeStamp }) =>
            requestAnimationFrame(() => setTimeout(() => delays.push(performance.now() - timeStamp))));
        }
        """;

    /// <param name="traffic">Sends packets, and gives their rate.</param>
    /// <returns>The cells of a row under <see cref="Header"/>, after the view's.</returns>
    public static async Task<string> TakeAsync(Tab tab, Func<Task<double>> traffic)
    {
        var devTools = await tab.Page.Context.NewCDPSessionAsync(tab.Page);
        await devTools.SendAsync("Performance.enable", new() { ["timeDomain"] = "threadTicks" });
        await tab.Page.EvaluateAsync(Watch);
        var before = await ReadMetricsAsync(devTools);

        var sending = Task.Run(traffic);
        while (await Task.WhenAny(sending, Task.Delay(250)) != sending)
            await tab.Page.Keyboard.PressAsync("Shift");

        var after = await ReadMetricsAsync(devTools);
        var busy = (after["TaskDuration"] - before["TaskDuration"]) / (after["Timestamp"] - before["Timestamp"]);
        var delays = (await tab.Page.EvaluateAsync<double[]>("delays")).Order().ToArray();
        var longTasks = await tab.Page.EvaluateAsync<int>("longTasks");
        await devTools.SendAsync("HeapProfiler.collectGarbage");
        var heap = (await ReadMetricsAsync(devTools))["JSHeapUsedSize"];
        return $"{await sending:N0} | {busy * 100:0}% | {delays[delays.Length / 2]:0} ms | " +
            $"{delays[delays.Length * 95 / 100]:0} ms | {longTasks} | {heap / 1e6:0.0} MB |";
    }

    private static async Task<Dictionary<string, double>> ReadMetricsAsync(ICDPSession devTools) =>
        (await devTools.SendAsync("Performance.getMetrics"))!.Value.GetProperty("metrics").EnumerateArray()
            .ToDictionary(row => row.GetProperty("name").GetString()!, row => row.GetProperty("value").GetDouble());
}
