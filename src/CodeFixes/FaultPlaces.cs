namespace Topology.CodeFixes;

/// <summary>Leads from the diagnostic of a fault, and from its evidence, to the syntax that a fix edits.</summary>
internal static class FaultPlaces
{
    /// <summary>Whether the diagnostic is about the operation at the place. One in another file is reported on the creation.</summary>
    public static bool IsAbout(this Creation creation, Location operation) =>
        (creation.Diagnostic.Location.SourceSpan == creation.Syntax.Span ? creation.Diagnostic.AdditionalLocations[0] : creation.Diagnostic.Location)
            is var reported && reported.SourceSpan == operation.SourceSpan && reported.SourceTree?.FilePath == operation.SourceTree?.FilePath;

    public static SyntaxNode SyntaxAt(Location place, CancellationToken cancellation) =>
        place.SourceTree!.GetRoot(cancellation).FindNode(place.SourceSpan, getInnermostNodeForTie: true);
}
