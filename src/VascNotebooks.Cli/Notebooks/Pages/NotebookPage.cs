using System.Text.RegularExpressions;
using VascNotebooks.Views;

namespace VascNotebooks.Cli.Notebooks.Pages;

/// <summary>An executed notebook as one HTML page that needs no network.</summary>
internal static partial class NotebookPage
{
    public static string Render(Notebook notebook)
    {
        string folder = Path.GetDirectoryName(notebook.FullPath)!;
        return Markup.Page(
            notebook.Title,
            $"<style>{Markup.Resource(typeof(NotebookPage).Assembly, "notebook.css")}</style>",
            string.Join('\n', notebook.Cells.Select(cell => cell.Type switch
            {
                "markdown" => MarkdownMarkup.Render(cell.Source, folder, cell.Attachment),
                "code" => RenderCode(cell, folder),
                _ => "",
            })));
    }

    private static string RenderCode(Cell cell, string folder) =>
        $"<pre class=\"source{(cell.ExecutionCount is null ? " not-run" : "")}\">{Highlight(cell.Source)}</pre>"
        + string.Concat(
            cell.Outputs.Where(output => output.Text.Length > 0)
                .Select(output => $"<div class=\"output\">{RenderOutput(output, folder)}</div>"));

    private static string RenderOutput(CellOutput output, string folder) => output.Kind switch
    {
        "text/html" or "image/svg+xml" => output.Text,
        "text/markdown" => MarkdownMarkup.Render(output.Text, folder, _ => null),
        "text/latex" => TexMath.ToMathMl(output.Text.Trim().Trim('$'), isBlock: true),
        "image/png" or "image/jpeg" => $"<img alt=\"\" src=\"data:{output.Kind};base64,{Markup.Escape(output.Text)}\">",
        CellOutput.StandardError or CellOutput.Error => $"<pre class=\"{output.Kind}\">{Markup.Escape(output.Text)}</pre>",
        _ => $"<pre>{Markup.Escape(output.Text)}</pre>",
    };

    private static string Highlight(string code) => Token().Replace(code, match =>
        match.Groups.Values.Skip(1).FirstOrDefault(group => group.Success) is { } kind
            ? $"<span class=\"{kind.Name}\">{Markup.Escape(match.Value)}</span>"
            : Markup.Escape(match.Value));

    [GeneratedRegex("""
        (?<magic>^\#[!ri].*) | (?<comment>//.*) | (?<text>"([^"\\\n]|\\.)*")
        | (?<keyword>\b(var|new|let|fun|for|foreach|in|if|then|else|with|using|open|return|true|false|null|match|is|not|await)\b) | \w+ | .
        """, RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Token();
}
