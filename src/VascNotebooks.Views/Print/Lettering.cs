using System.Globalization;
using System.Text;
using SkiaSharp;

namespace VascNotebooks.Views;

/// <summary>Measures and draws a printed figure's text. Lengths are in the figure's own pixels, of which a font's size is 12.</summary>
internal sealed class Lettering : IDisposable
{
    public const float Size = 12, LineHeight = 14;
    private const float Baseline = 11;
    private static readonly string[] Usual = ["Arial", "Helvetica", "Liberation Sans", "DejaVu Sans"];

    private readonly SKPaint ink = new() { Color = SKColors.Black, IsAntialias = true };
    private readonly Dictionary<(string Family, bool IsBold), SKFont> fonts = [];
    private readonly string[] families;

    public Lettering(string? family)
    {
        string[] installed = [.. SKFontManager.Default.FontFamilies.Where(name => name.Length > 0).Order(StringComparer.Ordinal)];
        if (installed.Length == 0)
            throw new InputException(
                "No font is installed, so a figure cannot be saved. On Debian, `apt install fonts-liberation` adds one.");
        string? chosen = Array.Find(installed, name => name.Equals(family, StringComparison.OrdinalIgnoreCase));
        if (family is not null && chosen is null)
            throw new InputException($"The font '{family}' is not installed. Choose one such as {string.Join(", ", installed.Take(12))}.");
        families = [.. Usual.Prepend(chosen).OfType<string>().Intersect(installed).Union(installed)];
    }

    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(letter =>
        Rune.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.OtherNotAssigned ? " " : letter.ToString()));

    public float Width(string line, bool isBold = false) => Runs(line, isBold).Sum(run => run.Font.MeasureText(run.Text));

    public float Widest(IEnumerable<string> lines) => lines.Select(line => Width(line)).DefaultIfEmpty().Max();

    /// <summary>Breaks at spaces, and inside a word only if that alone is too long.</summary>
    public List<string> Wrap(string text, float width, bool isBold = false)
    {
        var lines = new List<string>();
        foreach (string paragraph in text.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            lines.Add("");
            foreach (string word in paragraph.Split(' '))
            {
                bool isTooLong = Width(word, isBold) > width;
                foreach ((int index, string piece) in (isTooLong ? word.EnumerateRunes().Select(letter => $"{letter}") : [word]).Index())
                {
                    string longer = lines[^1] + (index == 0 && lines[^1].Length > 0 ? " " : "") + piece;
                    if (lines[^1].Length == 0 || Width(longer, isBold) <= width)
                        lines[^1] = longer;
                    else
                        lines.Add(piece);
                }
            }
        }

        return lines;
    }

    /// <param name="align">The share of each line that lies left of x.</param>
    public void Draw(SKCanvas canvas, IEnumerable<string> lines, float x, float top, float align = 0, bool isBold = false)
    {
        foreach ((int row, string line) in lines.Index())
        {
            float left = x - align * Width(line, isBold);
            foreach ((SKFont font, string text) in Runs(line, isBold))
            {
                if (!string.IsNullOrWhiteSpace(text))
                    canvas.DrawText(text, left, top + Baseline + row * LineHeight, font, ink);
                left += font.MeasureText(text);
            }
        }
    }

    /// <summary>Turned and scaled about a point, which lies halfway down the lines.</summary>
    public void DrawAbout(SKCanvas canvas, IReadOnlyList<string> lines, SKPoint point, float align, float degrees = 0, float scale = 1)
    {
        using var restore = new SKAutoCanvasRestore(canvas);
        canvas.Translate(point);
        canvas.RotateDegrees(degrees);
        canvas.Scale(scale);
        Draw(canvas, lines, 0, -lines.Count * LineHeight / 2, align);
    }

    public void Dispose()
    {
        ink.Dispose();
        foreach (SKFont font in fonts.Values)
            font.Dispose();
    }

    private List<(SKFont Font, string Text)> Runs(string line, bool isBold)
    {
        var runs = new List<(SKFont Font, string Text)>();
        foreach (Rune letter in Printable(line).EnumerateRunes())
        {
            SKFont font = families.Select(family => FontOf(family, isBold))
                .FirstOrDefault(candidate => candidate.ContainsGlyph(letter.Value))
                ?? throw new InputException($"No installed font has the letter '{letter}'. Install one that has, or change the text.");
            if (runs is [.., var last] && last.Font == font)
                runs[^1] = (font, last.Text + letter);
            else
                runs.Add((font, letter.ToString()));
        }

        return runs;
    }

    // Without hinting, a text is as wide at every resolution as it was measured.
    private SKFont FontOf(string family, bool isBold) => fonts.TryGetValue((family, isBold), out SKFont? font)
        ? font
        : fonts[(family, isBold)] = new SKFont(
            SKFontManager.Default.MatchFamily(family, isBold ? SKFontStyle.Bold : SKFontStyle.Normal), Size)
        {
            Hinting = SKFontHinting.None,
            LinearMetrics = true,
            Subpixel = true,
        };
}
