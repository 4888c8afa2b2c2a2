namespace RsuProvenance.Browser.Tests;

[Collection(Chromium.Collection)]
public sealed class ReceptionTests(Chromium chromium)
{
    [SkippableFact]
    public async Task A_filter_is_in_the_link_and_holds_for_the_list_the_feed_and_the_export()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        await rsu.SendBatchAsync([rsu.Relay((7, 2), (4, 1)), rsu.Relay((5, 1))]);
        await using var tab = await chromium.SignInAsync(service, $"rsu={rsu.Id}&view=receptions");
        await Expect(tab.Receptions).ToHaveCountAsync(2);

        await tab.Field("Vehicle on the path").FillAsync("4");
        await tab.Field("Vehicle on the path").PressAsync("Enter");
        await Expect(tab.Receptions).ToHaveCountAsync(1);
        await Expect(tab.Field("Vehicle on the path")).ToBeFocusedAsync();
        Assert.EndsWith("view=receptions&vehicle=4", tab.Page.Url);

        await tab.WaitUntilLiveAsync();
        await rsu.SendAsync(rsu.Relay((6, 1)));
        await rsu.SendAsync(rsu.Relay((4, 2)));
        await Expect(tab.Receptions).ToContainTextAsync(["4 S2 → RSU", "7 S2 → 4 S1 → RSU"]);
        await Expect(tab.Receptions).ToHaveCountAsync(2);

        var export = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Button("JSON lines").ClickAsync());
        Assert.Equal(2, (await File.ReadAllLinesAsync(await export.PathAsync())).Length);
        tab.AssertClean();
    }

    [SkippableFact]
    public async Task A_packet_that_arrives_while_the_feed_is_down_shows_once_it_resumes()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        await using var tab = await chromium.SignInAsync(service, $"rsu={rsu.Id}&view=findings");
        var resuming = new TaskCompletionSource<IRoute>();
        await tab.Page.RouteAsync("**/feed?*", async route =>
        {
            if (route.Request.Headers.ContainsKey("last-event-id"))
                resuming.SetResult(route);
            else
                await route.ContinueAsync(new() { Url = $"{route.Request.Url}&seconds=1" }); // it ends by itself
        });
        await tab.Link("Receptions").ClickAsync();

        var resume = await resuming.Task.WaitAsync(TimeSpan.FromMilliseconds(Tab.PatienceMilliseconds));
        await Expect(tab.Card("Newest receptions")).ToContainTextAsync("Reconnecting");
        await rsu.SendAsync(rsu.Relay((4, 2)));
        await resume.ContinueAsync();

        await Expect(tab.Receptions).ToContainTextAsync("4 S2 → RSU");
        tab.AssertClean();
    }

    [SkippableFact]
    public async Task Older_receptions_follow_on_even_where_they_share_one_time()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        var time = DateTimeOffset.UtcNow;
        await rsu.SendBatchAsync(Enumerable.Range(0, 120).Select(_ => rsu.Relay((1, 1)).At(time)));
        await using var tab = await chromium.SignInAsync(service, $"rsu={rsu.Id}&view=receptions");

        await tab.Button("Show older").ClickAsync();
        await Expect(tab.Receptions).ToHaveCountAsync(100);
        await tab.Button("Show older").ClickAsync();

        await Expect(tab.Receptions).ToHaveCountAsync(120);
        await Expect(tab.Button("No older receptions")).ToBeDisabledAsync();
        tab.AssertClean();
    }

    [SkippableFact]
    public async Task An_ambiguous_reception_shows_each_candidate_and_marks_where_they_differ()
    {
        var service = await TestService.SharedAsync();
        // With one bit for locations, the source could have been in segment 1 or 2.
        var rsu = await service.AddRsuAsync(dictionary: new { filters = new { m1 = 63, k1 = 4, m2 = 1, k2 = 1 } });
        var reception = (await rsu.SendAsync(rsu.Relay((3, 2)))).Expect(201);
        await using var tab = await chromium.SignInAsync(service, $"rsu={rsu.Id}&view=reception&id={reception["id"]}");

        await Expect(tab.Heading).ToContainTextAsync("Ambiguous");
        foreach (var (index, candidate) in reception["candidates"]!.AsArray().Index())
        {
            await tab.Link($"Candidate {index + 1}").ClickAsync();
            await Expect(tab.Page.Locator(".unsure")).ToContainTextAsync($"in segment {candidate![0]!["segment"]}");
        }

        Assert.Equal(2, (int)reception["candidateCount"]!);
        tab.AssertClean();
    }
}
