namespace RsuProvenance.Browser.Tests.Driving;

/// <summary>The system's Chromium: the one that RSU_TEST_CHROMIUM names, or else one on the PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    public const string Collection = "One browser";

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private static readonly string[] Offline =
    [
        "--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic",
        "--no-first-run",
    ];

    private IPlaywright? playwright;
    private IBrowser? browser;

    public async Task InitializeAsync()
    {
        if (Find() is not { } program)
            return;
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Offline });
        SetDefaultExpectTimeout(Tab.PatienceMilliseconds);
    }

    /// <summary>Opens an address of the service in a new profile. Skips the test if there is no browser.</summary>
    public async Task<Tab> OpenAsync(Uri service, string address, int width = 1280)
    {
        Skip.If(browser is null, "Chromium is not on the PATH, and RSU_TEST_CHROMIUM is not set.");
        var profile = await browser.NewContextAsync(new() { ViewportSize = new() { Width = width, Height = 900 } });
        var tab = new Tab(await profile.NewPageAsync(), service);
        await tab.GoAsync(address);
        return tab;
    }

    /// <summary>Opens a view by the link that signs the operator in.</summary>
    public Task<Tab> SignInAsync(TestService service, string view, int width = 1280) =>
        OpenAsync(service.Url, $"/#token={service.OperatorToken}&{view}", width);

    public async Task DisposeAsync()
    {
        if (browser is not null)
            await browser.DisposeAsync();
        playwright?.Dispose();
    }

    private static string? Find() =>
        Environment.GetEnvironmentVariable("RSU_TEST_CHROMIUM") is { Length: > 0 } named
            ? named
            : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
                .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
                .FirstOrDefault(File.Exists);
}

[CollectionDefinition(Chromium.Collection)]
public sealed class SharedChromium : ICollectionFixture<Chromium>;
