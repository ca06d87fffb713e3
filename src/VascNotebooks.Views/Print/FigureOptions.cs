namespace VascNotebooks.Views;

public enum PanelLetters
{
    /// <summary>A, B, C</summary>
    Upper,

    /// <summary>a, b, c</summary>
    Lower,
    None,
}

/// <summary>The size and lettering of a figure that is saved as SVG, PDF or PNG.</summary>
public sealed record FigureOptions
{
    /// <summary>Most journals set one column at about 85 mm, and two at about 170 mm.</summary>
    public double WidthMm { get; init; } = 170;

    /// <summary>Left out, it follows from the width and the panels.</summary>
    public double? HeightMm { get; init; }

    /// <summary>Of a PNG, which records it.</summary>
    public int Dpi { get; init; } = 600;

    /// <summary>Of all text at the printed size. Lines and markers scale with it.</summary>
    public double FontSizePt { get; init; } = 8;

    /// <summary>An installed font's family. Left out, the first of Arial, Helvetica, Liberation Sans and DejaVu Sans.</summary>
    public string? Font { get; init; }

    /// <summary>A figure of one panel gets none.</summary>
    public PanelLetters Letters { get; init; }

    /// <summary>False leaves the title and the line on the data to the caption. Simulated data is labelled all the same.</summary>
    public bool ShowTitle { get; init; } = true;

    internal FigureOptions Validated()
    {
        InputException.ThrowUnlessBetween(WidthMm, 20, 1200, "A figure's width in millimetres (--width)");
        InputException.ThrowUnlessBetween(HeightMm ?? WidthMm, 15, 1200, "A figure's height in millimetres (--height)");
        InputException.ThrowUnlessBetween(Dpi, 50, 2400, "A figure's resolution (--dpi)");
        InputException.ThrowUnlessBetween(FontSizePt, 4, 48, "A figure's font size in points (--font-size)");
        return this;
    }
}
