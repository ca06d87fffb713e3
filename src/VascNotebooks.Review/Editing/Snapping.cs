using VascNotebooks.Beats;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Review;

/// <summary>Times the wave under a click as the detector would, since a hand is many milliseconds off.</summary>
internal static class Snapping
{
    private const double ContextS = 1.5, LeastContextS = 0.2;
    private const double QrsWithinS = 0.06, UpstrokeWithinS = 0.2, UpstrokeWidthS = 0.048;

    // As in the detector, a wave against the channel's sign is taken only if it is this many times larger.
    private const double OppositeRatio = 3;

    /// <returns>The R peak or the foot; the time itself where no wave can be timed.</returns>
    public static double Snap(BeatTrain train, double timeS)
    {
        double tempo = train.Findings.Tempo;
        Signal near = train.Findings.Screened.Repaired.Slice(timeS - ContextS / tempo, timeS + ContextS / tempo);
        SampleRun run = near.Runs().Find(run => near.TimeAt(run.Start) <= timeS && timeS < near.TimeAt(run.End));
        if (run.Length < LeastContextS / tempo * near.RateHz)
            return timeS;
        Signal upright = near.Slice(near.TimeAt(run.Start), near.TimeAt(run.End)).Map(value => train.IsInverted ? -value : value);
        return train is PulseSeries ? Foot(upright, timeS, tempo) : RPeak(upright, timeS, tempo);
    }

    private static double RPeak(Signal ecg, double timeS, double tempo)
    {
        var kernel = Kernel.Gaussian(QrsTiming.SmoothingS / tempo * ecg.RateHz);
        double baseline = Finite.Median(ecg.Slice(timeS - 0.3 / tempo, timeS + 0.3 / tempo).Samples);
        double Height(int index) => kernel.At(ecg.Span, index) - baseline;
        int[] within = Around(ecg.IndexAt(timeS), QrsWithinS / tempo * ecg.RateHz, ecg.Length);
        int top = within.MaxBy(Height), bottom = within.MinBy(Height);
        (int start, int sign) = -Height(bottom) > OppositeRatio * Height(top) ? (bottom, -1) : (top, 1);
        return ecg.TimeAt(kernel.Climb(ecg.Span, start, sign, within.Length / 4).Index);
    }

    private static double Foot(Signal pulse, double timeS, double tempo)
    {
        using var trace = new Trace(pulse, pulse.Runs(), PulseDetector.Kind.WorkingRateHz, tempo);
        double[] slope = trace.Filtered(Kernel.FlatTopSlope(UpstrokeWidthS * trace.RateHz));
        int steepest = Around(trace.IndexAt(timeS), UpstrokeWithinS * trace.RateHz, trace.Runs[0].Length).MaxBy(index => slope[index]);
        return new PulsePoints(trace, PulsePoints.Smoothed(trace)).Around(new Candidate(steepest, run: 0, height: 0))?.TimeS ?? timeS;
    }

    private static int[] Around(double index, double reach, int length) =>
        [.. Enumerable.Range((int)(index - reach), (int)(2 * reach) + 2).Select(i => Math.Clamp(i, 0, length - 1))];
}
