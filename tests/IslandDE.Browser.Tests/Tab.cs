using System.Collections.Concurrent;

namespace IslandDE.Browser.Tests;

/// <summary>A page in the machine's own headless Chromium, which can reach nothing but loopback.</summary>
internal sealed class Tab(IPlaywright playwright, IBrowser browser, IPage page) : IAsyncDisposable
{
    public const string Chromium = "chromium", Chrome = "google-chrome";

    public IPage Page => page;

    /// <summary>Script errors, breaches of the page's security policy, and dialogs.</summary>
    public ConcurrentQueue<string> Complaints { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public ILocator this[string selector] => page.Locator(selector);

    public static async Task<Tab> Open(string address, int width = 1300)
    {
        SetDefaultExpectTimeout((float)Eventually.Patience.TotalMilliseconds);
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = NeedsFactAttribute.Find(Chromium, Chrome),
            Args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = 900 }, Locale = "de-DE" });
        page.SetDefaultTimeout((float)Eventually.Patience.TotalMilliseconds);
        var tab = new Tab(playwright, browser, page);
        page.Request += (_, request) => tab.Requests.Enqueue(request.Url);
        page.PageError += (_, error) => tab.Complaints.Enqueue(error);
        page.Dialog += (_, dialog) => tab.Complain(dialog);
        page.Console += (_, message) =>
        {
            // A refused or failed request is also logged as an error, and the tests cause those on purpose.
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
            {
                tab.Complaints.Enqueue(message.Text);
            }
        };
        await page.GotoAsync(address);
        return tab;
    }

    public Task<bool> ScrollsSideways() => page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth");

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        playwright.Dispose();
    }

    private void Complain(IDialog dialog)
    {
        Complaints.Enqueue($"A dialog said {dialog.Message}");
        _ = dialog.DismissAsync();
    }
}
