using PuppeteerSharp;
using PuppeteerSharp.Media;
using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Tests;

public sealed class HtmlPageTests(Chromium browser) : IClassFixture<Chromium>
{
    private static readonly (Verdict Senders, Verdict Receivers)[] s_verdictsOfEveryClass =
    [
        (Verdict.Once, Verdict.Single), (Verdict.Once, Verdict.Many), (Verdict.Single, Verdict.Single),
        (Verdict.Single, Verdict.Many), (Verdict.Many, Verdict.Single), (Verdict.Many, Verdict.Many),
    ];

    /// <summary>A pipeline of 60 stages, 100 channels that one thread feeds, and 40 that stand alone with 1 to 40 senders.</summary>
    private static Report Large => new("Large", [.. Enumerable.Range(0, 200).Select(LargeChannel)], [], []);

    [BrowserFact]
    public async Task The_page_loads_nothing_else_and_raises_no_error()
    {
        var events = new List<string>();
        await using var page = await browser.OpenAsync(Made.Server, events: events);

        Assert.Equal(["_requests", "reply"], await TextsAsync(page, "#list b"));
        Assert.Equal(["request for .html"], events);
    }

    [BrowserFact]
    public async Task Clicking_a_channel_shows_its_verdicts_evidence_and_source_lines()
    {
        await using var page = await browser.OpenAsync(Made.Server);
        await page.ClickAsync(".channel.fan-in");

        var details = Assert.Single(await TextsAsync(page, "aside article"));
        string[] expected =
        [
            "Server._requests", "TOPO001", "the reason why _requests is many", "operation 2", "Server.cs:6",
            "await _requests.ReceiveAsync();", "ServeAsync",
        ];
        Assert.All(expected, text => Assert.Contains(text, details));
        Assert.DoesNotContain("reply", details);
        Assert.Equal(3, (await page.QuerySelectorAllAsync(".arrow.chosen")).Length);
    }

    [BrowserFact]
    public async Task A_diagnostic_shows_the_places_that_its_channel_does_not()
    {
        var server = Made.Server;
        var fault = server.Diagnostics[0] with { Related = [.. server.Diagnostics[0].Related, Made.At(40, "int.Parse(text)")] };
        await using var page = await browser.OpenAsync(server with { Diagnostics = [fault] }, "#c1");

        Assert.Equal(["int.Parse(text)"], await TextsAsync(page, ".diagnostic mark"));
    }

    [BrowserFact]
    public async Task Requests_flow_forwards_and_the_reply_channel_lies_between_client_and_server()
    {
        await using var page = await browser.OpenAsync(Made.Server);

        Assert.Equal("Alice Bob < _requests reply < ServeAsync", await page.EvaluateFunctionAsync<string>("""
            () => {
              const x = label => Math.round(label.transform.baseVal[0].matrix.e);
              const layers = Object.values(Object.groupBy(document.querySelectorAll(".node > g"), x));
              return layers.map(layer => layer.map(label => label.firstChild.textContent).join(" ")).join(" < ");
            }
            """));
    }

    [BrowserFact]
    public async Task Files_of_one_name_are_told_apart()
    {
        string[] files = ["Kafka/Checkpoints/Batch.cs", "Hub/Batch.cs", "Hub/Other.cs"];
        var channels = files.Select(file => Made.Channel("c", 1, Verdict.None, Verdict.None) with { Place = Made.At(1, file: file) });
        await using var page = await browser.OpenAsync(new("Twins", [.. channels], [], []));

        Assert.Equal(["Kafka/…/Batch.cs:1", "Hub/Batch.cs:1", "Other.cs:1"], await TextsAsync(page, "#list small"));
    }

    [BrowserFact]
    public async Task A_link_to_a_channel_opens_on_it()
    {
        await using var page = await browser.OpenAsync(Made.Server, "#c2");

        Assert.Equal(["Server.reply"], await TextsAsync(page, "aside h2"));
    }

    [BrowserFact]
    public async Task The_keyboard_alone_filters_chooses_and_goes_back()
    {
        await using var page = await browser.OpenAsync(Large);

        await page.Keyboard.TypeAsync("/FAN-IN channel19");
        Assert.Equal(["channel190"], await TextsAsync(page, "#list b"));
        Assert.Single(await TextsAsync(page, "figure"));

        await page.Keyboard.PressAsync("Enter");
        Assert.Equal(["Server.channel190"], await TextsAsync(page, "aside h2"));

        foreach (var key in (string[])["Escape", "Escape", "Tab", "End", "ArrowUp"])
        {
            await page.Keyboard.PressAsync(key);
        }

        Assert.Equal(["Server.channel198"], await TextsAsync(page, "aside h2"));
        Assert.True(await (await page.QuerySelectorAsync(".channel.chosen")).IsIntersectingViewportAsync());
    }

    [BrowserFact]
    public async Task A_class_button_shows_that_class_only()
    {
        await using var page = await browser.OpenAsync(Made.Server);
        await page.ClickAsync("button[value=one-shot-to-one]");

        Assert.Equal(["reply"], await TextsAsync(page, "#list b"));
        Assert.Equal(["1 of 2 shown"], await TextsAsync(page, "#count"));
    }

