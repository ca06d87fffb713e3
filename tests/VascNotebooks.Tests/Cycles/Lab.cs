using VascNotebooks.Formats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;

namespace VascNotebooks.Tests.Cycles;

internal static class Lab
{
    private static readonly Lazy<Recording[]> IcuRecords = new(() =>
        [.. Directory.GetFiles(Require.SharedData("icu"), "*.hea").Order(StringComparer.Ordinal).Select(path => RecordingFile.Load(path))]);

    public static Recording[] Icu => IcuRecords.Value;

    public static Recording Through(this Recording recording, params string[] faults) =>
        SensorChain.Apply(recording, faults.Select(SensorFault.Parse));

    /// <summary>A channel that is late by a delay that changes with time.</summary>
    public static Signal Delayed(this Signal signal, Func<double, double> delayAtS) =>
        signal.WithSamples([.. signal.Samples.Select((_, i) =>
        Resampling.Interpolate(signal.Span, Math.Clamp(i - delayAtS(signal.TimeAt(i)) * signal.RateHz, 0, signal.Length - 1)))]);

    /// <summary>From 0 to 1, over some seconds around a time.</summary>
    public static double Ramp(double timeS, double middleS, double widthS = 3) => 0.5 + 0.5 * Math.Tanh((timeS - middleS) / widthS);

    /// <summary>Beat times whose rate follows a function, with a scatter of 2 %.</summary>
    public static double[] Rhythm(Func<double, double> bpmAt, double durationS, int seed = 1)
    {
        var random = new SeededRandom(seed);
        List<double> timesS = [0.5];
        while (timesS[^1] < durationS - 2)
            timesS.Add(timesS[^1] + 60 / bpmAt(timesS[^1]) * random.Normal(1, 0.02));
        return [.. timesS];
    }

    /// <summary>The number of one-to-one matches.</summary>
    public static int Matches(double[] referenceS, double[] foundS, double delayS = 0) =>
        Beats.RealBeatTests.Errors(referenceS, foundS, delayS).Count;

    public static double[] AcceptedTimes(this VascNotebooks.Beats.BeatTrain train) =>
        [.. train.Marks.Where(mark => mark.Accepted).Select(mark => mark.TimeS)];
}
