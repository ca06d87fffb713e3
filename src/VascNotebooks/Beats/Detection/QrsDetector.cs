using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats.Detection;

/// <summary>Finds QRS complexes among the peaks of the ECG's energy in their band.</summary>
internal sealed class QrsDetector(Trace trace) : IDetector
{
    public const double LowHz = 8, HighHz = 30;
    public static readonly DetectorKind Kind =
        new("an ECG", LeastRateHz: 50, WorkingRateHz: 120, NoiseQuality: 0.62, LowestToneHz: 4, trace => new QrsDetector(trace));

    private const double EnergyWidthS = 0.025;
    private const double HalfComplexS = 0.12, AlignmentS = 0.035, GuardS = 0.15;
    private const double ShadowS = 0.38, Stiffness = 3;
    private const int FloorPeaks = 6, Refinements = 3;

    // A peak counts as a beat down to a margin below the level. That is a share of the way to the floor and the clutter, within limits.
    private const double FirstFloorShare = 0.5, FirstMostMargin = 1.4, LeastMargin = 0.3;
    private const double FloorShare = 0.3, ClutterShare = 0.25, MostMargin = 2.1;

    // The typical shape adds evidence. Another shape takes none away, because ectopic beats have one.
    private const double ShapeWeight = 2, LeastLikeness = 0.7;

    public Detected Detect(Polarity polarity, Guide? guide)
    {
        List<Candidate> candidates = FindCandidates();
        var path = new BeatPath(trace, ShadowS, Stiffness);
        Surroundings.LevelFromBlocks(candidates, trace);
        foreach (Candidate c in candidates)
            c.Evidence = c.HeightEvidence(Math.Clamp(FirstFloorShare * (c.Level - c.Floor), LeastMargin, FirstMostMargin));
        List<Candidate> beats = path.Through(candidates);
        if (beats.Count == 0)
            return new Detected([], polarity == Polarity.Inverted);

        double[] smooth = trace.Filtered(Kernel.Gaussian(QrsTiming.SmoothingS * trace.RateHz));
        var complex = new Shapes(smooth, trace.Runs, trace.Count(HalfComplexS), trace.Count(HalfComplexS));
        var templates = new Templates(beats, trace, _ => complex);
        for (int pass = 0; pass < Refinements; pass++)
        {
            Surroundings.HeightsFrom(beats, candidates, trace, GuardS);
            Surroundings.PeriodFrom(beats, candidates, _ => true);
            Weigh(candidates, templates, path.LeastEvidence);
            beats = path.Through(candidates);
            if (beats.Count == 0)
                break;
        }

        var timing = new QrsTiming(trace, smooth, templates, polarity);
        return new Detected(QrsVerdicts.Judge(beats, timing, trace, smooth), timing.IsInverted, WidthS: timing.WidthOf(beats));
    }

    public Mark MarkAt(double timeS) => new(timeS);

    private void Weigh(List<Candidate> candidates, Templates templates, double leastEvidence)
    {
        int alignment = trace.Count(AlignmentS);
        foreach (Candidate c in candidates)
        {
            double margin = FloorShare * (c.Level - c.Floor) + ClutterShare * (c.Level - c.Clutter);
            c.Evidence = c.HeightEvidence(Math.Clamp(margin, LeastMargin, MostMargin));
            if (c.Evidence <= leastEvidence)
                continue;
            templates.Match(c, alignment);
            c.Evidence += ShapeWeight * Math.Max(c.Correlation - LeastLikeness, 0) / (1 - LeastLikeness);
        }
    }

    // The floor is the running median of the valleys between the peaks.
    private List<Candidate> FindCandidates()
    {
        SosFilter band = FilterDesign.BandPass(LowHz, Math.Min(HighHz, 0.4 * trace.RateHz), trace.RateHz, order: 2);
        Kernel smoother = Kernel.Gaussian(EnergyWidthS * trace.RateHz);
        double[] powers = trace.NewArray(), energies = trace.NewArray();
        var candidates = new List<Candidate>();
        foreach ((int number, SampleRun run) in trace.Runs.Index())
        {
            Span<double> power = powers.AsSpan(run.Start, run.Length), energy = energies.AsSpan(run.Start, run.Length);
            trace.Values.AsSpan(run.Start, run.Length).CopyTo(power);
            band.ZeroPhase(power);
            foreach (ref double value in power)
                value *= value;
            smoother.Apply(power, energy);
            AddPeaks(energy, run.Start, number, candidates);
        }

        double[] floors = Running.Median([.. candidates.Select(candidate => candidate.Floor)], FloorPeaks);
        for (int i = 0; i < floors.Length; i++)
        {
            candidates[i].Floor = floors[i];
            candidates[i].Sharpness = Math.Log(trace.Roughness(candidates[i], HalfComplexS / 2) + double.Epsilon);
        }

        return candidates;
    }

    private static void AddPeaks(ReadOnlySpan<double> energy, int start, int run, List<Candidate> candidates)
    {
        for (int i = 0; i < energy.Length - 1;)
        {
            while (i < energy.Length - 1 && !(energy[i + 1] > energy[i]))
                i++;
            double valley = energy[i] + double.Epsilon;
            while (i < energy.Length - 1 && energy[i + 1] > energy[i])
                i++;
            if (i < energy.Length - 1)
                candidates.Add(new Candidate(start + i, run, Math.Log(energy[i]) / 2) { Floor = Math.Log(valley) / 2 });
        }
    }
}
