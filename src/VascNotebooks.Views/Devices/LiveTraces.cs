using System.Text;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Views;

/// <summary>The last seconds of a take as one small SVG, cheap enough to send several times a second.</summary>
internal static class LiveTraces
{
    public const double WindowS = 8;

    private const int MostChannels = 8;
    private const int Left = 110, PlotWidth = 760, Top = 16, RowHeight = 70, RowGap = 10, AxisHeight = 22;
    private const int LongestName = 16;

    // Each column of this many pixels keeps its least and greatest sample.
    private const int ColumnWidth = 2;

    public static string Render(Recording recent)
    {
        Signal[] signals = [.. recent.Signals.Take(MostChannels)];
        if (signals.Length == 0)
            return "";
        double startS = Math.Max(recent.EndS - WindowS, 0);
        double X(double timeS) => Left + Math.Clamp((timeS - startS) / WindowS, 0, 1) * PlotWidth;
        int bottom = Top + signals.Length * (RowHeight + RowGap) - RowGap, width = Left + PlotWidth + 20;

        var svg = new StringBuilder(Invariant($"<svg viewBox=\"0 0 {width} {bottom + AxisHeight}\" width=\"{width}\" "))
            .Append("style=\"max-width:100%;height:auto\" font-size=\"11\" fill=\"currentColor\">");
        for (double second = Math.Ceiling(startS); second <= startS + WindowS; second++)
        {
            svg.Append(Invariant($"<path d=\"M{X(second):0.#} {Top}V{bottom}\" stroke=\"#8883\"/>"))
                .Append(Text(X(second), bottom + 15, Invariant($"{second} s"), "middle"));
        }

        foreach (Marker marker in recent.Events)
        {
            double x = X(marker.StartS), length = Math.Max(X(marker.EndS) - x, 1);
            string colour = Palette.Translucent(Palette.Stimulus, marker.DurationS > 0 ? 0.15 : 1);
            svg.Append(Invariant($"<rect x=\"{x:0.#}\" y=\"{Top}\" width=\"{length:0.#}\" height=\"{bottom - Top}\" fill=\"{colour}\"/>"))
                .Append(Text(x + length / 2, Top - 5, Shortened(marker.Label), "middle"));
        }

        foreach ((int row, Signal signal) in signals.Index())
            AppendRow(svg, signal, Top + row * (RowHeight + RowGap), X);
        return svg.Append("</svg>").ToString();
    }

    private static void AppendRow(StringBuilder svg, Signal signal, int top, Func<double, double> x)
    {
        double least = Finite.Min(signal.Samples), greatest = Finite.Max(signal.Samples);
        double Y(double value) => top + RowHeight * (greatest > least ? (greatest - value) / (greatest - least) : 0.5);
        string title = signal.Unit.Length > 0 ? $"{signal.Name} ({signal.Unit})" : signal.Name;
        svg.Append(Text(0, top + RowHeight / 2 + 4, Shortened(title), "start"))
            .Append(Text(Left - 6, top + 9, Readable.Value(greatest), "end"))
            .Append(Text(Left - 6, top + RowHeight, Readable.Value(least), "end"))
            .Append("<path class=\"vasc-trace\" fill=\"none\" stroke-linejoin=\"round\" stroke=\"")
            .Append(SignalColours.Of(signal) is var colour and not Palette.Black ? colour : "currentColor")
            .Append("\" d=\"");
        bool isPenDown = false;
        foreach (int index in Thinned(signal))
        {
            if (!double.IsNaN(signal[index]))
                svg.Append(Invariant($"{(isPenDown ? 'L' : 'M')}{x(signal.TimeAt(index)):0.#} {Y(signal[index]):0.#}"));
            isPenDown = !double.IsNaN(signal[index]);
        }

        svg.Append("\"/>");
    }

    private static IEnumerable<int> Thinned(Signal signal) => Enumerable.Range(0, signal.Length)
        .Chunk((int)Math.Ceiling(WindowS * signal.RateHz * ColumnWidth / PlotWidth))
        .SelectMany(column => new[] { column.MinBy(index => signal[index]), column.MaxBy(index => signal[index]) }.Distinct().Order());

    private static string Shortened(string text) => text.Length > LongestName ? text[..(LongestName - 1)] + '…' : text;

    private static string Text(double x, double y, string text, string anchor) =>
        Invariant($"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\">{Markup.Escape(text)}</text>");
}
