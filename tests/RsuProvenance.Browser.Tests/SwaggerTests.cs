namespace RsuProvenance.Browser.Tests;

[Collection(Chromium.Collection)]
public sealed class SwaggerTests(Chromium chromium)
{
    [SkippableFact]
    public async Task Swagger_UI_takes_a_token_and_runs_a_request()
    {
        var service = await TestService.SharedAsync();
        var rsu = await service.AddRsuAsync();
        await using var tab = await chromium.OpenAsync(service.Url, "/swagger");

        await tab.Button("Authorize").ClickAsync();
        var dialog = tab.Page.Locator(".modal-ux");
        await dialog.GetByRole(AriaRole.Textbox).FillAsync(service.OperatorToken);
        await dialog.Locator("button.authorize").ClickAsync();
        await dialog.GetByText("Close", new() { Exact = true }).ClickAsync();
        await tab.Page.GetByText("List the RSUs", new() { Exact = true }).ClickAsync();
        await tab.Button("Execute").ClickAsync();

        var response = tab.Page.Locator(".live-responses-table .response");
        await Expect(response.Locator(".response-col_status")).ToHaveTextAsync("200");
        await Expect(response).ToContainTextAsync($"RSU {rsu.Id}");
        tab.AssertClean();
    }
}
