using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Lowering;

// What a constructor does besides its own statements: the work that the compiler adds, and what the runtime and the host do later.
internal sealed partial class MemberLowering
{
    private void LowerConstructor(Emitter emitter)
    {
        var (method, syntax) = (Root.Method, Root.Syntax);
        var chains = syntax is ConstructorDeclarationSyntax { Initializer.RawKind: (int)SyntaxKind.ThisConstructorInitializer };
        foreach (var parameter in method.Parameters)
        {
            if (Code.Fields.Of(parameter) is { } field)
            {
                var value = emitter.Value(new Copy(Variable(parameter)), syntax);
                emitter.Emit(new Store(Root.This, field, value) { IsInitializer = true }, syntax);
            }
        }

        foreach (var initializer in chains ? [] : Initializers(method.ContainingType, method.IsStatic))
        {
            Append(initializer, emitter);
        }

        var written = method.IsImplicitlyDeclared ? null : Code.Model(syntax.SyntaxTree).GetOperation(syntax, Code.Cancellation);
        if (!method.IsStatic && method.ContainingType.IsReferenceType && written is not IConstructorBodyOperation { Initializer: not null })
        {
            CallBase(emitter);
        }

        if (written is not null)
        {
            Append(syntax, emitter);
        }

        if (!method.IsStatic && !chains)
        {
            HandOver(emitter);
        }
    }

    private void CallBase(Emitter emitter)
    {
        void Call(IMethodSymbol constructor) => emitter.Emit(
            Library.MeaningOf(constructor) == Meaning.Harmless
                ? new Skip()
                : new Call(CodeBase.Callee(constructor, false), Root.This, []) { TypeArguments = TypeArguments.Of(constructor) },
            Root.Syntax);
        void CallUnknown() => emitter.Escape([Root.This], "passed to a constructor that is out of sight", Root.Syntax);

        var candidates =
            from constructor in Root.Method.ContainingType.BaseType?.InstanceConstructors.ToList() ?? []
            where constructor.Accepts(arguments: 0)
            select new Action(() => Call(constructor));
        emitter.Either(Root.Syntax, candidates.DefaultIfEmpty(CallUnknown));
    }

    /// <summary>At some later time the host starts a service, once, and the runtime calls a finalizer.</summary>
    private void HandOver(Emitter emitter)
    {
        var type = Root.Method.ContainingType;
        if (Hosting.StartOf(type) is { } start)
        {
            var call = new Call(CodeBase.Callee(start, true), Root.This, []);
            emitter.Emit(call with { Spawns = true, StartsService = true, TypeArguments = new(type, []) }, Root.Syntax);
        }

        if (!type.GetMembers(WellKnownMemberNames.DestructorName).IsEmpty)
        {
            emitter.Escape([Root.This], "finalized", Root.Syntax);
        }
    }

    private IEnumerable<SyntaxNode> Initializers(INamedTypeSymbol type, bool isStatic) =>
        from reference in type.DeclaringSyntaxReferences
        from member in (reference.GetSyntax(Code.Cancellation) as TypeDeclarationSyntax)?.Members ?? default
        where member.Modifiers.Any(SyntaxKind.StaticKeyword) == isStatic && !member.Modifiers.Any(SyntaxKind.ConstKeyword)
        from initializer in member switch
        {
            BaseFieldDeclarationSyntax field => field.Declaration.Variables.Select(variable => variable.Initializer),
            PropertyDeclarationSyntax property => [property.Initializer],
            _ => [],
        }
        where initializer is not null
        select initializer;
}
