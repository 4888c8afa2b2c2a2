namespace RsuProvenance.Browser.Tests;

[Collection(Chromium.Collection)]
public sealed class AssetTests
{
    [Fact]
    public async Task The_page_needs_no_token_and_allows_nothing_inline_or_foreign()
    {
        var page = await (await TestService.SharedAsync()).As(null).GetAsync("/");

        Assert.Equal((200, "text/html"), (page.Status, page.ContentHeaders.ContentType?.MediaType));
        var sources = PolicyOf(page).Split("; ").SelectMany(directive => directive.Split(' ').Skip(1));
        Assert.Equal(["'none'", "'self'"], sources.Distinct().Order());
        Assert.StartsWith("default-src 'none'", PolicyOf(page));
    }

    [Fact]
    public async Task A_file_that_the_browser_has_is_not_sent_again()
    {
        var anyone = (await TestService.SharedAsync()).As(null);
        var first = await anyone.GetAsync("/console/js/main.js");

        var again = await anyone.SendAsync(
            HttpMethod.Get, "/console/js/main.js", null, ("If-None-Match", first.Headers.ETag!.Tag));

        Assert.Equal((200, 304), (first.Status, again.Status));
    }

    [Theory]
    [InlineData("/nothing")]
    [InlineData("/console/js/nothing.js")]
    [InlineData("/console/package.json")]
    public async Task Any_other_path_is_a_problem(string path)
    {
        var answer = await (await TestService.SharedAsync()).As(null).GetAsync(path);

        Assert.Contains("No route", answer.ExpectRefusal(404, "not-found"));
    }

    internal static string PolicyOf(Answer page) => page.Headers.GetValues("Content-Security-Policy").Single();
}
