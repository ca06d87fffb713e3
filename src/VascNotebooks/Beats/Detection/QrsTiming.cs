using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>
/// Times a complex at a summit of the lightly smoothed ECG. The typical beat says which summit, so that the time does not jump between
/// the R and S waves, or between the two humps of a notched complex.
/// </summary>
internal sealed class QrsTiming
{
    public const double SmoothingS = 0.007;
    private const double SearchS = 0.07, BaselineS = 0.1, ClimbS = 0.025, LeastClippedS = 0.04;
    private const double LeastCorrelation = 0.6;

    // Where the typical complex has no wave on the chosen side with this share of its swing, as after a change of lead, the other serves.
    private const double LeastShare = 0.33;

    private readonly Trace trace;
    private readonly double[] smooth;
    private readonly Templates templates;
    private readonly Kernel kernel;
    private readonly (int Offset, int Sign)[] apexes;

    public QrsTiming(Trace trace, double[] smooth, Templates templates, Polarity polarity)
    {
        (this.trace, this.smooth, this.templates) = (trace, smooth, templates);
        kernel = Kernel.Gaussian(SmoothingS * trace.RateHz * trace.Factor);
        int reach = trace.Count(SearchS);
        double[][] cores = [.. templates.Parts.Select(part => Core(part, reach))];
        IsInverted = polarity == Polarity.Auto ? cores.Sum(core => core.Max() + core.Min()) < 0 : polarity == Polarity.Inverted;
        apexes = Array.ConvertAll(cores, core =>
        {
            double high = core.Max(), low = core.Min();
            double chosen = IsInverted ? low : high;
            bool isWave = chosen != core[0] && chosen != core[^1] && Math.Abs(chosen) >= LeastShare * (high - low);
            bool switches = polarity == Polarity.Auto && !isWave && Math.Abs(chosen) < Math.Max(high, -low);
            return IsInverted != switches ? (Array.IndexOf(core, low) - reach, -1) : (Array.IndexOf(core, high) - reach, 1);
        });
    }

    public bool IsInverted { get; }

    public (double TimeS, bool IsClipped) Locate(Candidate beat)
    {
        (int offset, int sign) = beat.Correlation > LeastCorrelation ? apexes[templates.PartAt(beat.Index)] : LargestDeflection(beat);
        SampleRun run = trace.SourceRuns[beat.Run];
        ReadOnlySpan<double> ecg = trace.Source.Span.Slice(run.Start, run.Length);
        int start = (int)trace.SourceIndexAt(beat.Index + beat.Shift + offset) - run.Start;
        double summit = kernel.Climb(ecg, start, sign, trace.Count(ClimbS) * trace.Factor).Index;
        return (trace.Source.TimeAt(run.Start + summit), Plateaus.IsClippedAt(ecg, summit, trace.Count(LeastClippedS) * trace.Factor));
    }

    // The middle of a typical beat, measured from its median, which is near the baseline.
    private static double[] Core(Template template, int reach)
    {
        double baseline = Finite.Median(template.Shape);
        return Array.ConvertAll(template.Shape[(template.Window.Before - reach)..(template.Window.Before + reach + 1)], y => y - baseline);
    }

    private (int Offset, int Sign) LargestDeflection(Candidate beat)
    {
        SampleRun run = trace.Runs[beat.Run];
        double At(int offset) => smooth[Math.Clamp(beat.Index + offset, run.Start, run.End - 1)];
        int reach = trace.Count(SearchS), side = trace.Count(BaselineS);
        double baseline = (At(-side) + At(side)) / 2;
        int apex = Enumerable.Range(-reach, 2 * reach + 1).MaxBy(offset => Math.Abs(At(offset) - baseline));
        return (apex - beat.Shift, At(apex) < baseline ? -1 : 1);
    }
}
