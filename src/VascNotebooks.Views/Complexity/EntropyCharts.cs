using VascNotebooks.Complexity;
using VascNotebooks.Signals;

namespace VascNotebooks.Views;

public static class EntropyCharts
{
    private const double ExcerptS = 8;

    /// <summary>The series, and its entropy profile.</summary>
    public static Figure Plot(this SeriesComplexity result) => new(
        "Series and entropy profile", result,
        new Panel("Position in the series", AxisLabels.Of(result.Series))
            .Line(Enumerable.Range(1, result.Series.Length).Select(i => (double)i), result.Series.Samples, colour: Palette.Measured),
        new Panel(AxisLabels.WithUnit("Tolerance r", result.Series.Unit), "SampEn(r)")
            .Line(result.Profile.Tolerances, result.Profile.SampEn, colour: Palette.Measured)
            .VerticalLine(result.Options.ToleranceSd * result.Sd, Invariant($"{result.Options.ToleranceSd} SD")));

    /// <summary>The AC and DC amplitude of every pulse.</summary>
    /// <param name="spans">Shaded, such as the stressors.</param>
    public static Figure Plot(this AmplitudeSeries result, IEnumerable<Marker>? spans = null)
    {
        PulseAmplitude[] accepted = [.. result.Pulses.Where(pulse => pulse.Accepted)];
        PulseAmplitude[] rejected = [.. result.Pulses.Where(pulse => !pulse.Accepted)];
        return new Figure("Pulse amplitudes", result,
            new Panel("Time (s)", AxisLabels.WithUnit("AC", result.Signal.Unit))
                .Points(accepted.Select(pulse => pulse.OnsetS), accepted.Select(pulse => pulse.Ac), "accepted", ColourOf(result.Signal))
                .Points(rejected.Select(pulse => pulse.OnsetS), rejected.Select(pulse => pulse.Ac), "rejected", Palette.Rejected)
                .Shade(spans ?? [], labelled: true),
            new Panel("Time (s)", AxisLabels.WithUnit("DC", result.Signal.Unit))
                .Points(accepted.Select(pulse => pulse.OnsetS), accepted.Select(pulse => pulse.Dc), colour: ColourOf(result.Signal))
                .Shade(spans ?? []));
    }

    /// <summary>A few seconds of the PPG with its onsets and peaks and, for the published detector, each filtering stage.</summary>
    public static Figure PlotDetection(this AmplitudeSeries result, double fromS, double toS)
    {
        Panel panel = Marked(result, fromS, toS, "PPG", Palette.Ppg);
        foreach ((Signal stage, string colour) in result.Stages.Zip([Palette.Purple, Palette.Blue, Palette.Grey]))
            panel = panel.Line(stage.Slice(fromS, toS), stage.Name, colour);
        return new Figure("Pulse detection", result, panel);
    }

    /// <summary>A row per wavelength: the PPG with its onsets and peaks, and the intervals between pulses.</summary>
    public static Figure PlotWavelengths(this IEnumerable<AmplitudeSeries> wavelengths, double fromS, double toS)
    {
        AmplitudeSeries[] all = [.. wavelengths];
        if (all.Length == 0)
            throw new InputException("There is no wavelength to plot. Pass what PulseAmplitudes.FindAll returns.");
        IEnumerable<Panel> Row(AmplitudeSeries series)
        {
            PulseAmplitude[] shown = Between(series, fromS, toS);
            yield return Marked(series, fromS, toS, null, ColourOf(series.Signal));
            yield return new Panel("Time (s)", "Interval (s)")
                .Points(shown.Select(pulse => pulse.PeakS), shown.Select(pulse => pulse.IntervalS), colour: ColourOf(series.Signal));
        }

        string data = $"{(all[0].IsSimulated ? "Simulated data" : "Data")}: {string.Join(", ", all.Select(series => series.Signal.Name))}";
        return new Figure("Onsets, peaks and intervals by wavelength", data, all.SelectMany(Row)).InColumns(2);
    }

    internal static Figure PlotExcerpt(this AmplitudeSeries result)
    {
        double fromS = result.Pulses.FirstOrDefault(pulse => pulse.Accepted)?.OnsetS ?? result.Signal.StartS;
        return result.PlotDetection(fromS, fromS + ExcerptS);
    }

    private static PulseAmplitude[] Between(AmplitudeSeries series, double fromS, double toS) =>
        [.. series.Pulses.Where(pulse => pulse.OnsetS >= fromS && pulse.PeakS < toS)];

    private static Panel Marked(AmplitudeSeries series, double fromS, double toS, string? name, string colour)
    {
        PulseAmplitude[] shown = Between(series, fromS, toS);
        return new Panel("Time (s)", AxisLabels.Of(series.Signal))
            .Line(series.Signal.Slice(fromS, toS), name, colour)
            .Points(shown.Select(pulse => pulse.PeakS), shown.Select(pulse => pulse.Dc + (series.IsInverted ? -pulse.Ac : pulse.Ac)),
                "peak", Palette.Black)
            .Points(shown.Select(pulse => pulse.OnsetS), shown.Select(pulse => pulse.Dc), "onset", Palette.Orange);
    }

    private static string ColourOf(Signal ppg) => ppg.Name.ToLowerInvariant() switch
    {
        "blue" => Palette.Blue,
        "red" => Palette.Vermilion,
        "ir" or "infrared" => Palette.Purple,
        _ => Palette.Ppg,
    };
}

internal sealed class SeriesComplexityView : ResultView<SeriesComplexity>
{
    public override string Title => "Entropy and fractal dimensions";

    protected override IEnumerable<object> Parts(SeriesComplexity result) => result.Count > 0 ? [result.Plot()] : [];
}

internal sealed class AmplitudeSeriesView : ResultView<AmplitudeSeries>
{
    public override string Title => "Pulse amplitudes";

    protected override IEnumerable<object> Parts(AmplitudeSeries result) => [result.Plot(), result.PlotExcerpt()];
}
