namespace Topology.Packages.Tests;

[Collection(nameof(Feed))]
public sealed class EditorTests(Feed feed)
{
    private const string Source = """
        var ping = Topology.Chan.Create<int>();
        _ = Task.Run(() => ping.Send(1));
        Console.WriteLine(ping.Receive());

        """;

    [Fact]
    public async Task A_language_server_shows_the_diagnostic_and_follows_unsaved_edits()
    {
        feed.AddProject("Edited", "Topology.Runtime", Source);
        await feed.DotnetAsync("restore", "Edited");
        var server = feed.Command("dotnet", Feed.Setting("LanguageServer"));
        server.WorkingDirectory = feed.Folder["Edited"];
        using var editor = new Editor(server, feed.Folder["Edited/Program.cs"]);

        await editor.OpenAsync();
        await editor.ExpectAsync("TOPO001:1");

        var specialised = Source.Replace("Create", "CreateOneShotToOne");
        await editor.TypeAsync(specialised + "_ = Task.Run(() => ping.Send(2));");
        await editor.ExpectAsync("TOPO002:1");

        await editor.TypeAsync(specialised);
        await editor.ExpectAsync();
    }
}
