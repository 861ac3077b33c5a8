using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;
using StreamJsonRpc;

namespace Topology.Packages.Tests.Support;

/// <summary>As much of an editor as it takes to keep one file open in csharp-ls and see its squiggles.</summary>
internal sealed class Editor : IDisposable
{
    private readonly Channel<JsonElement> _published = Channel.CreateUnbounded<JsonElement>();
    private readonly Process _server;
    private readonly JsonRpc _rpc;
    private readonly string _file;
    private int _version;

    public Editor(ProcessStartInfo server, string file)
    {
        server.RedirectStandardInput = server.RedirectStandardOutput = server.RedirectStandardError = true;
        _file = file;
        _server = Process.Start(server)!;
        _server.BeginErrorReadLine();
        var (input, output) = (_server.StandardInput.BaseStream, _server.StandardOutput.BaseStream);
        _rpc = new JsonRpc(new HeaderDelimitedMessageHandler(input, output, new SystemTextJsonFormatter()), this);
        _rpc.Disconnected += (_, e) => _published.Writer.TryComplete(new IOException($"The language server went away: {e.Description}"));
        _rpc.StartListening();
    }

    private string Uri => new Uri(_file).AbsoluteUri;

    public async Task OpenAsync()
    {
        await _rpc.InvokeWithParameterObjectAsync<JsonElement>("initialize", new
        {
            processId = Environment.ProcessId,
            rootUri = new Uri(Path.GetDirectoryName(_file)!).AbsoluteUri,
            capabilities = new { workspace = new { configuration = true }, textDocument = new { publishDiagnostics = new { } } },
        }).WaitAsync(Feed.Patience);
        await _rpc.NotifyWithParameterObjectAsync("initialized", new { });
        await _rpc.NotifyWithParameterObjectAsync("textDocument/didOpen", new
        {
            textDocument = new { uri = Uri, languageId = "csharp", version = _version, text = await File.ReadAllTextAsync(_file) },
        });
    }

    /// <summary>Changes the text in the editor. The file on disk stays as it was.</summary>
    public Task TypeAsync(string text) => _rpc.NotifyWithParameterObjectAsync("textDocument/didChange", new
    {
        textDocument = new { uri = Uri, version = ++_version },
        contentChanges = new[] { new { text } },
    });

    /// <summary>Waits until the file's Topology diagnostics, each as its id and line, are exactly these.</summary>
    public async Task ExpectAsync(params string[] expected)
    {
        using var timeout = new CancellationTokenSource(Feed.Patience);
        string[] shown = ["nothing yet"];
        try
        {
            while (!shown.SequenceEqual(expected))
            {
                var published = await _published.Reader.ReadAsync(timeout.Token);
                shown = [.. published.EnumerateArray().Select(Brief).Where(brief => brief.StartsWith("TOPO", StringComparison.Ordinal))];
            }
        }
        catch (OperationCanceledException)
        {
            Assert.Equal(expected, shown);
        }
    }

    [JsonRpcMethod("workspace/configuration", UseSingleObjectParameterDeserialization = true)]
    public static object[] Configuration(JsonElement request) =>
        [.. request.GetProperty("items").EnumerateArray().Select(_ => new { analyzersEnabled = true })];

    [JsonRpcMethod("textDocument/publishDiagnostics", UseSingleObjectParameterDeserialization = true)]
    public void Publish(JsonElement notification)
    {
        if (notification.GetProperty("uri").GetString() == Uri)
        {
            _published.Writer.TryWrite(notification.GetProperty("diagnostics").Clone());
        }
    }

    public void Dispose()
    {
        _rpc.Dispose();
        _server.Kill(entireProcessTree: true);
        _server.WaitForExit();
        _server.Dispose();
    }

    private static string Brief(JsonElement diagnostic)
    {
        var line = diagnostic.GetProperty("range").GetProperty("start").GetProperty("line").GetInt32() + 1;
        return $"{diagnostic.GetProperty("code")}:{line}";
    }
}
