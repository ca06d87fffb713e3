using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>Finds pulses by their upstrokes.</summary>
internal sealed class PulseDetector : IDetector
{
    public static readonly DetectorKind Kind = new("a pulse wave", LeastRateHz: 15, WorkingRateHz: 100, trace => new PulseDetector(trace));

    private const double FineWidthS = 0.02, CoarseWidthS = 0.045;
    private const double RefractoryS = 0.2, ShadowS = 0.45, BlockS = 2;
    private readonly Trace trace;
    private readonly Kernel fine, fineSlope;
    private readonly double[] slope;

    private PulseDetector(Trace trace)
    {
        this.trace = trace;
        double width = Math.Max(1, FineWidthS * trace.RateHz);
        (fine, fineSlope) = (Kernel.FlatTop(width), Kernel.FlatTopSlope(width));
        slope = new double[trace.Values.Length];
        Kernel coarse = Kernel.FlatTopSlope(Math.Max(1, CoarseWidthS * trace.RateHz));
        foreach (SampleRun run in trace.Runs)
            coarse.Apply(trace.Values.AsSpan(run.Start, run.Length), slope.AsSpan(run.Start, run.Length));
    }

    public (List<Mark> Marks, bool IsInverted) Detect(Polarity polarity)
    {
        bool inverted = polarity == Polarity.Auto ? slope.Chunk(trace.Count(BlockS)).Sum(Skew) < 0 : polarity == Polarity.Inverted;
        for (int i = 0; inverted && i < slope.Length; i++)
            slope[i] = -slope[i];
        List<Candidate> candidates = FindCandidates();
        var path = new BeatPath(RefractoryS * trace.RateHz, ShadowS * trace.RateHz, 4);
        Surroundings.FromBlocks(candidates, trace.Count(BlockS));
        candidates.ForEach(c => c.Evidence = 4 * Math.Min(c.LogHeight - c.LogLevel + 0.9, 1.2));
        List<Candidate> beats = path.Through(candidates);
        if (beats.Count == 0)
            return ([], inverted);

        Surroundings.FromBeats(candidates, beats, trace.Count(0.1));
        foreach (Candidate c in candidates)
            c.Evidence = 4 * (Math.Min(c.LogHeight, c.LogLevel + 0.2) - Math.Max((c.LogLevel + c.LogClutter) / 2, c.LogLevel - 1.6));
        beats = path.Through(candidates);
        if (beats.Count == 0)
            return ([], inverted);
        double period = Math.Clamp(Finite.Median(beats.Select(beat => beat.Period)), trace.Count(0.3), trace.Count(1));
        var templates = new Templates(slope, trace.Runs, beats, (int)(0.3 * period), (int)(0.6 * period));
        beats.ForEach(beat => beat.Correlation = templates.Match(beat, 1).Correlation);
        return (beats.ConvertAll(beat => Measure(beat, inverted ? -1 : 1)), inverted);
    }

    public Mark MarkAt(double timeS, bool isInverted) => new(timeS);

    private static double Skew(double[] block)
    {
        double mean = block.Average(), squares = 0, cubes = 0;
        foreach (double value in block)
            (squares, cubes) = (squares + (value - mean) * (value - mean), cubes + (value - mean) * (value - mean) * (value - mean));
        return squares > 0 ? cubes / (squares * Math.Sqrt(squares)) : 0;
    }

    private List<Candidate> FindCandidates()
    {
        var candidates = new List<Candidate>();
        foreach ((int number, SampleRun run) in trace.Runs.Index())
        {
            for (int i = run.Start + 1; i < run.End - 1; i++)
            {
                if (slope[i] > 0 && slope[i] > slope[i - 1] && slope[i] >= slope[i + 1])
                    candidates.Add(new Candidate(i, number, slope[i]));
            }
        }

        return candidates;
    }

    private Mark Measure(Candidate beat, int sign)
    {
        SampleRun run = trace.Runs[beat.Run];
        ReadOnlySpan<double> wave = trace.Values.AsSpan(run.Start, run.Length);
        int centre = beat.Index - run.Start;
        (double steepest, double rise) = Summit(fineSlope, wave, centre, sign, 0, trace.Count(0.05));
        (double trough, double low) = Summit(fine, wave, centre, -sign, -1, trace.Count(0.25));
        (double peak, double high) = Summit(fine, wave, centre, sign, 1, trace.Count(0.35));
        int whole = (int)Math.Round(steepest);
        double level = sign * fine.At(wave, whole) + (steepest - whole) * rise;
        double foot = rise > 0 ? Math.Clamp(steepest - (level + low) / rise, Math.Min(trough, steepest), steepest) : trough;
        return new Mark(trace.TimeAt(run.Start + foot))
        {
            PeakS = trace.TimeAt(run.Start + peak),
            Amplitude = high + low,
            Quality = Math.Clamp(beat.Correlation, 0, 1),
            IsConvincing = beat.Correlation > 0.9,
            Reason = beat.Correlation > 0.8 ? null : Reasons.Shape,
        };
    }

    private static (double Index, double Value) Summit(Kernel kernel, ReadOnlySpan<double> wave, int i, int sign, int step, int reach)
    {
        if (step == 0)
            step = sign * (kernel.At(wave, i + 1) - kernel.At(wave, i - 1)) >= 0 ? 1 : -1;
        double behind = sign * kernel.At(wave, i - step), here = sign * kernel.At(wave, i), ahead = sign * kernel.At(wave, i + step);
        for (; reach > 0 && ahead > here && i > 0 && i < wave.Length - 1; reach--)
        {
            i += step;
            (behind, here, ahead) = (here, ahead, sign * kernel.At(wave, i + step));
        }

        double offset = here >= ahead && here >= behind ? Parabola.VertexOffset(behind, here, ahead) : 0;
        return (i + step * offset, here + offset * (ahead - behind) / 4);
    }
}
