using VascNotebooks.Beats;
using VascNotebooks.Cycles.Timing;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Transit.Timing;

/// <summary>Chooses aortic opening once, on the ensemble beat, and follows that wave from beat to beat.</summary>
internal sealed class AorticOpening
{
    public const double HighPassHz = 4, LowPassHz = 60;
    private const double LeastRateHz = 80;
    private const int LeastBeats = 4, SeedBeats = 24;

    // The mean correlation between the beats of the steadiest stretch must pass this, and what chance gives so few beats.
    private const double LeastCoherence = 0.15;

    // A beat enters a template above the first correlation. Noise stays below the second in the median of a beat's neighbours.
    private const double TemplateCorrelation = 0.6, NeighbourhoodCorrelation = 0.65, SameSubjectCorrelation = 0.8;
    private const int NeighbourhoodBeats = 5;
    private const double MostSizeRatio = 4, AllowedJumpMs = 20;

    // The complex around aortic opening decides which wave it is. The wave alone gives the time, so its neighbours cannot pull it.
    private const double ComplexBeforeMs = 50, ComplexAfterMs = 60, WaveReachMs = 24, MostRefinementMs = 10;

    private readonly double[]?[] beats;
    private readonly TransitOptions options;
    private readonly List<string> warnings;
    private readonly string name;

    /// <param name="reference">The same subject's ensemble in another recording, whose choice of wave is kept.</param>
    public AorticOpening(Signal scg, double[] rTimesS, TransitOptions options, ScgEnsemble? reference, List<string> warnings)
    {
        (this.options, this.warnings, name) = (options, warnings, scg.Name);
        var cutter = new WindowCutter(Filtered(scg), ScgGrid.StepMs / 1000);
        beats = Array.ConvertAll(rTimesS, timeS => cutter.Cut(timeS + ScgGrid.FirstMs / 1000, ScgGrid.Length));
        DelaysMs = Array.ConvertAll(beats, beat => Reading.Missing(beat is null ? "missing signal" : "no repeating complex"));
        Confidences = Array.ConvertAll(beats, _ => double.NaN);
        if (Average() is ({ } ensemble, int count) && Choose(ensemble, reference) is (int opening, bool inverted))
        {
            double openingMs = ScgGrid.TimeMsAt(PeakNear(ensemble, opening, inverted));
            Ensemble = new ScgEnsemble([.. ensemble.Select((_, i) => ScgGrid.TimeMsAt(i))], [.. ensemble], openingMs, inverted, count);
            Track(ensemble, opening, inverted);
            DelaysMs = Neighbours.WithoutOutliers(DelaysMs, AllowedJumpMs);
        }
        else
        {
            warnings.Add($"'{name}' has no systolic complex that repeats after the R peaks, so IVCT, PTT and PWV are unavailable.");
        }
    }

    public ScgEnsemble? Ensemble { get; }

    /// <summary>From each R peak to aortic opening.</summary>
    public Reading[] DelaysMs { get; }

    public double[] Confidences { get; }

    /// <summary>A slower signal holds little above the corner anyway.</summary>
    public static bool IsLowPassed(Signal scg) => scg.RateHz > 2.5 * LowPassHz;

    private static Signal Filtered(Signal scg)
    {
        if (scg.RateHz < LeastRateHz)
        {
            throw new InputException(Invariant(
                $"'{scg.Name}' is sampled at {scg.RateHz} Hz, and aortic opening needs {LeastRateHz} Hz. Check --rate and --scg."));
        }

        Signal steady = scg.HighPass(HighPassHz);
        return IsLowPassed(scg) ? steady.LowPass(LowPassHz) : steady;
    }

    private static Range ComplexAround(int opening) =>
        Math.Max(0, opening - ScgGrid.Steps(ComplexBeforeMs))..Math.Min(ScgGrid.Length, opening + ScgGrid.Steps(ComplexAfterMs));

    private static double PeakNear(double[] wave, int index, bool inverted)
    {
        int reach = ScgGrid.Steps(MostRefinementMs);
        double peak = Waveforms.Climb(i => inverted ? -wave[i] : wave[i], index, index - reach, index + reach);
        return double.IsNaN(peak) ? index : peak;
    }

