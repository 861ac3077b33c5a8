using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Settings;

/// <summary>Reads the settings of a creation call. What it does not understand is not known, never a default.</summary>
internal static class SettingsReader
{
    // BoundedChannelFullMode.Wait; every other mode drops a message.
    private const int WaitWhenFull = 0;

    public static ChannelSettings Read(CreationSite site, SourceView source)
    {
        // A method group, or a call that does not compile, has no arguments to read.
        var call = source.Bind(site.Syntax) as IInvocationOperation;
        var settings = new ChannelSettings { ConditionalCode = SourceView.ConditionalDirectiveIn(site.Syntax) };
        if (site.Family == ChannelFamily.Chan)
        {
            settings = settings with { Promise = Promises.OfFactory(site.Factory.Name) };
            return call?.Arguments is [var size] ? WithCapacity(settings, size, unbounded: int.MaxValue) : settings;
        }

        settings = settings with
        {
            Capacity = site.Factory.Name == "CreateBounded" ? Capacity.NotKnown : Capacity.Unbounded,
            IsPrioritized = site.Factory.Name == "CreateUnboundedPrioritized",
            HasDropCallback = Argument(call, "itemDropped") is { Value.ConstantValue.HasValue: false },
        };
        return call is null ? NotKnown(settings)
            : Argument(call, "options") is { } options ? WithOptions(settings, options, source)
            : Argument(call, "capacity") is { } capacity ? WithCapacity(settings, capacity, unbounded: null)
            : settings;
    }

    private static IArgumentOperation? Argument(IInvocationOperation? call, string name) =>
        call?.Arguments.FirstOrDefault(argument => argument.Parameter?.Name == name);

    /// <summary>The expression as written, with the parentheses that the argument's value leaves out.</summary>
    private static ExpressionSyntax? Spelling(IArgumentOperation argument) =>
        argument.ArgumentKind == ArgumentKind.DefaultValue ? null : argument.Syntax.FirstAncestorOrSelf<ArgumentSyntax>()?.Expression;

    private static ChannelSettings WithCapacity(ChannelSettings settings, IArgumentOperation capacity, int? unbounded) => settings with
    {
        Capacity = capacity.Value.ConstantValue.Value is int size && size == unbounded ? Capacity.Unbounded : CapacityOf(capacity.Value),
        Size = SizeOf(capacity.Value),
        CapacityExpression = Spelling(capacity),
    };

    private static ChannelSettings NotKnown(ChannelSettings settings) => settings with
    {
        SingleReader = Flag.NotKnown,
        SingleWriter = Flag.NotKnown,
        SynchronousContinuations = Flag.NotKnown,
        FullMode = settings.Capacity == Capacity.Unbounded ? FullMode.Wait : FullMode.NotKnown,
        HasSideEffects = true,
    };

    private static ChannelSettings WithOptions(ChannelSettings settings, IArgumentOperation argument, SourceView source)
    {
        var trace = new OptionsTrace(source);
        if (Spelling(argument) is not { } syntax || trace.Run(argument.Value, syntax) is not { } options)
        {
            return NotKnown(settings);
        }

        var singleReader = Agreed(options, OptionsObject.SingleReader, FlagOf, Flag.Computed);
        var singleWriter = Agreed(options, OptionsObject.SingleWriter, FlagOf, Flag.Computed);
        var capacity = InlineCapacity(options, source);
        return settings with
        {
            Options = options,
            Promise = Shapes.Of(LimitOf(singleWriter), LimitOf(singleReader)),
            SingleReader = singleReader,
            SingleWriter = singleWriter,
            SynchronousContinuations = Agreed(options, OptionsObject.SynchronousContinuations, FlagOf, Flag.Computed),
            FullMode = Agreed(options, OptionsObject.FullMode, FullModeOf, FullMode.NotKnown),
            Capacity = settings.Capacity == Capacity.Unbounded
                ? Capacity.Unbounded
                : Agreed(options, OptionsObject.Capacity, CapacityOf, Capacity.NotKnown),
            Size = Agreed(options, OptionsObject.Capacity, SizeOf, null),
            CapacityExpression = capacity is null ? null : Spelling(capacity),
            HasSideEffects = capacity is null
                ? SideEffects.ArePossibleIn(argument.Value, source)
                : options.Constructions[0].Writes.Skip(1).Any(write => SideEffects.ArePossibleIn(write.Value, source)),
            ConditionalCode = settings.ConditionalCode ?? trace.ConditionalCode ?? ConditionalConstant(options, source),
        };
    }

    /// <summary>The constructor's argument, where the options are made in the call and nothing overrides it.</summary>
    private static IArgumentOperation? InlineCapacity(OptionsObject options, SourceView source) =>
        source.Bind(options.Argument) is IObjectCreationOperation { Arguments: [var capacity] }
        && options.Constructions[0].Writes.Count(write => write.Option == OptionsObject.Capacity) == 1
            ? capacity
            : null;

    /// <summary>Where another build may give a named constant in the options another value.</summary>
    private static Location? ConditionalConstant(OptionsObject options, SourceView source) => options.Constructions
        .SelectMany(construction => construction.Writes)
        .Concat(options.LaterWrites)
        .Where(write => write.Option != OptionsObject.Capacity)
        .SelectMany(write => write.Value.DescendantsAndSelf())
        .Select(operand => operand switch
        {
            IFieldReferenceOperation { Field: { IsConst: true, DeclaringSyntaxReferences.IsEmpty: false } field } => field,
            ILocalReferenceOperation { Local: { IsConst: true } local } => local,
            _ => (ISymbol?)null,
        })
        .OfType<ISymbol>()
        .Select(constant => source.DisabledMentionOf(constant)
            ?? (source.DeclarationOf(constant) is { } declaration ? SourceView.ConditionalDirectiveIn(declaration) : null))
        .FirstOrDefault(place => place is not null);

    private static T Agreed<T>(OptionsObject options, string option, Func<IOperation?, T> read, T otherwise) =>
        options.ValuesOf(option).Select(read).Distinct().ToList() is [var only] ? only : otherwise;

    private static Verdict LimitOf(Flag single) => single == Flag.True ? Verdict.Single : Verdict.Many;

    private static Flag FlagOf(IOperation? value) => value switch
    {
        null or { ConstantValue.Value: false } => Flag.False,

        // `Workers == 1` follows the number of workers, even where that is a constant.
        { ConstantValue.Value: true } and not IBinaryOperation => Flag.True,
        _ => Flag.Computed,
    };

    private static FullMode FullModeOf(IOperation? value) => value switch
    {
        null or { ConstantValue.Value: WaitWhenFull } => FullMode.Wait,
        { ConstantValue.HasValue: true } => FullMode.Drop,
        _ => FullMode.NotKnown,
    };

    private static int? SizeOf(IOperation? value) => value?.ConstantValue.Value as int?;

    private static Capacity CapacityOf(IOperation? value) => value?.ConstantValue.Value switch
    {
        0 => Capacity.Rendezvous,
        > 0 => Capacity.Bounded,
        int => Capacity.Invalid,
        _ => Capacity.NotKnown,
    };
}
