using System.Diagnostics;

namespace Topology.Packages.Tests.Support;

/// <summary>
/// The three packages, freshly packed, and a user's folder outside the checkout that restores from them.
/// It has its own package cache, so that no earlier pack is found and none is left behind.
/// </summary>
public sealed class Feed : IAsyncLifetime, IDisposable
{
    public const string Version = "0.0.1-test";

    internal static TimeSpan Patience { get; } = TimeSpan.FromMinutes(5);

    internal static string Checkout { get; } = Setting("Checkout");

    internal Scratch Folder { get; } = new();

    public async Task InitializeAsync()
    {
        string[] pack =
        [
            "pack", "Topology.sln", "-c", "Release", "-o", Folder["feed"], $"-p:Version={Version}", "--artifacts-path", Folder["artifacts"],
        ];
        await RunAsync(new ProcessStartInfo("dotnet", pack) { WorkingDirectory = Checkout }, expectedExitCode: 0);
        Folder.Write("nuget.config", """
            <configuration><packageSources><add key="local" value="feed" /></packageSources></configuration>
            """);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Folder.Dispose();

    internal static string Setting(string name) => (string)AppContext.GetData(name)!;

    internal static string Sample(string name) => File.ReadAllText(Path.Combine(Checkout, "samples", name, "Program.cs"));

    /// <summary>Writes a console application that uses one of the packages.</summary>
    /// <param name="folder">Its place in the user's folder; the last part is its name.</param>
    internal void AddProject(string folder, string package, string source, string sdk = "Microsoft.NET.Sdk")
    {
        Folder.Write($"{folder}/Program.cs", source);
        Folder.Write($"{folder}/{Path.GetFileName(folder)}.csproj", $"""
            <Project Sdk="{sdk}">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <Nullable>enable</Nullable>
                <NuGetAudit>false</NuGetAudit>
                <WarningsAsErrors>AD0001;CS8032;CS9057</WarningsAsErrors>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="{package}" Version="{Version}" />
              </ItemGroup>
            </Project>
            """);
    }

    internal ProcessStartInfo Command(string program, params string[] arguments) => new(program, arguments)
    {
        WorkingDirectory = Folder.Root,
        Environment = { ["NUGET_PACKAGES"] = Folder["packages"], ["NUGET_FALLBACK_PACKAGES"] = Setting("PackageCache") },
    };

    internal Task<string> DotnetAsync(params string[] arguments) => RunAsync(Command("dotnet", arguments), expectedExitCode: 0);

    /// <returns>The standard output.</returns>
    internal static async Task<string> RunAsync(ProcessStartInfo command, int expectedExitCode)
    {
        // A reused build node would outlive the command and hold its pipes open.
        command.Environment["MSBUILDDISABLENODEREUSE"] = "1";
        command.Environment["DOTNET_CLI_UI_LANGUAGE"] = "en";
        var (exitCode, output, error) = await Child.RunAsync(command, Patience);
        Assert.True(exitCode == expectedExitCode, $"{string.Join(' ', command.ArgumentList)} exited with {exitCode}:\n{output}\n{error}");
        return output.Trim();
    }
}

[CollectionDefinition(nameof(Feed))]
public sealed class SharedFeed : ICollectionFixture<Feed>;