    private static double[] Shifted(double[] wave, int shift, double gain)
    {
        var shifted = new double[wave.Length];
        for (int i = 0; i < shifted.Length; i++)
            shifted[i] = gain * wave[Math.Clamp(i + shift, 0, wave.Length - 1)];
        return shifted;
    }

    // Beats are aligned before they are averaged, because IVCT can change by half a period of the complex within one recording.
    private (double[] Ensemble, int Beats)? Average()
    {
        if (Seed() is not { } seed)
            return null;
        ShiftPath path = ShiftPath.Follow(beats, seed, ScgGrid.Systole);
        double usual = Finite.Median(path.Shifts.Where((_, beat) => path.Correlations[beat] >= TemplateCorrelation).Select(s => (double)s));
        double[][] aligned = [.. Aligned(path, double.IsNaN(usual) ? 0 : (int)usual).OfType<double[]>()];
        return aligned.Length < LeastBeats ? null : (Waveforms.Mean(aligned), aligned.Length);
    }

    // The mean shape of the stretch whose beats are most alike.
    private double[]? Seed()
    {
        double[][] shapes = [.. beats.OfType<double[]>().Select(beat => Waveforms.Standardised(beat.AsSpan(ScgGrid.Systole)))];
        int count = Math.Min(SeedBeats, shapes.Length);
        if (count < LeastBeats)
            return null;
        double[] best = Enumerable.Range(0, shapes.Length / count)
            .Select(block => Waveforms.Mean(shapes[(block * count)..((block + 1) * count)]))
            .MaxBy(mean => Waveforms.Size(mean))!;
        double coherence = (count * Waveforms.Dot(best, best) - 1) / (count - 1);
        return coherence < LeastCoherence + 1.0 / count ? null : [.. new double[ScgGrid.Systole.Start.Value], .. best];
    }

    // The beats that match, each moved onto the template. One that is larger than the median is scaled down to it.
    private double[]?[] Aligned(ShiftPath path, int usualShift)
    {
        double[] sizes = [.. beats.Select((beat, i) =>
            beat is not null && path.Correlations[i] >= TemplateCorrelation ? Waveforms.Size(beat.AsSpan(ScgGrid.Systole)) : double.NaN)];
        double usualSize = Finite.Median(sizes);
        return [.. beats.Select((beat, i) =>
            sizes[i] > 0 ? Shifted(beat!, path.Shifts[i] - usualShift, Math.Min(1, usualSize / sizes[i])) : null)];
    }

    private (int Opening, bool IsInverted)? Choose(double[] ensemble, ScgEnsemble? reference)
    {
        if (options.PinnedAoMs is { } pinnedMs)
            return Pinned(ensemble, pinnedMs);
        if (reference is not null && Matched(ensemble, reference) is { } matched)
            return matched;
        (bool inverted, bool doubtful) = SystolicComplex.SignOf(ensemble, options.ScgPolarity);
        if (new SystolicComplex(ensemble, inverted).Opening is not { } opening)
            return null;
        if (doubtful && new SystolicComplex(ensemble, !inverted).Opening is { } other)
        {
            warnings.Add(Invariant($"'{name}' was read as {(inverted ? "upside down" : "upright")}, with aortic opening ") +
                Invariant($"{ScgGrid.TimeMsAt(opening):0} ms after R; the other sign would give {ScgGrid.TimeMsAt(other):0} ms. ") +
                "Its shape cannot settle this: look at the ensemble beat, and set --scg-polarity or pin the wave with --ao.");
        }

        return (opening, inverted);
    }

    private (int Opening, bool IsInverted) Pinned(double[] ensemble, double pinnedMs)
    {
        bool[] signs = options.ScgPolarity == Polarity.Auto ? [false, true] : [options.ScgPolarity == Polarity.Inverted];
        double DistanceMs((int Index, bool) wave) => Math.Abs(ScgGrid.TimeMsAt(wave.Index) - pinnedMs);
        (int, bool)[] near = [.. signs
            .SelectMany(inverted => new SystolicComplex(ensemble, inverted).Peaks.Select(peak => (peak, inverted)))
            .Where(wave => DistanceMs(wave) <= WaveReachMs)];
        return near.Length > 0 ? near.MinBy(DistanceMs) : throw new InputException(Invariant(
            $"The ensemble beat of '{name}' has no wave near {pinnedMs} ms (--ao). Run without --ao and read the time from its plot."));
    }

