using VascNotebooks.Beats.Screening;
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
    private const int WidthsSampled = 15;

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
        Deflections[] parts = [.. templates.Parts.Select(part => Deflections.Of(part, reach, trace.Count(Deflections.RiseS)))];
        IsInverted = polarity == Polarity.Auto ? parts.Sum(part => part.Uprightness) < 0 : polarity == Polarity.Inverted;
        int sign = IsInverted ? -1 : 1;
        apexes = Array.ConvertAll(parts, part => part.Apex(polarity == Polarity.Auto && !part.HasWave(sign) ? -sign : sign));
    }

    public bool IsInverted { get; }

    public (double TimeS, bool IsClipped) Locate(Candidate beat)
    {
        (int offset, int sign) = beat.Correlation > LeastCorrelation ? apexes[templates.PartAt(beat.Index)] : LargestDeflection(beat);
        SampleRun run = trace.SourceRuns[beat.Run];
        ReadOnlySpan<double> ecg = trace.Source.Span.Slice(run.Start, run.Length);
        int start = (int)trace.SourceIndexAt(beat.Index + beat.Shift + offset) - run.Start;
        double summit = kernel.Climb(ecg, start, sign, trace.Count(ClimbS) * trace.Factor).Index;
        return (trace.Source.TimeAt(run.Start + summit), Clipping.LengthAt(ecg, summit) >= trace.Count(LeastClippedS) * trace.Factor);
    }

    /// <summary>The median time over which the complex stays further from the baseline than half its largest wave does.</summary>
    public double WidthOf(List<Candidate> beats)
    {
        int reach = trace.Count(BaselineS) * trace.Factor;
        double Width(Candidate beat)
        {
            SampleRun run = trace.SourceRuns[beat.Run];
            int centre = (int)trace.SourceIndexAt(beat.Index);
            double[] complex = trace.Source.Span[Math.Max(centre - reach, run.Start)..Math.Min(centre + reach, run.End)].ToArray();
            double baseline = Finite.Median(complex), half = complex.Max(value => Math.Abs(value - baseline)) / 2;
            return complex.Count(value => Math.Abs(value - baseline) > half) / trace.Source.RateHz;
        }

        return Finite.Median(beats.Where((_, i) => i % (beats.Count / WidthsSampled + 1) == 0).Select(Width));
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