    [BrowserFact]
    public async Task Two_hundred_channels_are_drawn_with_legible_labels_inside_nodes_that_do_not_overlap()
    {
        await using var page = await browser.OpenAsync(Large);

        Assert.Equal(200, (await TextsAsync(page, ".channel")).Length);
        Assert.Empty(await page.EvaluateFunctionAsync<string[]>("""
            () => [...document.querySelectorAll("figure")].flatMap(figure => {
              const nodes = [...figure.querySelectorAll(".node")];
              const box = node => node.querySelector("polygon").getBoundingClientRect();
              const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
              const fits = (a, b) => a.left >= b.left && a.right <= b.right && a.height >= 9;
              return nodes
                .filter(node => nodes.some(other => other !== node && meet(box(node), box(other)))
                  || ![...node.querySelectorAll("text")].every(text => fits(text.getBoundingClientRect(), box(node))))
                .map(node => node.textContent);
            })
            """));
    }

    [BrowserFact]
    public async Task Each_class_has_its_own_outline_and_its_own_colour()
    {
        await using var page = await browser.OpenAsync(Large);

        Assert.Equal(new List<int> { 6, 6 }, await page.EvaluateFunctionAsync<List<int>>("""
            () => [shape => shape.getAttribute("points"), shape => getComputedStyle(shape).stroke]
              .map(look => new Set([...document.querySelectorAll("#list polygon")].map(look)).size)
            """));
    }

    [BrowserFact]
    public async Task An_undecided_channel_has_a_broken_border_and_a_button_of_its_own()
    {
        var undecided = Made.Channel("open", 40, Verdict.Unknown, Verdict.Unknown);
        await using var page = await browser.OpenAsync(Made.Server with { Channels = [.. Made.Server.Channels, undecided] });
        await page.ClickAsync("button[value=undecided]");

        Assert.Equal(["open", "undecided"], await TextsAsync(page, ".channel text"));
        Assert.Equal(["open"], await page.EvaluateFunctionAsync<List<string>>("""
            () => [...document.querySelectorAll(".channel")]
              .filter(node => getComputedStyle(node.querySelector("polygon")).strokeDasharray !== "none")
              .map(node => node.querySelector("text").textContent)
            """));
    }

    [BrowserFact]
    public async Task The_theme_follows_the_system_until_the_button_is_pressed()
    {
        await using var page = await browser.OpenAsync(Made.Server);
        Task<bool> IsDarkAsync() =>
            page.EvaluateExpressionAsync<bool>("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0] < 64");

        await page.EmulateMediaFeaturesAsync([new() { MediaFeature = MediaFeature.PrefersColorScheme, Value = "dark" }]);
        await page.ReloadAsync();
        Assert.True(await IsDarkAsync());

        await page.ClickAsync("#theme");
        Assert.False(await IsDarkAsync());
    }

    [BrowserFact]
    public async Task Names_and_source_stay_text()
    {
        var events = new List<string>();
        await using var page = await browser.OpenAsync(Made.Saying(Made.Awkward), events: events);
        await page.ClickAsync("#list li");

        Assert.Equal([Made.Awkward], await TextsAsync(page, "#list b"));
        Assert.Equal([Made.Awkward], (await TextsAsync(page, "mark")).Distinct());
        Assert.Equal($"{Made.Awkward} · Topology", await page.GetTitleAsync());
        Assert.Empty(await page.QuerySelectorAllAsync("img, [onerror]"));
        Assert.Equal(["request for .html"], events);
    }

    [BrowserFact]
    public async Task A_report_without_channels_says_so_and_names_what_failed()
    {
        var failure = new Failure(Path.Combine(Made.Root, "Broken.csproj"), "restore failed");
        await using var page = await browser.OpenAsync(new("Empty", [], [], [failure]));

        Assert.Equal(["Not analysed: Broken.csproj restore failed", "No channel was found."], await TextsAsync(page, "main p"));
    }

    private static ChannelFinding LargeChannel(int i)
    {
        var name = i % 7 == 0 ? $"_aChannelWithAVeryLongAndDescriptiveName{i}" : $"channel{i}";
        var (senders, receivers) = s_verdictsOfEveryClass[i % s_verdictsOfEveryClass.Length];
        (string[] Sending, string[] Receiving) threads = i switch
        {
            < 60 => ([$"Stage{i}"], [$"Stage{i + 1}"]),
            < 160 => (["Main", $"Client{i}"], ["Main", $"Worker{i}"]),
            _ => ([.. Enumerable.Range(0, i - 159).Select(member => $"生産者{i}.Member{member}")], []),
        };
        return Made.Channel(name, 10 * (i + 1), senders, receivers, threads.Sending, threads.Receiving);
    }

    /// <summary>The text of each visible element that matches.</summary>
    private static Task<string[]> TextsAsync(IPage page, string selector) => page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].filter(e => e.checkVisibility()).map(e => e.textContent)", selector);
}
