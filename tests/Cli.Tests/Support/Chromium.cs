using PuppeteerSharp;
using Topology.Cli.Findings;

namespace Topology.Cli.Tests.Support;

/// <summary>Headless Chromium: the one that <c>CHROMIUM</c> names, else the first on the PATH.</summary>
public sealed class Chromium : IAsyncLifetime, IDisposable
{
    private const int PatienceInMilliseconds = 120_000;

    private static readonly string[] s_names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];
    private readonly Scratch _scratch = new();
    private IBrowser? _browser;

    public async Task InitializeAsync()
    {
        // Chromium will not start its sandbox as root.
        string[] sandbox = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        _browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = Environment.GetEnvironmentVariable("CHROMIUM") ?? FindOnPath(),
            DefaultViewport = new() { Width = 1440, Height = 900 },
            Timeout = PatienceInMilliseconds,
            Args = ["--disable-gpu", "--disable-quic", "--disable-component-update", .. sandbox],
        });
    }

    /// <param name="events">Gets every request that the page makes, and every error or message that it raises.</param>
    internal async Task<IPage> OpenAsync(Report report, string fragment = "", List<string>? events = null)
    {
        var page = await _browser!.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = PatienceInMilliseconds;
        page.Request += (_, e) => events?.Add($"request for {Path.GetExtension(e.Request.Url)}");
        page.PageError += (_, e) => events?.Add(e.Message);
        page.Console += (_, e) => events?.Add(e.Message.Text);
        await page.GoToAsync(new Uri(_scratch.Write($"{Guid.NewGuid()}.html", report.As("html"))).AbsoluteUri + fragment);
        return page;
    }

    public Task DisposeAsync() => _browser?.CloseAsync() ?? Task.CompletedTask;

    public void Dispose() => _scratch.Dispose();

    private static string FindOnPath() => Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
        .SelectMany(folder => s_names.Select(name => Path.Combine(folder, name)))
        .FirstOrDefault(File.Exists)
        ?? throw new FileNotFoundException("These tests need Chromium: install it, or name a Chrome or Edge in the variable CHROMIUM.");
}
