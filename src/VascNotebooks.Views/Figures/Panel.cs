using System.Collections.Immutable;
using VascNotebooks.Signals;

namespace VascNotebooks.Views;

/// <summary>
/// One pair of axes. Each method returns a new panel with one more layer. A layer with a name enters the legend, and keeps its colour in
/// every panel of the figure; long series are thinned by min/max; missing values break a line.
/// </summary>
/// <param name="XLabel">With its unit, as "Time (s)".</param>
public sealed record Panel(string XLabel, string YLabel)
{
    public string Title { get; init; } = "";

    public (double From, double To)? XRange { get; init; }

    public (double From, double To)? YRange { get; init; }

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    internal ImmutableList<Layer> Layers { get; private init; } = [];

    internal ImmutableList<Guide> Guides { get; private init; } = [];

    internal string? Remark { get; private init; }

    internal bool HasCategories { get; private init; }

    internal bool IsGrid { get; private init; }

    /// <summary>A signal against time, labelled with its name and unit.</summary>
    public static Panel Of(Signal signal, string? colour = null) =>
        new Panel("Time (s)", AxisLabels.Of(signal)).Line(signal, colour: colour ?? SignalColours.Of(signal));

    public Panel Titled(string title) => this with { Title = title };

    public Panel Line(Signal signal, string? name = null, string? colour = null, bool dashed = false)
    {
        int[] kept = Thinning.MinMax(signal.Span);
        return Add(name, colour, Traces.Line(kept.Select(i => signal.TimeAt(i)), kept.Select(i => signal[i]), dashed, width: 1.2));
    }

    public Panel Line(IEnumerable<double> x, IEnumerable<double> y, string? name = null, string? colour = null, bool dashed = false)
    {
        (double[] xs, double[] ys, int[] kept) = Thinned(x, y);
        return Add(name, colour, Traces.Line(kept.Select(i => xs[i]), kept.Select(i => ys[i]), dashed, width: 1.8));
    }

    /// <param name="errors">Half the length of each point's vertical error bar.</param>
    public Panel Points(
        IEnumerable<double> x, IEnumerable<double> y, string? name = null, string? colour = null, IEnumerable<double>? errors = null)
    {
        (double[] xs, double[] ys, int[] kept) = Thinned(x, y);
        double[]? bars = errors is null ? null : OnePerValue(errors, ys.Length);
        return Add(name, colour, Traces.Points(
            Props.Numbers(kept.Select(i => xs[i])), kept.Select(i => ys[i]), bars is null ? null : kept.Select(i => bars[i]),
            joined: false));
    }

    /// <summary>A value per category, as points with error bars, joined by a line.</summary>
    public Panel Profile(
        IEnumerable<string> categories, IEnumerable<double> y, string? name = null, string? colour = null,
        IEnumerable<double>? errors = null) =>
        Add(name, colour, Traces.Points(categories.Select(Props.Text).ToArray(), y, errors, joined: true)) with { HasCategories = true };

    /// <summary>A bar per category. Several calls stand side by side.</summary>
    public Panel Bars(
        IEnumerable<string> categories, IEnumerable<double> y, string? name = null, string? colour = null,
        IEnumerable<double>? errors = null) =>
        Add(name, colour, Traces.Bars(categories, y, errors)) with { HasCategories = true };

    /// <summary>A box plot with its points, at one category.</summary>
    public Panel Box(string category, IEnumerable<double> values, string? colour = null) =>
        Add(null, colour, Traces.Box(category, values)) with { HasCategories = true };

    public Panel Histogram(IEnumerable<double> values, string? name = null, string? colour = null) =>
        Add(name, colour, Traces.Histogram(values));

    /// <summary>The area between two curves, such as an interval.</summary>
    public Panel Band(IEnumerable<double> x, IEnumerable<double> low, IEnumerable<double> high, string? name = null, string? colour = null)
    {
        (double[] xs, double[] lows, int[] kept) = Thinned(x, low);
        double[] highs = OnePerValue(high, xs.Length);
        return Add(name, colour, Traces.Band([.. kept.Select(i => (xs[i], lows[i], highs[i]))]));
    }

    /// <summary>A matrix with its values printed. A range that starts below 0 gets a diverging scale.</summary>
    public Panel Heatmap(IEnumerable<string> columns, IEnumerable<string> rows, double[][] values, double least, double most) =>
        Add(null, null, Traces.Heatmap(columns, rows, values, least, most)) with { HasCategories = true, IsGrid = true };

    /// <summary>Shades spans, and draws a line at events without a duration.</summary>
    /// <param name="name">One legend entry for all of them.</param>
    /// <param name="labelled">Prints each one's own label above the panel.</param>
    public Panel Shade(IEnumerable<Marker> spans, string? name = null, string colour = Palette.Stimulus, bool labelled = false) =>
        (name is null ? this : Add(name, colour, Traces.Swatch())) with
        {
            Guides = Guides.AddRange(spans.Select(span => new Guide(true, span.StartS, span.EndS, labelled ? span.Label : null, colour))),
        };

    public Panel HorizontalLine(double y, string? label = null, string colour = Palette.Grey) =>
        this with { Guides = Guides.Add(new Guide(false, y, y, label, colour)) };

    public Panel VerticalLine(double x, string? label = null, string colour = Palette.Grey) =>
        this with { Guides = Guides.Add(new Guide(true, x, x, label, colour)) };

    /// <summary>A few words in the top left corner, such as a fit's R².</summary>
    public Panel Note(string text) => this with { Remark = Remark is null ? text : $"{Remark}\n{text}" };

    /// <summary>Bars whose error bars span each effect's interval, which need not be symmetric.</summary>
    internal Panel EffectBars(IEnumerable<string> categories, Statistics.EffectSize[] effects, string name, string colour) =>
        Add(name, colour, Traces.Bars(
            categories, effects.Select(e => e.Value), effects.Select(e => e.Ci.High - e.Value), effects.Select(e => e.Value - e.Ci.Low)))
        with
        { HasCategories = true };

    private static (double[] X, double[] Y, int[] Kept) Thinned(IEnumerable<double> x, IEnumerable<double> y)
    {
        double[] xs = [.. x], ys = OnePerValue(y, xs.Length);
        return (xs, ys, Thinning.MinMax(ys));
    }

    private static double[] OnePerValue(IEnumerable<double> values, int count) => values.ToArray() is var all && all.Length == count
        ? all
        : throw new InputException($"The series of one layer must be equally long, but have {count} and {all.Length} values.");

    private Panel Add(string? name, string? colour, Func<string, Props> draw) =>
        this with { Layers = Layers.Add(new Layer(name, colour, draw)) };
}

/// <param name="Draw">Gives the trace in a colour.</param>
internal sealed record Layer(string? Name, string? Colour, Func<string, Props> Draw);

/// <summary>A line or a shaded span right across a panel.</summary>
internal sealed record Guide(bool IsVertical, double From, double To, string? Label, string Colour);
