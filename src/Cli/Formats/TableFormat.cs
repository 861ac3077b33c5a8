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

        // The gravest come last, where a terminal leaves them in view.
        foreach (var (index, group) in report.Diagnostics.GroupBy(diagnostic => diagnostic.Severity).OrderBy(group => group.Key).Index())
        {
            if (index > 0)
            {
                output.Line();
            }

            group.ToList().ForEach(Describe);
        }

        if (report.Diagnostics.MaxBy(diagnostic => diagnostic.Severity) is { } worst)
        {
            output.Line(new Phrase($"For an example and the remedy, run '{Wording.Command} explain {worst.Id}'.", Tone.Faint));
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

    private void Describe(DiagnosticFinding diagnostic)
    {
        output.Line(
            new($"{diagnostic.Place.ForCompiler}: "),
            new($"{Wording.Label(diagnostic.Severity)} {diagnostic.Id}", ToneOf(diagnostic.Severity)),
            new($": {diagnostic.Message}"));
        foreach (var place in diagnostic.IsFault ? diagnostic.Related.DistinctBy(place => (place.File, place.Line)) : [])
        {
            var (before, marked, after) = place.Excerpt;
            var where = place.File == diagnostic.Place.File ? place.Brief : Full(place);
            output.Line(new Phrase($"    see {where}: {before}{marked}{after}", Tone.Faint));
        }
    }

    private static Phrase Of(Verdict verdict) =>
        new(verdict.Label(), verdict switch { Verdict.Many => Tone.Many, Verdict.Unknown => Tone.Warning, _ => Tone.Proved });

    private static Tone ToneOf(Severity severity) =>
        severity switch { Severity.Error => Tone.Error, Severity.Warning => Tone.Warning, _ => Tone.Info };

    private static string Full(Place place) => $"{Paths.Display(place.File)}:{place.Line}";
}
