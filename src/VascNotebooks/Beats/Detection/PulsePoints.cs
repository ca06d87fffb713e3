using VascNotebooks.Beats.Screening;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>Measures a pulse's foot, peak and amplitude, on a wave that is smoothed alike at every rate (−3 dB near 12 Hz).</summary>
/// <param name="trace">Upright.</param>
/// <param name="smooth">From <see cref="Smoothed"/>.</param>
internal sealed class PulsePoints(Trace trace, double[] smooth)
{
    private const double SmoothingS = 0.02;
    private const double SteepestWithinS = 0.05, TroughWithinS = 0.25, PeakWithinS = 0.3, PeakWithinPeriods = 0.45;
    private const double LeastClippedS = 0.06, TroughCornerS = 0.02;


    // An upstroke that is this steep, as a share of its steepest, at the first sample began before the signal did.
    private const double UnderWayShare = 0.25;

    private readonly Kernel slopeKernel = Kernel.FlatTopSlope(SmoothingS * trace.RateHz);

    /// <summary>The tops of the pulses measured so far.</summary>
    public Ceiling Ceiling { get; } = new(trace.RateHz);

    public static double[] Smoothed(Trace trace) => trace.Filtered(Kernel.FlatTop(SmoothingS * trace.RateHz));

    /// <summary>The pulse whose upstroke holds a candidate, or null if its foot lies before the signal.</summary>
    public Mark? Around(Candidate beat)
    {
        SampleRun run = trace.Runs[beat.Run];
        ReadOnlySpan<double> wave = smooth.AsSpan(run.Start, run.Length);
        int centre = beat.Index - run.Start, trough = centre;
        (double steepest, double rise) =
            slopeKernel.Climb(trace.Values.AsSpan(run.Start, run.Length), centre, sign: 1, trace.Count(SteepestWithinS));
        for (int first = Math.Max(centre - trace.Count(TroughWithinS), 0); trough > first && wave[trough - 1] < wave[trough];)
            trough--;
        if (trough == 0 && wave[2] - wave[1] > UnderWayShare * rise)
            return null;

        double low = Summit.At(wave, trough, sign: -1).Value;
        double middle = double.Lerp(wave[(int)steepest], wave[(int)Math.Ceiling(steepest)], steepest % 1);
        double foot = rise > 0 && middle > low ? Math.Max(steepest - (middle - low) / rise, Math.Min(trough, steepest)) : trough;
        double reach = Math.Min(trace.Count(PeakWithinS), beat.Period > 0 ? PeakWithinPeriods * beat.Period : double.MaxValue);
        Mark mark = WithPeak(trace.TimeAt(run.Start + foot), low, beat.Run, Math.Max(centre, (int)Math.Ceiling(foot)), (int)reach);
        mark.UpstrokeS = trace.TimeAt(run.Start + steepest);
        bool isTroughCut = trace.Count(LeastClippedS) * trace.Factor
            <= Clipping.LengthAt(trace.Source.Span, trace.SourceIndexAt(run.Start + trough), trace.Count(TroughCornerS) * trace.Factor);
        mark.Reason ??= isTroughCut ? Reasons.Clipped : null;
        return mark;
    }

    /// <summary>The pulse whose foot a user has placed.</summary>
    public Mark After(double footS)
    {
        int foot = (int)Math.Round(trace.IndexAt(footS)), run = trace.Runs.FindIndex(run => foot >= run.Start && foot < run.End);
        return run < 0 ? new Mark(footS) : WithPeak(footS, smooth[foot], run, foot - trace.Runs[run].Start, trace.Count(PeakWithinS));
    }

    private Mark WithPeak(double footS, double low, int runNumber, int from, int reach)
    {
        SampleRun run = trace.Runs[runNumber];
        ReadOnlySpan<double> wave = smooth.AsSpan(run.Start, run.Length);
        int top = HighestSummit(wave, from, reach);
        if (top == wave.Length - 1)
            return new Mark(footS) { Reason = Reasons.CutOff };
        Summit peak = Summit.At(wave, top, sign: 1);
        var mark = new Mark(footS)
        {
            PeakS = trace.TimeAt(run.Start + peak.Index),
            Top = peak.Value,
            Amplitude = Math.Max(peak.Value - low, 0),
        };
        Ceiling.Add(mark, wave, top, Clipping.LengthAt(trace.Source.Span, trace.SourceIndexAt(run.Start + peak.Index)) / trace.Factor);
        return mark;
    }

    // The highest summit within reach, which passes over a shoulder on the upstroke. Without one, the first summit beyond.
    private static int HighestSummit(ReadOnlySpan<double> wave, int from, int reach)
    {
        int top = -1;
        for (int i = Math.Max(from, 1); i < wave.Length - 1 && (top < 0 || i <= from + reach); i++)
        {
            if (wave[i] >= wave[i + 1] && (top < 0 || (wave[i] > wave[top] && wave[i] > wave[i - 1])))
                top = i;
        }

        return top < 0 ? wave.Length - 1 : top;
    }
}
