using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Elastance;

/// <summary>Finds the stretches of steady vibration in a displacement, from the strongest tone of each short frame.</summary>
internal sealed class Drive
{
    /// <summary>Frequencies closer than this are one.</summary>
    public const double SameFrequencyHz = 0.4;

    public const double LowestHz = 15, ShortestStepS = 0.6;

    private const double FrameS = 0.25, LeastToneShare = 0.5, RampShare = 0.85;
    private const int HopsPerFrame = 4, MainLobeBins = 2, Harmonics = 5;

    // Mains hum in a pause is a steady tone too, but far weaker than the drive.
    private const double LeastAmplitudeShare = 0.05, LeastAmplitudeMm = 0.0005;

    private readonly Signal displacement;
    private readonly double[] window;
    private readonly Complex[] spectrum;
    private readonly int reach, hop;

    private Drive(Signal displacement)
    {
        this.displacement = displacement;
        reach = (int)(FrameS * displacement.RateHz / 2);
        hop = 2 * reach / HopsPerFrame;
        window = Window.Hann(2 * reach + 1);
        spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)window.Length)];
    }

    private readonly record struct Frame(int Centre, double FrequencyHz, double Strength);

    /// <param name="displacement">In centimetres, without a large offset.</param>
    public static DriveStep[] FindSteps(Signal displacement, string source)
    {
        if (displacement.RateHz < 4 * LowestHz || displacement.DurationS < ShortestStepS)
            return [];
        var drive = new Drive(displacement);
        DriveStep[] steps =
            [.. drive.SteadyRuns().Select(WithoutRamps).Where(drive.IsLongEnough).Select(run => drive.Measure(run, source))];
        double least = Math.Max(LeastAmplitudeMm, LeastAmplitudeShare * steps.Select(step => step.AmplitudeMm).DefaultIfEmpty().Max());
        return [.. steps.Where(step => step.AmplitudeMm >= least)];
    }

    private static List<Frame> WithoutRamps(List<Frame> run)
    {
        double least = RampShare * Finite.Median(run.Select(frame => frame.Strength));
        return run[run.FindIndex(frame => frame.Strength >= least)..(run.FindLastIndex(frame => frame.Strength >= least) + 1)];
    }

    private bool IsLongEnough(List<Frame> run) => run.Count * hop >= ShortestStepS * displacement.RateHz;

    private IEnumerable<List<Frame>> SteadyRuns()
    {
        List<Frame> run = [];
        double sumHz = 0;
        for (int centre = reach; centre + reach < displacement.Length; centre += hop)
        {
            Frame frame = StrongestTone(centre);
            if (run.Count > 0 && !(Math.Abs(frame.FrequencyHz - sumHz / run.Count) <= SameFrequencyHz))
            {
                yield return run;
                (run, sumHz) = ([], 0);
            }

            if (double.IsNaN(frame.FrequencyHz))
                continue;
            run.Add(frame);
            sumHz += frame.FrequencyHz;
        }

        if (run.Count > 0)
            yield return run;
    }

    /// <summary>The frequency is NaN unless one tone holds most of the frame's power above the pulse's band.</summary>
    private Frame StrongestTone(int centre)
    {
        ReadOnlySpan<double> samples = displacement.Span.Slice(centre - reach, window.Length);
        double level = 0, binHz = displacement.RateHz / spectrum.Length;
        foreach (double sample in samples)
            level += sample / samples.Length;
        Array.Clear(spectrum);
        for (int i = 0; i < samples.Length; i++)
            spectrum[i] = (samples[i] - level) * window[i];
        Fourier.Forward(spectrum, FourierOptions.NoScaling);

        int lowest = (int)(LowestHz / binHz), peak = lowest, lobe = (int)Math.Ceiling(MainLobeBins / FrameS / binHz);
        for (int bin = lowest; bin < spectrum.Length / 2; bin++)
            peak = Power(bin) > Power(peak) ? bin : peak;
        if (peak == lowest || !(Power(Math.Max(peak - lobe, lowest), peak + lobe) > LeastToneShare * Power(lowest, spectrum.Length / 2)))
            return new Frame(centre, double.NaN, 0);
        double offset = Parabola.VertexOffset(Math.Log(Power(peak - 1)), Math.Log(Power(peak)), Math.Log(Power(peak + 1)));
        return new Frame(centre, (peak + offset) * binHz, Math.Sqrt(Power(Math.Max(peak - lobe, 0), peak + lobe)));
    }

    private double Power(int bin) => spectrum[bin].MagnitudeSquared();

    private double Power(int firstBin, int lastBin)
    {
        double sum = 0;
        for (int bin = firstBin; bin <= Math.Min(lastBin, spectrum.Length / 2); bin++)
            sum += Power(bin);
        return sum;
    }

    /// <summary>Refines the frequency from the phase's advance between frames.</summary>
    private DriveStep Measure(List<Frame> run, string source)
    {
        double rough = Finite.Median(run.Select(frame => frame.FrequencyHz)) / displacement.RateHz;
        Complex[] tone = Phasors(run, rough);
        Complex expected = Complex.FromPolarCoordinates(1, Math.Tau * rough * hop);
        double slip = Finite.Median(tone.Zip(tone.Skip(1), (before, after) => (after / before / expected).Phase));
        double cyclesPerSample = rough + slip / (Math.Tau * hop), amplitude = Finite.Median(tone.Select(phasor => phasor.Magnitude));

        // A harmonic keeps its phase against the fundamental, and noise does not.
        double harmonicPower = Enumerable.Range(2, Harmonics - 1).Where(k => k * cyclesPerSample < 0.5).Sum(k =>
            (Phasors(run, k * cyclesPerSample).Zip(tone, (harmonic, first) => harmonic * Complex.FromPolarCoordinates(1, -k * first.Phase))
                .Aggregate(Complex.Add) / run.Count).MagnitudeSquared());
        return new DriveStep(
            source,
            displacement.TimeAt(run[0].Centre - hop / 2),
            displacement.TimeAt(run[^1].Centre + hop / 2),
            cyclesPerSample * displacement.RateHz,
            amplitude * ProbeUnits.MillimetresPerCm,
            2 * cyclesPerSample < 0.5 ? 100 * Math.Sqrt(harmonicPower) / amplitude : double.NaN);
    }

    private Complex[] Phasors(List<Frame> run, double cyclesPerSample)
    {
        var demodulator = new Demodulator(window, cyclesPerSample);
        return [.. run.Select(frame => demodulator.At(displacement.Span, frame.Centre))];
    }
}