    private (int Opening, bool IsInverted)? Matched(double[] ensemble, ScgEnsemble reference)
    {
        int opening = ScgGrid.IndexAt(reference.AoMs);
        ShiftPath match = ShiftPath.Follow([ensemble], [.. reference.Values], ComplexAround(opening));
        if (match.Correlations[0] >= SameSubjectCorrelation)
            return (opening + match.Shifts[0], reference.IsInverted);
        warnings.Add($"'{name}' differs in shape from the subject's first recording, so aortic opening was chosen afresh. " +
            "Check on the ensemble beats that it is the same wave.");
        return null;
    }

    private void Track(double[] ensemble, int opening, bool inverted)
    {
        ShiftPath path = ShiftPath.Follow(beats, ensemble, ComplexAround(opening));
        foreach ((int from, int to, double[][] context) in Neighbours.Blocks(Aligned(path, 0)))
        {
            double[] template = context.Length < LeastBeats ? ensemble : Waveforms.Mean(context);
            Measure(template, PeakNear(template, opening, inverted), path.Shifts, from, to);
        }

        double[] neighbourhood = Running.MedianOfPresent(Confidences, NeighbourhoodBeats);
        for (int beat = 0; beat < beats.Length; beat++)
        {
            if (DelaysMs[beat].Reason is null && neighbourhood[beat] < Math.Min(NeighbourhoodCorrelation, options.MinimumAoConfidence))
                DelaysMs[beat] = Reading.Missing("noisy stretch");
        }
    }

    private void Measure(double[] template, double peak, int[] shifts, int from, int to)
    {
        int opening = (int)Math.Round(peak);
        Range part = ComplexAround(opening);
        double[] complex = Waveforms.Standardised(template.AsSpan(part)), wave = TaperedWave(template, opening);
        double size = Waveforms.Size(template.AsSpan(part)), calibration = peak - Locate(wave, template, opening);
        for (int i = from; i < to; i++)
        {
            if (beats[i] is not { } beat)
                continue;
            double found = Locate(wave, beat, opening + shifts[i]) + calibration;
            int shift = double.IsNaN(found) ? shifts[i] : (int)Math.Round(found - peak);
            Confidences[i] = Math.Clamp(Waveforms.Correlation(complex, beat, part.Start.Value + shift), 0, 1);
            double ratio = Waveforms.Size(beat.AsSpan(ComplexAround(Math.Clamp(opening + shift, 0, ScgGrid.Length)))) / size;
            DelaysMs[i] = ratio is > MostSizeRatio or < 1 / MostSizeRatio ? Reading.Missing("far larger or smaller than the template")
                : double.IsNaN(found) || Confidences[i] < options.MinimumAoConfidence ? Reading.Missing("unlike the template")
                : new Reading(ScgGrid.TimeMsAt(found));
        }
    }

    // The template's own wave under a Hann window, with no response to a constant.
    private static double[] TaperedWave(double[] template, int opening)
    {
        int reach = ScgGrid.Steps(WaveReachMs);
        double[] taper = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(k => 1 + Math.Cos(Math.PI * k / (reach + 1)))];
        double level = Waveforms.Dot(taper, template.AsSpan(opening - reach)) / taper.Sum();
        return [.. taper.Select((weight, k) => weight * (template[opening - reach + k] - level))];
    }

    private static double Locate(double[] wave, double[] beat, int near)
    {
        int half = wave.Length / 2, reach = ScgGrid.Steps(MostRefinementMs);
        return Waveforms.Climb(
            i => Waveforms.Dot(wave, beat.AsSpan(i - half)), near, Math.Max(half, near - reach),
            Math.Min(beat.Length - 1 - half, near + reach));
    }
}
