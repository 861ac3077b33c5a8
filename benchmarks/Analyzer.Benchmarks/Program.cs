using System.CommandLine;
using Topology.Analyzer.Benchmarks;

var quick = new Option<bool>("--quick") { Description = "One round instead of five." };
var only = new Option<Part[]>("--only") { Description = "The parts to measure. All by default.", AllowMultipleArgumentsPerToken = true };
var size = new Option<int>("--lines")
{
    Description = "The size of the project, which has a channel for every 2,000 lines.",
    DefaultValueFactory = _ => 100_000,
};
size.Validators.Add(result =>
{
    if (result.Tokens is [var token] && int.TryParse(token.Value, out var lines) && lines is < Table.LinesPerChannel or > 1_000_000)
    {
        result.AddError("--lines must be between 2000 and 1000000.");
    }
});

var folders = new Option<DirectoryInfo[]>("--folders")
{
    Description = "Folders of real projects to measure a build of too. Put the DLLs of their packages in them.",
    AllowMultipleArgumentsPerToken = true,
}.AcceptExistingOnly();

var command = new RootCommand("Measures what the analyzer adds to the compilation of a project.") { quick, only, size, folders };
command.SetAction(async (given, _) =>
{
    var table = new Table(given.GetValue(size), rounds: given.GetValue(quick) ? 1 : 5);
    try
    {
        await table.PrintAsync(given.GetValue(only) is [_, ..] parts ? parts : Enum.GetValues<Part>(), given.GetValue(folders) ?? []);
        return 0;
    }
    catch (InvalidOperationException error)
    {
        await Console.Error.WriteLineAsync(error.Message);
        return 2;
    }
});
return await command.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });
