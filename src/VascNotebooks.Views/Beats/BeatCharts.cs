using VascNotebooks.Beats;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Signals;

namespace VascNotebooks.Views;

public static class BeatCharts
{
    /// <summary>The signal with its beats, manual edits and unusable spans marked, over the heart rate of each interval.</summary>
    public static Figure Plot(this BeatTrain beats) => beats.Plot(beats.Signal.StartS, beats.Signal.EndS);

    /// <summary>The same between two times, in full detail if they are close.</summary>
    public static Figure Plot(this BeatTrain beats, double fromS, double toS)
    {
        Signal signal = beats.Signal.Slice(fromS, toS);
        List<Mark> marks = beats.Marks.FindAll(mark => mark.TimeS >= fromS && mark.TimeS < toS);
        Marker[] unusable = Shading(beats, fromS, toS);
        Panel Dots(Panel panel, IEnumerable<double> timesS, string name, string colour) =>
            timesS.Where(time => time < toS).ToArray() is { Length: > 0 } times
                ? panel.Points(times, times.Select(time => ValueAt(beats.Signal, time)), name, colour)
                : panel;

        Panel wave = Panel.Of(signal).Shade(unusable, unusable.Length > 0 ? "Unusable" : null, Palette.Rejected);
        wave = Dots(wave, TimesOf(marks, mark => mark.Accepted && !mark.IsEctopic), beats is PulseSeries ? "Foot" : "R peak", Palette.Blue);
        wave = Dots(wave, marks.Where(mark => mark.Accepted).Select(mark => mark.PeakS), "Peak", Palette.Purple);
        wave = Dots(wave, TimesOf(marks, mark => mark.IsEctopic), "Ectopic", Palette.Orange);
        wave = Dots(wave, TimesOf(marks, mark => !mark.Accepted), "Rejected", Palette.Rejected);
        Panel rate = new Panel("Time (s)", "Heart rate (bpm)")
            .Shade(unusable, colour: Palette.Rejected)
            .Line(marks.Select(m => m.TimeS), marks.Select(m => m.IsTrusted ? 60 / m.IntervalS : double.NaN), colour: Palette.Blue);
        return new Figure(beats is PulseSeries ? "Pulses and their rate" : "R peaks and heart rate", beats, wave, rate);
    }

    /// <summary>The histogram of the normal intervals, and each against the next (the Poincaré plot).</summary>
    public static Figure PlotVariability(this BeatTrain beats)
    {
        var pairs = beats.Marks.Zip(beats.Marks.Skip(1)).Where(pair => pair.First.IsNormal && pair.Second.IsNormal).ToArray();
        Panel histogram = new Panel("Normal interval (ms)", "Intervals")
            .Histogram(beats.Marks.Where(mark => mark.IsNormal).Select(mark => 1000 * mark.IntervalS), colour: Palette.Blue);
        Panel poincare = new Panel("Interval (ms)", "Next interval (ms)").Points(
            pairs.Select(pair => 1000 * pair.First.IntervalS), pairs.Select(pair => 1000 * pair.Second.IntervalS), colour: Palette.Blue);
        return new Figure("Variability", beats, histogram, poincare).InColumns(2);
    }

    private static IEnumerable<double> TimesOf(List<Mark> marks, Func<Mark, bool> test) => marks.Where(test).Select(mark => mark.TimeS);

    // Each shaded span is a shape of its own on the page, so a long recording shows only its longest.
    private static Marker[] Shading(BeatTrain beats, double fromS, double toS, int most = 200) => [.. beats.UnusableSpans
        .Select(span => new Marker(span.Reason, Math.Max(span.StartS, fromS), Math.Min(span.EndS, toS) - Math.Max(span.StartS, fromS)))
        .Where(marker => marker.DurationS > 0)
        .OrderByDescending(marker => marker.DurationS)
        .Take(most)];

    /// <summary>Where a mark at this time stands on the drawn line.</summary>
    internal static double ValueAt(this Signal signal, double timeS)
    {
        double index = Math.Clamp(signal.IndexAt(timeS), 0, signal.Length - 1);
        return double.Lerp(signal[(int)index], signal[(int)Math.Ceiling(index)], index % 1);
    }
}

internal sealed class BeatView : ResultView<BeatTrain>
{
    private const double DetailS = 10;
    private const int LeastPlotted = 20;

    public override string Title => "Beats";

    protected override IEnumerable<object> Parts(BeatTrain result)
    {
        yield return result.Plot();
        List<Mark>? clean = Stretches.Runs(result.Marks, i => result.Marks[i].IsTrusted).MaxBy(run => run.Count);
        if (result.Signal.DurationS > 3 * DetailS && clean is not null)
        {
            double fromS = clean[0].TimeS - clean[0].IntervalS / 2;
            Figure detail = result.Plot(fromS, fromS + DetailS);
            yield return detail with { Title = "Ten seconds of the longest clean run", Panels = [detail.Panels[0]], RowHeightPx = 220 };
        }

        if (result.Marks.Count(mark => mark.IsNormal) >= LeastPlotted)
            yield return result.PlotVariability();
        if (result.UnusableSpans.Length > 0)
            yield return new CaptionedTable("Unusable spans", result.SpanTable());
    }
}
