using System.Buffers.Binary;
using System.Text;
using System.Xml.Linq;
using SkiaSharp;
using VascNotebooks.Formats;

namespace VascNotebooks.Views;

/// <summary>Writes a figure as SVG, PDF or PNG, each with its physical size in it.</summary>
internal static class FigureFile
{
    public const double MmPerInch = 25.4, PointsPerInch = 72;
    private const long MostPixels = 250_000_000;

    public static readonly string[] Endings = [".svg", ".pdf", ".png"];

    public static bool IsImage(string path) => InputFile.HasExtension(path, Endings);

    public static void ThrowUnlessImage(string path)
    {
        if (!IsImage(path))
        {
            throw new InputException($"Cannot tell which format to write from the name '{path}'. " +
                "Use .svg, .pdf or .png for print, or .html for a page, which takes no FigureOptions.");
        }
    }

    public static void Save(Figure figure, string path, FigureOptions options)
    {
        ThrowUnlessImage(path);
        using var printed = new PrintedFigure(figure, options.Validated());
        byte[] content = InputFile.HasExtension(path, ".svg") ? Svg(printed, figure)
            : InputFile.HasExtension(path, ".pdf") ? Pdf(printed, figure)
            : Png(printed, options.Dpi);
        AtomicFile.Write(path, stream => stream.Write(content));
    }

    private static float Points(double mm) => (float)(mm / MmPerInch * PointsPerInch);

    private static byte[] Svg(PrintedFigure printed, Figure figure)
    {
        using var drawn = new MemoryStream();
        (float width, float height) = (Points(printed.WidthMm), Points(printed.HeightMm));
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(MathF.Ceiling(width), MathF.Ceiling(height)), drawn))
            printed.Draw(canvas, width);
        drawn.Position = 0;
        XElement svg = XElement.Load(drawn);
        svg.SetAttributeValue("width", Invariant($"{printed.WidthMm:0.###}mm"));
        svg.SetAttributeValue("height", Invariant($"{printed.HeightMm:0.###}mm"));
        svg.SetAttributeValue("viewBox", Invariant($"0 0 {width:0.###} {height:0.###}"));
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Lettering.Printable(figure.Title)));
        foreach (XElement text in svg.Descendants(svg.Name.Namespace + "text"))
        {
            // Skia places each letter by itself, which a drawing program cannot edit as a word.
            text.Value = text.Value.Trim();
            text.SetAttributeValue("x", text.Attribute("x")!.Value.Split(',')[0]);
            text.SetAttributeValue("y", text.Attribute("y")!.Value.Split(',')[0]);
            text.SetAttributeValue("font-family", $"'{text.Attribute("font-family")?.Value.Split(',')[0]}', Arial, sans-serif");
        }

        return Encoding.UTF8.GetBytes($"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{svg}\n");
    }

    private static byte[] Pdf(PrintedFigure printed, Figure figure)
    {
        // Skia rounds a page to whole dots of this resolution.
        const float FineDpi = 2540;
        using var drawn = new MemoryStream();
        var about = new SKDocumentPdfMetadata(FineDpi) { Title = figure.Title, Creator = $"VascNotebooks {Results.Provenance.KitVersion}" };
        using (SKDocument document = SKDocument.CreatePdf(drawn, about))
        {
            printed.Draw(document.BeginPage(Points(printed.WidthMm), Points(printed.HeightMm)), Points(printed.WidthMm));
            document.Close();
        }

        return drawn.ToArray();
    }

    private static byte[] Png(PrintedFigure printed, int dpi)
    {
        int Dots(double mm) => (int)Math.Round(mm / MmPerInch * dpi);
        (int width, int height) = (Dots(printed.WidthMm), Dots(printed.HeightMm));
        if ((long)width * height > MostPixels)
            throw new InputException($"At {dpi} dpi the figure has {width} × {height} pixels: too many. Lower --dpi, or use .pdf.");
        using var bitmap = new SKBitmap(width, height, SKColorType.Rgba8888, SKAlphaType.Opaque);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(SKColors.White);
            printed.Draw(canvas, width);
        }

        using SKData encoded = bitmap.Encode(SKEncodedImageFormat.Png, 100);
        // Skia records no resolution. Its chunk may follow the signature and the header, which have a fixed length.
        const int HeaderEnd = 33;
        return [.. encoded.Span[..HeaderEnd], .. ResolutionChunk(dpi), .. encoded.Span[HeaderEnd..]];
    }

    private static byte[] ResolutionChunk(int dpi)
    {
        const byte PerMetre = 1;
        byte[] dots = BigEndian((uint)Math.Round(1000 * dpi / MmPerInch)), body = [.. "pHYs"u8, .. dots, .. dots, PerMetre];
        uint crc = uint.MaxValue;
        foreach (byte next in body)
            crc = Enumerable.Range(0, 8).Aggregate(crc ^ next, (bits, _) => (bits >> 1) ^ (bits % 2 * 0xEDB88320));
        return [.. BigEndian((uint)body.Length - 4), .. body, .. BigEndian(~crc)];
    }

    private static byte[] BigEndian(uint value)
    {
        var bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
