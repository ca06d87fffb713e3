using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>Finds QRS complexes as peaks of the ECG's energy in their band.</summary>
internal sealed class QrsDetector : IDetector
{
    public static readonly DetectorKind Kind = new("an ECG", LeastRateHz: 50, WorkingRateHz: 120, trace => new QrsDetector(trace));

    private const double LowHz = 7, HighHz = 22, EnergyWidthS = 0.03;
    private const double RefractoryS = 0.19, ShadowS = 0.38, BlockS = 2;
    private const double HalfComplexS = 0.1, AlignmentS = 0.025, SearchS = 0.07, PeakWidthS = 0.006;
    private readonly Trace trace;
    private readonly Kernel peakKernel;
    private readonly double[] energy;

    private QrsDetector(Trace trace)
    {
        this.trace = trace;
        peakKernel = Kernel.Gaussian(Math.Max(0.7, PeakWidthS * trace.RateHz * trace.Factor));
        energy = new double[trace.Values.Length];
    }

    public (List<Mark> Marks, bool IsInverted) Detect(Polarity polarity)
    {
        List<Candidate> candidates = FindCandidates();
        var path = new BeatPath(RefractoryS * trace.RateHz, ShadowS * trace.RateHz, 3);
        Surroundings.FromBlocks(candidates, trace.Count(BlockS));
        candidates.ForEach(c => c.Evidence = 4 * Math.Min(c.LogHeight - c.LogLevel + 0.9, 1.2));
        List<Candidate> beats = path.Through(candidates);
        if (beats.Count == 0)
            return ([], polarity == Polarity.Inverted);

        Surroundings.FromBeats(candidates, beats, trace.Count(0.15));
        var templates = new Templates(trace.Values, trace.Runs, beats, trace.Count(HalfComplexS), trace.Count(HalfComplexS));
        foreach (Candidate c in candidates)
        {
            c.Evidence = 4 * (Math.Min(c.LogHeight, c.LogLevel + 0.2) - Math.Max((c.LogLevel + c.LogClutter) / 2, c.LogLevel - 1.4));
            if (c.Evidence < -4)
                continue;
            (c.Correlation, c.Shift) = templates.Match(c, trace.Count(AlignmentS));
            c.Evidence += 2 * Math.Max(0, (c.Correlation - 0.7) / 0.3);
        }

        beats = path.Through(candidates);
        bool inverted = polarity == Polarity.Auto ? templates.Shapes.Sum(shape => shape.Max() + shape.Min()) < 0 : polarity == Polarity.Inverted;
        int sign = inverted ? -1 : 1;
        int[] apexes = [.. templates.Shapes.Select(shape => Array.IndexOf(shape, inverted ? shape.Min() : shape.Max()) - templates.Before)];
        return (beats.ConvertAll(beat => Judge(beat, beat.Correlation > 0.8
            ? Climb(beat, beat.Index + beat.Shift + apexes[templates.PartAt(beat.Index)], sign)
            : LargestDeflection(beat))), inverted);
    }

    public Mark MarkAt(double timeS, bool isInverted) => new(timeS);

    private List<Candidate> FindCandidates()
    {
        SosFilter band = FilterDesign.BandPass(LowHz, HighHz, trace.RateHz, 2);
        Kernel smoother = Kernel.Gaussian(EnergyWidthS * trace.RateHz);
        var candidates = new List<Candidate>();
        foreach ((int number, SampleRun run) in trace.Runs.Index())
        {
            double[] power = trace.Values[run.Start..run.End];
            band.ZeroPhase(power);
            for (int i = 0; i < power.Length; i++)
                power[i] *= power[i];
            smoother.Apply(power, energy.AsSpan(run.Start, run.Length));
            for (int i = run.Start + 1; i < run.End - 1; i++)
            {
                if (energy[i] > energy[i - 1] && energy[i] >= energy[i + 1])
                    candidates.Add(new Candidate(i, number, Math.Sqrt(energy[i])));
            }
        }

        return candidates;
    }

    private static Mark Judge(Candidate beat, double timeS)
    {
        bool standsOut = beat.LogHeight - beat.LogClutter > 0.9, typical = beat.Correlation > 0.8;
        return new Mark(timeS)
        {
            Amplitude = beat.Height,
            Quality = Math.Clamp(beat.Correlation, 0, 1),
            IsConvincing = standsOut || beat.Correlation > 0.9,
            IsEctopic = standsOut && !typical,
            Reason = standsOut || typical ? null : Reasons.Noise,
        };
    }

    private double LargestDeflection(Candidate beat)
    {
        SampleRun run = trace.Runs[beat.Run];
        double At(int index) => trace.Values[Math.Clamp(index, run.Start, run.End - 1)];
        int reach = trace.Count(SearchS), half = trace.Count(HalfComplexS);
        double baseline = (At(beat.Index - half) + At(beat.Index + half)) / 2;
        int apex = Enumerable.Range(beat.Index - reach, 2 * reach + 1).MaxBy(index => Math.Abs(At(index) - baseline));
        return Climb(beat, apex, At(apex) < baseline ? -1 : 1);
    }

    // The nearest summit of the lightly smoothed ECG, at its full rate.
    private double Climb(Candidate beat, int start, int sign)
    {
        SampleRun run = trace.SourceRuns[beat.Run];
        ReadOnlySpan<double> ecg = trace.Source.Span.Slice(run.Start, run.Length);
        int i = Math.Clamp((int)trace.SourceIndexAt(start) - run.Start, 1, ecg.Length - 2);
        double here = sign * peakKernel.At(ecg, i), ahead = sign * peakKernel.At(ecg, i + 1), behind = sign * peakKernel.At(ecg, i - 1);
        int step = ahead >= behind ? 1 : -1;
        if (step < 0)
            (ahead, behind) = (behind, ahead);
        for (int left = trace.Count(AlignmentS) * trace.Factor; left > 0 && ahead > here && i > 1 && i < ecg.Length - 2; left--)
        {
            i += step;
            (behind, here, ahead) = (here, ahead, sign * peakKernel.At(ecg, i + step));
        }

        return trace.Source.TimeAt(run.Start + i + step * Parabola.VertexOffset(behind, here, ahead));
    }
}
