using VascNotebooks.Numerics;

namespace VascNotebooks.Simulation;

internal static class ScgWaveform
{
    public const double OpeningMilliG = 10;

    // Mitral closure, trough, aortic opening, trough, rapid ejection and what follows: ms from aortic opening, height and SD in ms.
    // Times and heights are rounded from the average beats of records b010, b012, b009, b017 and b019 of the CEBS database
    // (García-González et al. 2013), which has no labels; the naming of the waves is ours.
    private static readonly (double AtMs, double Height, double SdMs)[][] Shapes =
    [
        [(-37, 0.3, 7), (-18, -0.7, 7), (0, 1, 7), (19, -0.8, 7), (38, 0.3, 7), (55, -0.4, 9)],
        [(-38, 0.15, 7), (-18, -0.6, 7), (0, 1, 7), (18, -0.8, 7), (60, 0.55, 9), (133, -0.25, 14)],
        [(-52, 0.1, 9), (-27, -0.7, 9), (0, 1, 11), (46, -0.6, 15), (110, 0.2, 16)],
        [(-48, 0.15, 8), (-23, -0.7, 9), (0, 1, 7), (18, -0.6, 6), (38, 0.7, 9), (86, -0.45, 12)],
        [(-45, 1.2, 8), (-23, -1.4, 8), (0, 1, 8), (20, -0.15, 6), (42, 0.8, 9), (69, -0.5, 12)],
    ];

    private const int Opening = 2, Ejection = 4;
    private const double TallEjection = 1.3;

    public static int ShapeCount => Shapes.Length;

    /// <summary>In milli-g from second 0. The noiseless wave peaks exactly at each beat's aortic opening.</summary>
    public static double[] Render(
        SimulatedTransitBeat[] beats, TransitSimulationOptions options, int count, SlowNoise breathing, SeededRandom random)
    {
        double[] scg = SlowCurve.Sample(time => 0.5 * breathing.At(time), options.RateHz, count);
        double[] timesS = Array.ConvertAll(beats, beat => beat.TimeS);
        foreach ((int index, SimulatedTransitBeat beat) in beats.Index())
        {
            // A stronger contraction is a shorter and slightly tighter one.
            double squeeze = Math.Pow(beat.IvctMs / options.IvctMs, 0.3), gain = 1 + 0.1 * breathing.At(beat.TimeS);
            (double AtMs, double Height, double SdMs)[] waves = Array.ConvertAll(
                Shapes[options.ScgShape], wave => (wave.AtMs * squeeze, wave.Height * random.Normal(1, 0.06), wave.SdMs * squeeze));
            if (random.Uniform() < options.TallEjectionShare)
                waves[Ejection].Height = TallEjection * waves[Opening].Height;
            double originS = beat.TimeS + (beat.IvctMs - PeakMs(waves)) / 1000;
            double closureMs = 330 * Math.Sqrt(Math.Min(HeartRhythm.IntervalBefore(timesS, index), 1.1));
            foreach ((double atMs, double height, double sdMs) in waves.Append((closureMs, 0.45, 8)).Append((closureMs + 20, -0.45, 8)))
                Waves.AddGaussian(scg, options.RateHz, originS + atMs / 1000, sdMs / 1000, gain * height);
        }

        double scale = options.InvertScg ? -OpeningMilliG : OpeningMilliG;
        return Array.ConvertAll(scg, value => scale * (value + random.Normal(0, options.ScgNoise)));
    }

    // The neighbouring waves move the summit off the centre of its own. Newton's method finds it.
    private static double PeakMs((double AtMs, double Height, double SdMs)[] waves)
    {
        double peakMs = 0;
        for (int step = 0; step < 5; step++)
        {
            double slope = 0, bend = 0;
            foreach ((double atMs, double height, double sdMs) in waves)
            {
                double z = (peakMs - atMs) / sdMs, value = height * Math.Exp(-z * z / 2);
                (slope, bend) = (slope - value * z / sdMs, bend + value * (z * z - 1) / (sdMs * sdMs));
            }

            peakMs -= slope / bend;
        }

        return peakMs;
    }
}
