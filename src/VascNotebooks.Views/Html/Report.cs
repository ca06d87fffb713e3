using Plotly.NET;
using VascNotebooks.Formats;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Views;

/// <summary>Results, recordings, signals, figures, Plotly.NET charts, tables and text as HTML that needs no network.</summary>
public static class Report
{
    private const int MostWarningsInView = 4;

    /// <summary>Writes one self-contained page.</summary>
    public static void Save(string path, params object[] parts) => AtomicFile.WriteText(
        path, Markup.Page(Path.GetFileNameWithoutExtension(path), Markup.Assets(), string.Join('\n', parts.Select(ToHtml))));

    /// <summary>A fragment for a page that has <see cref="Markup.Assets"/>.</summary>
    internal static string ToHtml(object value) => Markup.Block(Render(value));

    private static string Render(object value) => value switch
    {
        IReportable result => RenderResult(result),
        Figure figure => Markup.Chart(figure.ToChart()),
        GenericChart chart => Markup.Chart(chart),
        Signal signal => Render(signal.Plot()),
        Table table => TableMarkup.Render(table),
        CaptionedTable captioned => TableMarkup.Render(captioned.Table, captioned.Caption, allRows: captioned.Table.RowCount <= 20_000),
        Summary summary => RenderFacts(summary) + RenderTables(summary),
        Provenance provenance => Render(provenance.Summarize()),
        string paragraph => $"<p>{Markup.Escape(paragraph)}</p>",
        _ => throw new InputException(
            $"A report cannot show a {value.GetType().Name}. Pass a result, recording, signal, figure, chart, table or text."),
    };

    private static string RenderResult(IReportable result)
    {
        ResultView? view = ResultView.For(result);
        Summary summary = result.Summarize();
        string badge = result.IsSimulated ? "<span class=\"vasc-badge\">simulated data</span>" : "";
        return $"<div class=\"vasc-title\">{Markup.Escape(view?.Title ?? result.GetType().Name)}{badge}</div>"
            + RenderFacts(summary)
            + WarningsToHtml(result.Warnings)
            + (view is null ? RenderTables(summary) + Render(result.ToTable()) : string.Concat(view.PartsOf(result).Select(Render)))
            + (result is AnalysisResult analysis ? RenderMethods(analysis) : "");
    }

    // The facts of a nested summary, whose keys are joined by dots, get a row and a heading of their own.
    private static string RenderFacts(Summary summary) => string.Concat(Readable.Facts(summary)
        .GroupBy(
            fact => fact.Key[..Math.Max(fact.Key.LastIndexOf('.'), 0)],
            fact => $"<span><small>{Headings.ToHtml(fact.Key.Split('.')[^1])}</small>{Markup.Escape(fact.Text)}</span>")
        .Select(row => (row.Key.Length > 0 ? $"<b>{string.Join(": ", row.Key.Split('.').Select(Headings.ToHtml))}</b>" : "")
            + $"<div class=\"vasc-facts\">{string.Concat(row)}</div>"));

    private static string RenderTables(Summary summary) =>
        string.Concat(Readable.Tables(summary).Select(entry => TableMarkup.Render(entry.Table, entry.Key)));

    internal static string WarningsToHtml(IReadOnlyList<string> warnings)
    {
        string[] all = [.. warnings.Select(warning => $"<div class=\"vasc-warning\">{Markup.Escape(warning)}</div>")];
        return all.Length <= MostWarningsInView + 1
            ? string.Concat(all)
            : string.Concat(all[..MostWarningsInView])
                + Details($"{all.Length - MostWarningsInView} more warnings", string.Concat(all[MostWarningsInView..]));
    }

    private static string RenderMethods(AnalysisResult result) => Details("Methods, citations and provenance",
        Render(result.Methods()) + string.Concat(result.Citations.Select(citation => Render(citation.ToString())))
            + Render(result.Provenance));

    private static string Details(string heading, string html) => $"<details><summary>{heading}</summary>{html}</details>";
}
