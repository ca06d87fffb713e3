using VascNotebooks.Beats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Beats;

public enum Wave
{
    Ecg,
    Pulse,
}

/// <summary>Simulated waves whose beats fall exactly where a test puts them.</summary>
internal static class Drawn
{
    /// <summary>From a pulse's time to its peak, and the SD of that wave. The tangent to a Gaussian meets its base two SDs early.</summary>
    public const double PulseWidthS = 0.06, PulseRiseS = 2 * PulseWidthS;

    public static double[] Steady(double bpm, double durationS, double firstS = 0.5) =>
        [.. Enumerable.Range(0, (int)Math.Ceiling((durationS - 0.45 - firstS) * bpm / 60)).Select(beat => firstS + beat * 60 / bpm)];

    public static Signal Make(this Wave wave, double[] timesS, double durationS, double rateHz = 250, double noise = 0.005)
    {
        double intervalS = timesS.Length > 1 ? timesS[1] - timesS[0] : 1;
        return Render(timesS, durationS, rateHz, noise, (_, t) => wave == Wave.Ecg ? Complex(t, intervalS) : Pulse(t, intervalS));
    }

    public static BeatTrain Find(this Wave wave, Signal signal, BeatOptions options = null) =>
        wave == Wave.Ecg ? RPeaks.Find(signal, options) : Pulses.Find(signal, options);

    public static double[] Times(this BeatTrain train) => [.. train.Marks.Select(mark => mark.TimeS)];

    public static double Bump(double timeS, double centreS, double widthS) => Math.Exp(-0.5 * Math.Pow((timeS - centreS) / widthS, 2));

    public static double Complex(double t, double intervalS, double tHeight = 0.3, double tWidthS = 0.05)
    {
        double stretch = Math.Sqrt(Math.Min(intervalS, 1.6));
        return 0.15 * Bump(t, -0.16 * stretch, 0.025 * stretch) - 0.15 * Bump(t, -0.028, 0.008) + Bump(t, 0, 0.01)
            - 0.15 * Bump(t, 0.028, 0.008) + tHeight * Bump(t, 0.3 * stretch, tWidthS * Math.Min(stretch, 1));
    }

    public static double Pulse(double t, double intervalS, double dicrotic = 0.35)
    {
        t /= Math.Min(intervalS / 0.8, 1);
        return Bump(t, PulseRiseS, PulseWidthS) + dicrotic * Bump(t, 0.38, 0.075);
    }

    /// <param name="shape">The value of a numbered beat at a time from it.</param>
    public static Signal Render(double[] timesS, double durationS, double rateHz, double noise, Func<int, double, double> shape)
    {
        var random = new SeededRandom(7);
        double[] samples = [.. Enumerable.Range(0, (int)(durationS * rateHz)).Select(_ => random.Normal(0, noise))];
        foreach (var (beat, timeS) in timesS.Index())
        {
            for (int i = Math.Max((int)((timeS - 0.4) * rateHz), 0); i < Math.Min((timeS + 0.9) * rateHz, samples.Length); i++)
                samples[i] += shape(beat, i / rateHz - timeS);
        }

        return new Signal(samples, rateHz, "drawn").AsSimulated();
    }

    public static Signal Altered(this Signal signal, double fromS, double toS, Func<double, double> change) =>
        signal.WithSamples([.. signal.Samples.Select((value, i) =>
            signal.TimeAt(i) >= fromS && signal.TimeAt(i) < toS ? change(value) : value)]);

    public static void AssertTimes(IEnumerable<double> expectedS, IEnumerable<double> actualS, double toleranceS)
    {
        Assert.Equal(expectedS.Count(), actualS.Count());
        Assert.All(expectedS.Zip(actualS), pair => Assert.Equal(pair.First, pair.Second, toleranceS));
    }
}
