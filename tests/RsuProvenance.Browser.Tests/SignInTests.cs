namespace RsuProvenance.Browser.Tests;

[Collection(Chromium.Collection)]
public sealed class SignInTests(Chromium chromium)
{
    [SkippableFact]
    public async Task A_link_signs_in_and_leaves_the_token_in_no_address()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        await using var tab = await chromium.SignInAsync(service, $"rsu={rsu.Id}");

        await Expect(tab.Heading).ToContainTextAsync($"RSU {rsu.Id}");
        await tab.Link("Vehicles").ClickAsync();
        await tab.Page.GoBackAsync();
        await tab.WaitUntilLiveAsync();

        Assert.Equal($"{service.Url}#rsu={rsu.Id}", tab.Page.Url);
        Assert.DoesNotContain(tab.Requests, url => url.Split('#')[0].Contains(service.OperatorToken));
        tab.AssertClean();

        await tab.Button("Sign out").ClickAsync();
        await tab.Page.ReloadAsync();
        await Expect(tab.Heading).ToHaveTextAsync("Sign in");
    }

    [SkippableFact]
    public async Task A_token_that_cannot_read_is_told_why_and_a_revoked_one_is_signed_out()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        var request = new { name = "Brief", role = "viewer" };
        var viewer = (await service.Operator.PostAsync("/v1/tokens", request)).Expect(201);
        await using var tab = await chromium.OpenAsync(service.Url, $"/#rsu={rsu.Id}&view=vehicles");

        await tab.Field("Token").FillAsync(await service.IssueTokenAsync("ingest", rsu.Id));
        await tab.Field("Token").PressAsync("Enter");
        await Expect(tab.Alert).ToContainTextAsync("needs a viewer or operator token");

        await tab.Field("Token").FillAsync((string)viewer["token"]!);
        await tab.Field("Token").PressAsync("Enter");
        await Expect(tab.Heading).ToHaveTextAsync("Vehicles");

        (await service.Operator.DeleteAsync($"/v1/tokens/{viewer["id"]}")).Expect(204);
        await Expect(tab.Alert).ToContainTextAsync("no longer accepted");
        tab.AssertClean(401, 403);
    }
}
