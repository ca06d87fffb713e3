using MathNet.Numerics;

namespace VascNotebooks.Signals;

/// <summary>Band-limited values between samples. Nothing is interpolated across a gap or extrapolated past an end.</summary>
public static class Resampling
{
    private const int Lobes = 12;
    private const int StepsPerLobe = 512;
    private const double KaiserShape = 8;
    private const double IndexSlack = 1e-6;

    private static readonly double[] Kernel = [.. Enumerable.Range(0, Lobes * StepsPerLobe + 2).Select(step =>
    {
        double x = Math.Min((double)step / StepsPerLobe, Lobes);
        return Trig.Sinc(x) * SpecialFunctions.BesselI0(KaiserShape * Math.Sqrt(1 - x * x / (Lobes * Lobes)))
            / SpecialFunctions.BesselI0(KaiserShape);
    })];

    /// <summary>
    /// Changes the rate by Kaiser-windowed sinc interpolation. The band is flat to 0.39 of the lower rate, and what would alias into it
    /// is cut by 80 dB.
    /// </summary>
    public static Signal Resample(this Signal signal, double rateHz)
    {
        if (InputException.ThrowUnlessPositive(rateHz, "The new sampling rate") == signal.RateHz)
            return signal;
        double count = Math.Floor((signal.Length - 1) * rateHz / signal.RateHz + IndexSlack) + 1;
        if (count > Array.MaxLength)
            throw new InputException(Invariant($"'{signal.Name}' would have {count:0} samples at {rateHz} Hz. Choose a lower rate."));
        return signal.ResampleOnto(rateHz, signal.StartS, (int)Math.Max(count, 0));
    }

    /// <summary>As <see cref="Resample"/>, onto a given grid. Times that the signal does not cover are missing.</summary>
    internal static Signal ResampleOnto(this Signal signal, double rateHz, double startS, int count)
    {
        var values = new double[count];
        Array.Fill(values, double.NaN);
        double first = signal.IndexAt(startS), stride = signal.RateHz / rateHz;
        foreach (SampleRun run in signal.Runs())
        {
            ReadOnlySpan<double> samples = signal.Span.Slice(run.Start, run.Length);
            int from = (int)Math.Clamp(Math.Ceiling((run.Start - first - IndexSlack) / stride), 0, count);
            int to = (int)Math.Clamp(Math.Floor((run.End - 1 - first + IndexSlack) / stride) + 1, 0, count);
            for (int i = from; i < to; i++)
                values[i] = Interpolate(samples, first + i * stride - run.Start, Math.Max(stride, 1));
        }

        return signal.WithSamples(values, rateHz, startS);
    }

    /// <summary>The band-limited value at a fractional position in samples with none missing.</summary>
    /// <param name="stretch">Above 1, lowers the cutoff by that factor.</param>
    internal static double Interpolate(ReadOnlySpan<double> samples, double position, double stretch = 1)
    {
        double sum = 0, weights = 0, stepsPerSample = StepsPerLobe / stretch;
        int last = (int)Math.Floor(position + Lobes * stretch);
        for (int i = (int)Math.Ceiling(position - Lobes * stretch); i <= last; i++)
        {
            double step = Math.Abs(i - position) * stepsPerSample;
            int whole = (int)step;
            double weight = Kernel[whole] + (step - whole) * (Kernel[whole + 1] - Kernel[whole]);
            sum += weight * ((uint)i < (uint)samples.Length ? samples[i] : Reflected(samples, i));
            weights += weight;
        }

        return sum / weights;
    }

    private static double Reflected(ReadOnlySpan<double> samples, int index)
    {
        int end = index < 0 ? 0 : samples.Length - 1;
        return 2 * samples[end] - samples[Math.Clamp(2 * end - index, 0, samples.Length - 1)];
    }
}
