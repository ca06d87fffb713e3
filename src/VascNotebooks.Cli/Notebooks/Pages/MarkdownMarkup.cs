using Markdig;
using Markdig.Extensions.Mathematics;
using Markdig.Renderers;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace VascNotebooks.Cli.Notebooks.Pages;

/// <summary>Markdown as HTML, with equations as MathML and local images embedded.</summary>
internal static class MarkdownMarkup
{
    private const string AttachmentScheme = "attachment:";

    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoLinks().UseEmphasisExtras().UseMathematics().Build();

    /// <param name="folder">Where relative images are.</param>
    /// <param name="attachment">Gives the data URL of a pasted image.</param>
    public static string Render(string markdown, string folder, Func<string, string?> attachment)
    {
        MarkdownDocument document = Markdown.Parse(markdown, Pipeline);
        foreach (LinkInline image in document.Descendants<LinkInline>().Where(link => link.IsImage))
        {
            string url = Uri.UnescapeDataString(image.Url ?? "");
            image.Url = (url.StartsWith(AttachmentScheme, StringComparison.Ordinal)
                ? attachment(url[AttachmentScheme.Length..])
                : Embed(Path.Combine(folder, url)))
                ?? image.Url;
        }

        using var writer = new StringWriter();
        var renderer = new HtmlRenderer(writer);
        Pipeline.Setup(renderer);
        renderer.ObjectRenderers.Insert(
            0, new MathRenderer<MathInline>(math => TexMath.ToMathMl(math.Content.ToString(), math.DelimiterCount > 1)));
        renderer.ObjectRenderers.Insert(0, new MathRenderer<MathBlock>(math => TexMath.ToMathMl(math.Lines.ToString(), isBlock: true)));
        renderer.Render(document);
        return $"<div class=\"markdown\">{writer}</div>";
    }

    private static string? Embed(string path)
    {
        string? type = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".png" => "png",
            ".jpg" or ".jpeg" => "jpeg",
            ".gif" => "gif",
            ".svg" => "svg+xml",
            _ => null,
        };
        return type is not null && File.Exists(path) ? $"data:image/{type};base64,{Convert.ToBase64String(File.ReadAllBytes(path))}" : null;
    }

    private sealed class MathRenderer<T>(Func<T, string> toHtml) : Markdig.Renderers.Html.HtmlObjectRenderer<T> where T : MarkdownObject
    {
        protected override void Write(HtmlRenderer renderer, T obj) => renderer.Write(toHtml(obj));
    }
}
