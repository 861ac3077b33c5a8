using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using static Topology.Analyzer.Lowering.OperationQueries;

namespace Topology.Analyzer.Lowering;

/// <summary>Lowers flow captures: the temporaries that Roslyn's graph uses where an expression branches.</summary>
internal sealed class FlowCaptureLowering(LoweringContext context) : LoweringPart(context)
{
    private readonly Dictionary<CaptureId, Variable> _captured = [];
    private readonly Dictionary<(CaptureId, FinallyCopy?), Storage> _capturedStorage = [];
    private HashSet<CaptureId>? _assignedCaptures;
    private ILookup<CaptureId, IFlowCaptureOperation>? _definitions;

    /// <summary>The copy of a <c>finally</c> block being lowered.</summary>
    public FinallyCopy? Finally { get; set; }

    public Variable? Capture(IFlowCaptureOperation capture)
    {
        // Roslyn captures the target of an assignment whose value branches. That is storage, not a value.
        _assignedCaptures ??= [.. Everything().OfType<IFlowCaptureReferenceOperation>().Where(IsAssigned).Select(use => use.Id)];
        if (_assignedCaptures.Contains(capture.Id) && Definitions(capture.Id) == 1)
        {
            var storage = _capturedStorage[(capture.Id, Finally)] = Storages.Locate(capture.Value);
            if (capture.Value.Syntax.IsTakenByReference(orOut: false))
            {
                Storages.Alias(capture.Value, storage);
            }

            return null;
        }

        var value = Evaluate(capture.Value);
        if (Carries(capture.Value.Type))
        {
            var target = CaptureVariable(capture.Id, capture.Value.Type);
            Emitter.Emit(new Copy(value) { Target = target }, capture.Syntax);
            if (value is not null && Definitions(capture.Id) == 1)
            {
                Conditions.NoteCopy(value, target);
            }

            if (value is not null)
            {
                Enumerators.NoteCopy(value, target);
            }
        }

        return null;
    }

    public Storage Captured(IFlowCaptureReferenceOperation reference)
    {
        for (var copy = Finally; ; copy = copy.Outer)
        {
            if (_capturedStorage.Find((reference.Id, copy)) is { } storage)
            {
                return storage;
            }

            if (copy is null)
            {
                Variable? Value() => Carries(reference.Type) ? CaptureVariable(reference.Id, reference.Type) : null;
                return Storages.Unseen([], "stored through a reference", reference) with { Read = Value };
            }
        }
    }

    private int Definitions(CaptureId id) =>
        (_definitions ??= Everything().OfType<IFlowCaptureOperation>().ToLookup(capture => capture.Id))[id].Count();

    public Variable CaptureVariable(CaptureId id, ITypeSymbol? type) => _captured.GetOrAdd(id, _ => Emitter.Temporary(type: type));

    private static bool IsAssigned(IOperation operation) => operation.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == operation,
        IIncrementOrDecrementOperation or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } => true,
        ITupleOperation or IDeclarationExpressionOperation => IsAssigned(operation.Parent),
        _ => MayBeRefReceiver(operation),
    };

    private IEnumerable<IOperation> Everything() =>
        Graph.Blocks.SelectMany(block => block.Operations.Append(block.BranchValue))
            .SelectMany(operation => operation.DescendantsAndSelf());
}
