using RsuProvenance.Browser.Tests.Responsiveness;

// Measures the console's live views at a trickle and at 2,000 packets a second, and prints a table.
var length = TimeSpan.FromSeconds(args is [var seconds] && int.TryParse(seconds, out var given) ? given : 20);
var chromium = new Chromium();
await chromium.InitializeAsync();
try
{
    await using var service = await TestService.StartAsync();
    var road = new BusyRoad(await service.AddRsuAsync(BusyRoad.Vehicles));
    await road.SendAsync(2000, TimeSpan.FromSeconds(5)); // warms the service up

    Console.WriteLine(Measurement.Header);
    foreach (var view in new[] { "map", "receptions" })
    {
        foreach (var rate in new[] { 20, 2000 })
        {
            await using var tab = await chromium.SignInAsync(service, $"rsu={road.Rsu.Id}&view={view}");
            await tab.WaitUntilLiveAsync();
            Console.WriteLine($"| {view} | {await Measurement.TakeAsync(tab, () => road.SendAsync(rate, length))}");
            tab.AssertClean();
        }
    }
}
finally
{
    await chromium.DisposeAsync();
}
