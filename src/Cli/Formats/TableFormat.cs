using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Formats;

/// <summary>The report for a terminal: a row for each channel, why a side is not proved, then the diagnostics.</summary>
internal sealed class TableFormat(TextOutput output)
{
    public static void Write(Report report, TextWriter writer, bool styled) =>
        new TableFormat(styled ? new StyledOutput(Terminal.Styled(writer)) : new PlainOutput(writer)).Write(report);

    public void Write(Report report)
    {
        if (report.Channels.Count > 0)
        {
            output.Table(["Channel", "Topology", "Senders", "Receivers", "Created at"], [.. report.Channels.Select(Row)]);
            output.Line();
        }

        foreach (var channel in report.Channels.Where(channel => channel.Sides.Any(side => !side.Side.Verdict.IsProved())))
        {
            Explain(channel);
        }

        foreach (var diagnostic in report.Diagnostics)
        {
            output.Line(
                new($"{diagnostic.Place.ForCompiler}: "),
                new($"{Wording.Label(diagnostic.Severity)} {diagnostic.Id}", ToneOf(diagnostic.Severity)),
                new($": {diagnostic.Message}"));
        }

        if (report.Diagnostics.MaxBy(diagnostic => diagnostic.Severity) is { } worst)
        {
            output.Line(new Phrase($"For an example and the remedy, run 'topology explain {worst.Id}'.", Tone.Faint));
            output.Line();
        }

        output.Line(new Phrase(report.Summary, Tone.Strong));
    }

    private Phrase[] Row(ChannelFinding channel)
    {
        var kind = ChannelClass.Of(channel);
        return
        [
            new(output.IsNarrow ? channel.ShortLabel : channel.Label),
            new(kind.Label, kind.IsFaint ? Tone.Faint : channel.Shape == Shape.ManyToMany ? Tone.Plain : Tone.Strong),
            Of(channel.Senders.Verdict),
            Of(channel.Receivers.Verdict),
            new(output.IsNarrow ? channel.Place.Brief : Full(channel.Place)),
        ];
    }

    private void Explain(ChannelFinding channel)
    {
        output.Line(new(channel.Label, Tone.Strong), new($"  {Full(channel.Place)}", Tone.Faint));
        foreach (var (name, side) in channel.Sides.Where(side => !side.Side.Verdict.IsProved()))
        {
            output.Line(new($"  {name} "), Of(side.Verdict), new($": {side.Reason}"));
            foreach (var clue in side.Places)
            {
                var where = clue.Place.File == channel.Place.File ? clue.Place.Brief : Full(clue.Place);
                output.Line(new Phrase($"    {clue.Role}: {where}", Tone.Faint));
            }
        }

        output.Line();
    }

    private static Phrase Of(Verdict verdict) =>
        new(verdict.Label(), verdict switch { Verdict.Many => Tone.Many, Verdict.Unknown => Tone.Warning, _ => Tone.Proved });

    private static Tone ToneOf(Severity severity) =>
        severity switch { Severity.Error => Tone.Error, Severity.Warning => Tone.Warning, _ => Tone.Info };

    private static string Full(Place place) => $"{Paths.Display(place.File)}:{place.Line}";
}
