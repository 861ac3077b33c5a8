using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Settings;

/// <summary>
/// Follows an options argument back to the <c>new</c> expressions that can yield it, through conditionals,
/// variables, parameters and helpers. Then it accounts for every other mention of whatever held the object
/// on the way: a mention may read or write an option, or hand the object to another channel. Any other use
/// makes an alias that is not followed, and the trace gives up. So a finished trace has seen every write.
/// </summary>
internal sealed class OptionsTrace(SourceView source)
{
    private const int MaxSteps = 100;

    private readonly HashSet<IObjectCreationOperation> _creations = [];
    private readonly HashSet<SyntaxNode> _followed = [];
    private readonly List<ISymbol> _holders = [];
    private readonly List<IOperation> _mentions = [];
    private readonly List<OptionWrite> _writes = [];
    private int _steps;
    private bool _isShared;

    /// <summary>A place where <c>#if</c> hides code that could change what the trace found.</summary>
    public Location? ConditionalCode { get; private set; }

    public OptionsObject? Run(IOperation value, ExpressionSyntax argument)
    {
        if (!Follow(value) || _creations.Count == 0 || !_mentions.Where(mention => !_followed.Contains(mention.Syntax)).All(Account))
        {
            return null;
        }

        var constructions = _creations.Select(creation => Constructions.Read(creation, source)).ToList();
        var certain = constructions.SelectMany(construction => construction.Writes).Select(write => write.Value.Syntax).ToList();
        return new OptionsObject(argument, constructions, [.. _writes.Where(write => !certain.Contains(write.Value.Syntax))], _isShared);
    }

    private bool Follow(IOperation? value)
    {
        if (value is null || ++_steps > MaxSteps)
        {
            return false;
        }

        _followed.Add(value.Syntax);
        ConditionalCode ??= SourceView.ConditionalDirectiveIn(value.Syntax);
        if (value is IObjectCreationOperation creation && OptionsObject.IsOptionsType(creation.Type))
        {
            _creations.Add(creation);
            return true;
        }

        return value switch
        {
            IConversionOperation { OperatorMethod: null } conversion => Follow(conversion.Operand),
            IConditionalOperation choice => Follow(choice.WhenTrue) && Follow(choice.WhenFalse),
            ISwitchExpressionOperation choice => choice.Arms.All(arm => Follow(arm.Value)),
            ILocalReferenceOperation { Local: { IsRef: false } local } => FollowVariable(local),
            IFieldReferenceOperation reference => FollowVariable(reference.Field.OriginalDefinition),
            IParameterReferenceOperation { Parameter: { RefKind: RefKind.None } parameter } => FollowVariable(parameter),
            IPropertyReferenceOperation { Property.OriginalDefinition: { IsIndexer: false } property } =>
                source.IsAutoProperty(property) ? FollowVariable(property) : FollowHelper(property, property.GetMethod),
            IInvocationOperation { TargetMethod.OriginalDefinition: var method } => FollowHelper(method, method),
            _ => value is IThrowOperation,
        };
    }

    private bool FollowVariable(ISymbol variable) => Hold(variable, () => source.DeclarationOf(variable) switch
    {
        VariableDeclaratorSyntax declarator => FollowInitializer(declarator.Initializer),
        PropertyDeclarationSyntax property => FollowInitializer(property.Initializer),
        ParameterSyntax when variable is IParameterSymbol parameter => FollowCallers(parameter),
        _ => false,
    });

    private bool FollowInitializer(EqualsValueClauseSyntax? initializer) => initializer is null || Follow(source.Bind(initializer.Value));

    private bool FollowCallers(IParameterSymbol parameter)
    {
        if (parameter.ContainingSymbol is not IMethodSymbol method || source.BodyOf(method) is null || !source.IsClosed(method))
        {
            return false;
        }

        ConditionalCode ??= source.DisabledMentionOf(method);
        return source.MentionsOf(method).All(mention =>
            BindUse(mention) is IInvocationOperation call
            && Follow(call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == parameter.Ordinal)?.Value));
    }

    private bool FollowHelper(ISymbol helper, IMethodSymbol? method)
    {
        if (source.BodyOf(method) is not { } body)
        {
            return false;
        }

        ConditionalCode ??= SourceView.ConditionalDirectiveIn(body.Parent!) ?? source.DisabledMentionOf(helper);
        var before = _holders.Count;
        if (!ResultsOf(body).All(result => Follow(source.Bind(result))))
        {
            return false;
        }

        // Each call of a helper that keeps nothing yields a new object, which its other callers cannot touch.
        if (_holders.Skip(before).All(holder => holder is ILocalSymbol && body.Contains(source.DeclarationOf(holder))))
        {
            _isShared |= !source.IsClosed(helper) || source.MentionsOf(helper).Skip(1).Any();
            return true;
        }

        return Hold(helper, () => true);
    }

    private static IEnumerable<ExpressionSyntax> ResultsOf(SyntaxNode body) => body is ExpressionSyntax expression
        ? [expression]
        : body.DescendantNodes(node => node is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax))
            .OfType<ReturnStatementSyntax>()
            .Select(statement => statement.Expression)
            .OfType<ExpressionSyntax>();

    /// <summary>Notes that the symbol can yield the object, and follows all that is stored into it.</summary>
    private bool Hold(ISymbol holder, Func<bool> followFirstValue)
    {
        var isNew = !_holders.Contains(holder, SymbolEqualityComparer.Default);
        _holders.Add(holder);
        if (!isNew)
        {
            return true;
        }

        ConditionalCode ??= source.DisabledMentionOf(holder);
        return source.IsClosed(holder) && followFirstValue() && source.MentionsOf(holder).Select(BindUse).All(FollowStore);
    }

    private bool FollowStore(IOperation? mention)
    {
        if (mention is null)
        {
            return false;
        }

        if (mention.Parent is ISimpleAssignmentOperation { IsRef: false, Parent: IExpressionStatementOperation } store
            && store.Target == mention)
        {
            return Follow(store.Value);
        }

        _mentions.Add(mention);
        return true;
    }

    private IOperation? BindUse(ExpressionSyntax mention) =>
        source.Bind(mention.Parent is InvocationExpressionSyntax call && call.Expression == mention ? call : mention);

    private bool Account(IOperation mention)
    {
        switch (mention.Parent)
        {
            case IPropertyReferenceOperation option:
                if (Constructions.WriteTo(option) is { } write)
                {
                    _writes.Add(write);
                }
                else
                {
                    _isShared |= option.Property.Name == OptionsObject.SingleReader;
                }

                return true;
            case IArgumentOperation { Parent: IInvocationOperation call }
                when CreationSites.FamilyOf(call.TargetMethod) == ChannelFamily.Bcl:
                _isShared = true;
                return true;
            default:
                return mention.Parent is INameOfOperation;
        }
    }
}
