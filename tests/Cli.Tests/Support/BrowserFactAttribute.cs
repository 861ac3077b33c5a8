namespace Topology.Cli.Tests.Support;

/// <summary>A test that needs a browser. Without one it is skipped, except in CI, where it fails.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium.IsWanted ? null : Chromium.Missing;
}
