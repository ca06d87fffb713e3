using VascNotebooks.Numerics;
using VascNotebooks.Statistics;

namespace VascNotebooks.Elastance;

/// <summary>A value with its 95 % interval over beats.</summary>
internal readonly record struct Estimate(double Value, Interval Ci);

internal sealed record CurveEstimate(ElastancePoint[] Points, Estimate MassG);

/// <summary>The three ways from beats to an elastance curve.</summary>
internal static class Estimators
{
    private const int Timings = 12, PeakTiming = 5, JackknifeBlocks = 10, FewestBlocks = 3;
    private const double Confidence = 0.95;

    public static CurveEstimate LockIn(BeatProfile[] beats, double? knownMassG)
    {
        Estimate[] estimates = Jackknife(beats, some =>
        {
            var fit = new InertiaFit(some, beat => beat.InPhase, knownMassG);
            return [.. fit.Elastance, fit.MassG];
        });
        Estimate mass = knownMassG is { } known ? new Estimate(known, Interval.Missing) : estimates[^1];
        return new CurveEstimate(Points(Enumerable.Range(0, PhaseAxis.Points).Select(PhaseAxis.Phase), estimates), mass);
    }

    /// <summary>As many points as a beat has vibration cycles, one of them at the peak.</summary>
    /// <param name="beats">Of one frequency.</param>
    public static ElastancePoint[] Single(BeatProfile[] beats, double cyclesPerBeat)
    {
        int count = double.IsNaN(cyclesPerBeat) ? 0 : (int)Math.Round(cyclesPerBeat);
        double firstPhase = PeakPhase(beats) % (1.0 / count);
        double[] phases = [.. Enumerable.Range(0, count).Select(cycle => firstPhase + (double)cycle / count)];
        return Points(phases, Jackknife(beats, some => Array.ConvertAll(phases, phase => MeanAt(some, beat => beat.AtPeaks, phase))));
    }

    /// <summary>T1 and T12 are the cycle's ends and T5 the largest force; the others lie evenly between. Mass is the mean slope.</summary>
    public static CurveEstimate Multiple(BeatProfile[] beats)
    {
        double peak = PeakPhase(beats);
        double[] phases = [.. Enumerable.Range(1, Timings).Select(timing => timing <= PeakTiming
            ? peak * (timing - 1) / (PeakTiming - 1)
            : double.Lerp(peak, 1, (double)(timing - PeakTiming) / (Timings - PeakTiming)))];
        Estimate[] estimates = Jackknife(beats, some =>
        {
            Regression[] lines = Array.ConvertAll(phases, phase => Line(Readings(some, beat => beat.AtPeaks, phase)));
            return [.. lines.Select(line => line.Intercept), -Finite.Mean(lines.Select(line => line.Slope))];
        });
        return new CurveEstimate(Points(phases, estimates), estimates[^1]);
    }

    /// <summary>The slope, through the origin, of the quadrature part against ω.</summary>
    public static Estimate Viscosity(BeatProfile[] beats) => Jackknife(beats, some =>
    [
        some.Sum(beat => beat.Omega * beat.Quadrature.Where(double.IsFinite).Sum())
        / some.Sum(beat => beat.Omega * beat.Omega * beat.Quadrature.Count(double.IsFinite)),
    ])[0];

    public static FrequencyReading[] Readings(BeatProfile[] beats, Func<BeatProfile, double[]> stiffness, double phase) =>
    [
        .. beats.GroupBy(beat => beat.FrequencyHz).OrderBy(group => group.Key)
            .Select(group => new FrequencyReading(group.Key, MeanAt(group, stiffness, phase))),
    ];

    private static Regression Line(FrequencyReading[] readings) => Stat.Regress(
        readings.Select(reading => Math.Pow(Math.Tau * reading.FrequencyHz, 2)), readings.Select(reading => reading.StiffnessDynCm));

    private static double MeanAt(IEnumerable<BeatProfile> beats, Func<BeatProfile, double[]> stiffness, double phase) =>
        Finite.Mean(beats.Select(beat => PhaseAxis.ValueAt(stiffness(beat), phase)));

    /// <summary>Found on the mean beat, because each beat's own largest reading would favour noise.</summary>
    private static double PeakPhase(BeatProfile[] beats)
    {
        double[] curve = new InertiaFit(beats, beat => beat.AtPeaks).Elastance;
        return PhaseAxis.Phase(Array.IndexOf(curve, curve.Max()));
    }

    private static ElastancePoint[] Points(IEnumerable<double> phases, Estimate[] estimates) =>
        [.. phases.Zip(estimates, (phase, estimate) => new ElastancePoint(phase, estimate.Value, estimate.Ci))];

    /// <summary>Leaves out runs of consecutive beats, since neighbours share a breath and a frequency, and so their errors.</summary>
    private static Estimate[] Jackknife(BeatProfile[] beats, Func<BeatProfile[], double[]> statistics)
    {
        double[] values = statistics(beats);
        int blocks = Math.Min(JackknifeBlocks, beats.Length);
        if (blocks < FewestBlocks)
            return Array.ConvertAll(values, value => new Estimate(value, Interval.Missing));
        double[][] without =
            [.. Enumerable.Range(0, blocks).Select(block => statistics([.. beats.Where((_, i) => i * blocks / beats.Length != block)]))];
        double widening = Tails.CriticalT(Confidence, blocks - 1) * (blocks - 1) / Math.Sqrt(blocks);
        return [.. values.Select((value, k) => new Estimate(value, without.All(partial => double.IsFinite(partial[k]))
            ? Interval.Around(value, widening * Finite.Sd(without.Select(partial => partial[k])))
            : Interval.Missing))];
    }
}
