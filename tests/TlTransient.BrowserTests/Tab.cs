using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;

namespace TlTransient.BrowserTests;

/// <summary>
/// The lab or a page in one tab. When it closes, no script may have failed, and no request may have gone elsewhere.
/// </summary>
public sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> complaints = [], requests = [];
    private readonly string site;

    public Tab(IPage page, string site)
    {
        (Page, this.site) = (page, site);
        page.PageError += (_, error) => complaints.Enqueue(error);
        page.Context.Request += (_, request) => requests.Enqueue(request.Url);
        // The page's own policy would block an outside request before it was made, and say so here.
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
                complaints.Enqueue(message.Text);
        };
    }

    public IPage Page { get; }

    /// <summary>The errors of the page's scripts so far.</summary>
    public IEnumerable<string> Complaints => complaints;

    public ILocator this[string selector] => Page.Locator(selector);

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Slider(string name) => Page.GetByRole(AriaRole.Slider, new() { Name = name, Exact = true });

    public ILocator Field(string name) => Page.GetByRole(AriaRole.Textbox, new() { Name = name, Exact = true });

    /// <param name="column">now, pinned, lowest or highest.</param>
    public ILocator Probe(string label, string column) =>
        this["#probes tr"].Filter(new() { HasText = label }).Locator($"td.{column}");

    public Task SettledAsync() => this["body[data-status=done], body[data-status=fault]"].WaitForAsync();

    /// <summary>Once the results are fresh, since those that are out of date are dimmed on purpose.</summary>
    public async Task CheckAccessAsync()
    {
        await SettledAsync();
        await Page.EvaluateAsync("Promise.allSettled(document.getAnimations().map(fade => fade.finished))");
        Assert.Empty((await Page.RunAxe()).Violations.Select(fault => $"{fault.Id}: {fault.Nodes[0].Html}"));
    }

    public async Task TypeAsync(string field, string text)
    {
        await Field(field).FillAsync(text);
        await Field(field).PressAsync("Enter");
    }

    /// <summary>The place in the window at a share of the way across a plot, which is first brought into view.</summary>
    public async Task<(float X, float Y)> AcrossAsync(string plot, double share)
    {
        await this[plot].ScrollIntoViewIfNeededAsync();
        float[] area = await this[$"{plot} .picture svg svg"].EvaluateAsync<float[]>("""
            area => {
              const [{ left, top }, { x, y, width, height }] = [area.parentNode.getBoundingClientRect(), area.viewBox.baseVal];
              return [left + x + 1, width - 2, top + y + height / 2];
            }
            """);
        return (area[0] + ((float)share * area[1]), area[2]);
    }

    public async Task PointAsync(string plot, double share)
    {
        (float x, float y) = await AcrossAsync(plot, share);
        await Page.EvaluateAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
        await Page.Mouse.MoveAsync(x, y);
    }

    public async Task DragAsync(string plot, double from, double to)
    {
        await PointAsync(plot, from);
        await Page.Mouse.DownAsync();
        await PointAsync(plot, to);
        await Page.Mouse.UpAsync();
    }

    public async Task<string> DownloadAsync(string what)
    {
        await this["#downloads summary"].ClickAsync();
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Button(what).ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.CloseAsync();
        Assert.Empty(complaints);
        Assert.Contains(requests, url => url.EndsWith("dotnet.native.wasm", StringComparison.Ordinal) || url == site);
        Assert.All(requests.Where(url => url.Split(':')[0] is not ("blob" or "data")), url =>
            Assert.StartsWith(site, url));
    }
}
