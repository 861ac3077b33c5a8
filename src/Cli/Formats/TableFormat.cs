using Spectre.Console;
using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Formats;

/// <summary>The report for a terminal: a row for each channel, why a side is not proved, then the diagnostics.</summary>
internal sealed class TableFormat(IAnsiConsole console, bool styled)
{
    private static readonly Style s_faint = new(decoration: Decoration.Dim);
    private static readonly Style s_strong = new(decoration: Decoration.Bold);

    public static void Write(Report report, TextWriter writer, bool styled)
    {
        if (styled)
        {
            new TableFormat(Terminal.Styled(writer), styled).Write(report);
            return;
        }

        // Plain text is for grep and for logs: no line is wrapped or padded, whatever CI system runs us.
        using var text = new StringWriter();
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(text),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = short.MaxValue;
        new TableFormat(console, styled).Write(report);
        foreach (var line in text.ToString().AsSpan().TrimEnd().EnumerateLines())
        {
            writer.WriteLine(line.TrimEnd());
        }
    }

    public void Write(Report report)
    {
        if (report.Channels.Count > 0)
        {
            console.Write(Channels(report.Channels));
            console.WriteLine();
        }

        foreach (var channel in report.Channels.Where(channel => channel.Sides.Any(side => !side.Side.Verdict.IsProved())))
        {
            Explain(channel);
        }

        foreach (var diagnostic in report.Diagnostics)
        {
            // The compiler's form, which editors and CI systems turn into links.
            Line(
                ($"{Paths.Display(diagnostic.Place.File)}({diagnostic.Place.Line},{diagnostic.Place.Column}): ", Style.Plain),
                ($"{Wording.Label(diagnostic.Severity)} {diagnostic.Id}", StyleOf(diagnostic.Severity)),
                ($": {diagnostic.Message}", Style.Plain));
        }

        if (report.Diagnostics.Count > 0)
        {
            console.WriteLine();
        }

        Line((report.Summary, s_strong));
    }

    private Table Channels(IReadOnlyList<ChannelFinding> channels)
    {
        var table = new Table().Border(styled ? TableBorder.Rounded : TableBorder.None).BorderStyle(s_faint);
        foreach (var heading in (string[])["Channel", "Topology", "Senders", "Receivers", "Created at"])
        {
            table.AddColumn(new TableColumn(Cell(heading, s_strong))
            {
                NoWrap = heading is "Topology" or "Senders" or "Receivers",
                Padding = styled ? new(1, 0) : new(0, 0, 2, 0),
            });
        }

        foreach (var channel in channels)
        {
            table.AddRow(
                Cell(styled ? channel.Name : channel.FullName, Style.Plain),
                Cell(channel.Shape.Label(), channel.Shape == Shape.ManyToMany ? Style.Plain : s_strong),
                Cell(channel.Senders.Verdict.Label(), StyleOf(channel.Senders.Verdict)),
                Cell(channel.Receivers.Verdict.Label(), StyleOf(channel.Receivers.Verdict)),
                Cell(styled ? channel.Place.Brief : Full(channel.Place), Style.Plain));
        }

        return table;
    }

    private void Explain(ChannelFinding channel)
    {
        Line((channel.FullName, s_strong), ($"  {Full(channel.Place)}", s_faint));
        foreach (var (name, side) in channel.Sides.Where(side => !side.Side.Verdict.IsProved()))
        {
            Line(($"  {name} ", Style.Plain), (side.Verdict.Label(), StyleOf(side.Verdict)), ($": {side.Reason}", Style.Plain));
            foreach (var clue in side.Places)
            {
                Line(($"    {clue.Role}: {(clue.Place.File == channel.Place.File ? clue.Place.Brief : Full(clue.Place))}", s_faint));
            }
        }

        console.WriteLine();
    }

    // Written as segments so that the terminal does the wrapping, and a copied line stays one line.
    private void Line(params (string Text, Style Style)[] parts)
    {
        foreach (var (text, style) in parts)
        {
            if (console.Profile.Capabilities.Ansi)
            {
                console.WriteAnsi(writer => writer.Write(Terminal.Printable(text), style));
            }
            else
            {
                console.Profile.Out.Writer.Write(Terminal.Printable(text));
            }
        }

        console.WriteLine();
    }

    private static Text Cell(string text, Style style) => new(Terminal.Printable(text), style);

    private static Style StyleOf(Verdict verdict) => verdict switch
    {
        Verdict.Many => Color.Purple,
        Verdict.Unknown => Color.Olive,
        _ => Color.Green,
    };

    private static Style StyleOf(Severity severity) => severity switch
    {
        Severity.Error => Color.Red,
        Severity.Warning => Color.Olive,
        _ => Color.Teal,
    };

    private static string Full(Place place) => $"{Paths.Display(place.File)}:{place.Line}";
}
