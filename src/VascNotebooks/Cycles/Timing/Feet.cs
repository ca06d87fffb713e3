using MathNet.Numerics.LinearAlgebra;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Cycles.Timing;

/// <summary>
/// Times the foot of each pulse, where its slope has come a quarter of the way from the diastolic slope to the steepest. A trough moves
/// far when a sensor's high-pass or a faster heart tilts diastole, and this point does not. It is found on the running average pulse, and
/// carried to each pulse by matching its upstroke.
/// </summary>
/// <param name="Versions">
/// Two with the same mean, each with a time for each pulse. A match that leaves the baseline's tilt free is steadier where pulses overlap
/// or the baseline wanders; one that does not, where the upstroke's shape varies.
/// </param>
/// <param name="RunUpS">
/// How long the usual upstroke takes to reach its foot. A brisker one takes less, which is no earlier arrival, so all are given this.
/// </param>
internal sealed record Feet(Reading[][] Versions, double RunUpS)
{
    public const string Definition = "the point at which the slope of the running average pulse had come a quarter of the way from its " +
        "diastolic value to its steepest, corrected for changes in the upstroke's length, " +
        "and carried to each pulse by matching its upstroke";

    /// <summary>Every rate is brought to this step.</summary>
    public const double StepS = 0.005;

    /// <summary>A window runs from 200 ms before the tangent foot, which is at this point, to 150 ms after it.</summary>
    public const int Centre = 40;

    private const int Length = 71, AverageReach = 2;

    // The upstroke that is matched, in points around the tangent foot, and the furthest that a match may move it.
    private const int UpstrokeBefore = 14, UpstrokeAfter = 12, MostShift = 6;
    private const int MostSteps = 6;
    private const double SettledShift = 0.002;

    // The diastolic slope is read before the point of half the steepest slope, by this many times that point's distance from the steepest.
    private const double SlopeShare = 0.25, DiastoleLead = 1.5;

    // The run-up is this share of the time that the slope takes from a quarter to three quarters. That share is 0.5 for an upstroke that
    // starts as a parabola, and 1.3 for one that starts as the fourth power of time.
    private const double RunUpShare = 0.9;

    /// <param name="tangentsS">Each pulse's tangent foot, or NaN to leave it out.</param>
    public static Feet Find(Signal wave, int sign, double[] tangentsS)
    {
        var cutter = new WindowCutter(wave, StepS);
        double[]?[] windows = Array.ConvertAll(tangentsS, timeS =>
            SmoothWindow(cutter, sign, timeS) is { } window ? Waveforms.Standardised(window) : null);
        var blocks = Neighbours.Blocks(windows).Where(block => block.Context.Length > 0)
            .Select(block => (block.From, block.To, Template: Waveforms.Mean(block.Context)))
            .Select(block => (block.From, block.To, block.Template, Upstroke: UpstrokeOf(block.Template)))
            .ToList();
        double runUp = Finite.Median(blocks.Select(block => block.Upstroke.RunUp));
        Reading[] Matched(bool freeTilt)
        {
            Reading[] feet = Array.ConvertAll(windows, _ => Reading.Missing("missing signal"));
            foreach ((int from, int to, double[] template, (double foot, double ownRunUp)) in blocks)
            {
                (double[] size, double[] delay) = UpstrokeProbes(template, freeTilt);
                for (int i = from; i < to; i++)
                {
                    if (windows[i] is not { } window)
                        continue;
                    double timeS = tangentsS[i] + (foot - ownRunUp + runUp - Centre + Shift(window, size, delay)) * StepS;
                    feet[i] = double.IsNaN(timeS) ? Reading.Missing("upstroke unlike its neighbours") : new Reading(timeS);
                }
            }

            return feet;
        }

        return new Feet([Matched(freeTilt: true), Matched(freeTilt: false)], runUp * StepS);
    }

    /// <summary>Upright, and through a moving average of five points. Null if it touches a gap or an end.</summary>
    public static double[]? SmoothWindow(WindowCutter cutter, int sign, double centreS)
    {
        if (double.IsNaN(centreS) || cutter.Cut(centreS - (Centre + AverageReach) * StepS, Length + 2 * AverageReach) is not { } raw)
            return null;
        var smooth = new double[Length];
        for (int i = 0; i < Length; i++)
        {
            for (int k = 0; k <= 2 * AverageReach; k++)
                smooth[i] += sign * (raw[i + k] - raw[0]) / (2 * AverageReach + 1);
        }

        return smooth;
    }

    // In points, between samples. Slope k lies midway between points k and k + 1.
    private static (double Foot, double RunUp) UpstrokeOf(double[] template)
    {
        double[] slopes = [.. template.Skip(1).Select((value, i) => value - template[i])];
        Summit steepest =
            Summit.At(slopes, Enumerable.Range(Centre - MostShift, slopes.Length - Centre + MostShift).MaxBy(k => slopes[k]), 1);
        double Crossing(double level)
        {
            int k = (int)steepest.Index;
            while (k > 0 && slopes[k] > level)
                k--;
            return k + 1 < slopes.Length && slopes[k + 1] > slopes[k]
                ? k + Math.Clamp((level - slopes[k]) / (slopes[k + 1] - slopes[k]), 0, 1) : k;
        }

        double half = Crossing(steepest.Value / 2), diastolic = Between(slopes, Math.Max(half - DiastoleLead * (steepest.Index - half), 0));
        double quarter = Crossing(double.Lerp(diastolic, steepest.Value, SlopeShare));
        return (quarter + 0.5, RunUpShare * (Crossing(double.Lerp(diastolic, steepest.Value, 1 - SlopeShare)) - quarter));
    }

    // Weights that give an upstroke's size and its size times its delay, by least squares, whatever its level.
    private static (double[] Size, double[] Delay) UpstrokeProbes(double[] template, bool freeTilt)
    {
        var design = Matrix<double>.Build.DenseOfRowArrays(
            Enumerable.Range(Centre - UpstrokeBefore, UpstrokeBefore + UpstrokeAfter + 1)
                .Select(i => new[] { template[i], (template[i - 1] - template[i + 1]) / 2, 1, i - Centre }[..(freeTilt ? 4 : 3)]));
        var probes = design.TransposeThisAndMultiply(design).Inverse().TransposeAndMultiply(design);
        return (probes.Row(0).ToArray(), probes.Row(1).ToArray());
    }

    // Gauss–Newton steps, in points. NaN if the upstroke does not match.
    private static double Shift(double[] window, double[] size, double[] delay)
    {
        double shift = 0;
        Span<double> upstroke = stackalloc double[size.Length];
        for (int step = 0; step < MostSteps; step++)
        {
            for (int k = 0; k < upstroke.Length; k++)
                upstroke[k] = Between(window, Centre - UpstrokeBefore + k + shift);
            double height = Waveforms.Dot(size, upstroke), move = Waveforms.Dot(delay, upstroke) / height;
            shift += Math.Clamp(move, -MostShift / 2.0, MostShift / 2.0);
            if (!(height > 0 && Math.Abs(shift) <= MostShift))
                return double.NaN;
            if (Math.Abs(move) < SettledShift)
                break;
        }

        return shift;
    }

    // Quadratic through the three nearest points, which is exact enough after the moving average.
    private static double Between(double[] wave, double position)
    {
        int i = Math.Clamp((int)Math.Round(position), 1, wave.Length - 2);
        double u = position - i;
        return wave[i] + u * (wave[i + 1] - wave[i - 1]) / 2 + u * u * (wave[i + 1] - 2 * wave[i] + wave[i - 1]) / 2;
    }
}
