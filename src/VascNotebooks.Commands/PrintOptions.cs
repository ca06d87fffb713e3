using System.CommandLine;
using VascNotebooks.Views;

namespace VascNotebooks.Commands;

/// <summary><see cref="FigureOptions"/> on a command line, for <c>--out</c> and <c>--figures</c>.</summary>
internal static class PrintOptions
{
    private static readonly Option<double?> Width = Define.Number("--width", "MM", "A saved figure's width. Default: 170.");
    private static readonly Option<double?> Height = Define.Number("--height", "MM", "Its height. Default: as its panels need.");
    private static readonly Option<int?> Dpi = Define.Integer("--dpi", "N", "Its resolution as a PNG. Default: 600.");
    private static readonly Option<double?> FontSize = Define.Number("--font-size", "PT", "The size of its text. Default: 8.");
    private static readonly Option<string?> Font = Define.Text("--font", "FAMILY", "Its font. Default: Arial, or the nearest installed.");
    private static readonly Option<PanelLetters?> Letters =
        Define.Choice<PanelLetters>("--letters", "Its panels' letters. Default: upper.");
    private static readonly Option<bool> NoTitle = Define.Flag("--no-title", "Leave its title to the caption.");

    public static Option[] All => [Width, Height, Dpi, FontSize, Font, Letters, NoTitle];

    public static FigureOptions Read(ParseResult parsed)
    {
        var defaults = new FigureOptions();
        return new FigureOptions
        {
            WidthMm = parsed.GetValue(Width) ?? defaults.WidthMm,
            HeightMm = parsed.GetValue(Height),
            Dpi = parsed.GetValue(Dpi) ?? defaults.Dpi,
            FontSizePt = parsed.GetValue(FontSize) ?? defaults.FontSizePt,
            Font = parsed.GetValue(Font),
            Letters = parsed.GetValue(Letters) ?? defaults.Letters,
            ShowTitle = !parsed.GetValue(NoTitle),
        }.Validated();
    }

    /// <summary>For a command that saves no figure this time.</summary>
    public static void ThrowIfGiven(ParseResult parsed, string remedy, params IEnumerable<Option> others)
    {
        if (All.Concat(others).FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
            throw new InputException($"{stray.Name} applies to a saved figure. {remedy}");
    }
}
