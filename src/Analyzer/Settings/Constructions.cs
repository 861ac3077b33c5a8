using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;

namespace Topology.Analyzer.Settings;

/// <summary>Reads the options that are set as an options object is made.</summary>
internal static class Constructions
{
    /// <summary>The constructor's argument, the initializer, and the assignments right after <c>var options = new …;</c>.</summary>
    public static Construction Read(IObjectCreationOperation creation, SourceView source)
    {
        var writes = creation.Arguments.Select(capacity => new OptionWrite(OptionsObject.Capacity, capacity.Value))
            .Concat((creation.Initializer?.Initializers ?? ImmutableArray<IOperation>.Empty).Select(WriteBy).OfType<OptionWrite>())
            .Concat(WritesAfter(creation.Syntax, source));
        return new Construction((BaseObjectCreationExpressionSyntax)creation.Syntax, [.. writes]);
    }

    /// <summary>Null when the option is only read. A compound write stands for its own value, which is no constant.</summary>
    public static OptionWrite? WriteTo(IPropertyReferenceOperation option) => option.Parent switch
    {
        ISimpleAssignmentOperation assignment when assignment.Target == option => new(option.Property.Name, assignment.Value),
        IAssignmentOperation assignment when assignment.Target == option => new(option.Property.Name, assignment),
        IIncrementOrDecrementOperation or ITupleOperation => new(option.Property.Name, option.Parent),
        _ => null,
    };

    /// <summary>The statement in which the creation is the whole initializer of a local.</summary>
    public static LocalDeclarationStatementSyntax? StatementThatDeclares(SyntaxNode creation) =>
        creation.Parent is EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax { Parent: var variables } }
            ? variables?.Parent as LocalDeclarationStatementSyntax
            : null;

    private static OptionWrite? WriteBy(IOperation assignment) =>
        assignment is ISimpleAssignmentOperation { Target: IPropertyReferenceOperation option } ? WriteTo(option) : null;

    private static IEnumerable<OptionWrite> WritesAfter(SyntaxNode creation, SourceView source)
    {
        if (StatementThatDeclares(creation) is not { Declaration.Variables: [var local] } declaration)
        {
            yield break;
        }

        SyntaxNode position = declaration.Parent as GlobalStatementSyntax ?? (SyntaxNode)declaration;
        foreach (var next in position.Parent!.ChildNodes().SkipWhile(sibling => sibling != position).Skip(1))
        {
            if (((next as GlobalStatementSyntax)?.Statement ?? next) is not ExpressionStatementSyntax statement
                || source.Bind(statement.Expression) is not ISimpleAssignmentOperation assignment
                || assignment.Target is not IPropertyReferenceOperation { Instance: ILocalReferenceOperation target }
                || source.DeclarationOf(target.Local) != local
                || SideEffects.ArePossibleIn(assignment.Value, source))
            {
                yield break;
            }

            yield return WriteBy(assignment)!;
        }
    }
}
