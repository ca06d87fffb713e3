using MathNet.Numerics.LinearAlgebra;
using VascNotebooks.Beats;
using VascNotebooks.Signals;

namespace VascNotebooks.Transit.Timing;

/// <summary>
/// Times the foot of each pulse. Every rate is brought to the paper's 200 Hz, so that its counts of points keep their meaning.
/// </summary>
internal static class Feet
{
    private const double StepS = 0.005;
    private const int AverageReach = 2, ParabolaReach = 6;

    // A window runs from 200 ms before the tangent foot to 100 ms after it.
    private const int Centre = 40, Length = 61;

    // The upstroke that is matched, in points around the tangent foot, and the furthest that a match may move it.
    private const int UpstrokeBefore = 14, UpstrokeAfter = 12, MostShift = 6;

    // Going back from the upstroke, an average pulse has reached its trough when its slope is below this share of the steepest.
    private const double LevelSlope = 0.01;
    private const int MostSteps = 6;
    private const double SettledShift = 0.002;

    /// <summary>
    /// In seconds, one for each pulse. <see cref="FootMethod.Tracked"/> gives two versions with the same mean. A match that leaves the
    /// baseline's tilt free is steadier where pulses overlap or the baseline wanders; one that does not, where the upstroke's shape varies.
    /// </summary>
    public static Reading[][] Find(PulseSeries pulses, FootMethod method)
    {
        Signal ppg = pulses.IsInverted ? pulses.Signal.Map(value => -value) : pulses.Signal;
        var cutter = new WindowCutter(ppg, StepS);
        double[] tangentsS = [.. pulses.Pulses.Select(pulse => pulse.Accepted ? pulse.FootS : double.NaN)];
        Reading[][] versions = method switch
        {
            FootMethod.Tangent => [Array.ConvertAll(tangentsS, timeS => new Reading(timeS))],
            FootMethod.Parabola => [Array.ConvertAll(tangentsS, timeS => Published(cutter, OnSample(timeS, ppg)))],
            _ => Tracked(cutter, tangentsS),
        };
        return Array.ConvertAll(versions, feet =>
            pulses.Pulses.Select((pulse, i) => pulse.Accepted ? feet[i] : Reading.Missing(pulse.Reason ?? "rejected pulse")).ToArray());
    }

    private static double OnSample(double timeS, Signal ppg) => ppg.StartS + Math.Round((timeS - ppg.StartS) / StepS) * StepS;

    private static double[]? SmoothWindow(WindowCutter cutter, double centreS)
    {
        if (double.IsNaN(centreS) || cutter.Cut(centreS - (Centre + AverageReach) * StepS, Length + 2 * AverageReach) is not { } raw)
            return null;
        var smooth = new double[Length];
        for (int i = 0; i < Length; i++)
        {
            for (int k = 0; k <= 2 * AverageReach; k++)
                smooth[i] += (raw[i + k] - raw[0]) / (2 * AverageReach + 1);
        }

        return smooth;
    }

    private static Reading Published(WindowCutter cutter, double centreS)
    {
        if (SmoothWindow(cutter, centreS) is not { } window)
            return Reading.Missing("missing signal");
        int lowest = Enumerable.Range(ParabolaReach, Centre + 1).MinBy(i => window[i]);
        double vertex = Vertex(window, lowest);
        return lowest > ParabolaReach && Math.Abs(vertex - lowest) <= ParabolaReach
            ? new Reading(centreS + (vertex - Centre) * StepS)
            : Reading.Missing("no trough before the upstroke");
    }

    // The minimum of the least-squares parabola around a point; NaN if it opens downwards.
    private static double Vertex(double[] wave, int around)
    {
        const double MeanSquare = ParabolaReach * (ParabolaReach + 1) / 3.0;
        double slope = 0, slopeNorm = 0, bend = 0, bendNorm = 0;
        for (int k = -ParabolaReach; k <= ParabolaReach; k++)
        {
            double even = k * k - MeanSquare;
            (slope, slopeNorm) = (slope + k * wave[around + k], slopeNorm + k * k);
            (bend, bendNorm) = (bend + even * wave[around + k], bendNorm + even * even);
        }

        return bend > 0 ? around - slope / slopeNorm / (2 * bend / bendNorm) : double.NaN;
    }

    private static Reading[][] Tracked(WindowCutter cutter, double[] tangentsS)
    {
        double[]?[] windows = Array.ConvertAll(tangentsS, timeS =>
            SmoothWindow(cutter, timeS) is { } window ? Shapes.Standardised(window) : null);
        return [Matched(windows, tangentsS, freeTilt: true), Matched(windows, tangentsS, freeTilt: false)];
    }

    private static Reading[] Matched(double[]?[] windows, double[] tangentsS, bool freeTilt)
    {
        Reading[] feet = Array.ConvertAll(windows, _ => Reading.Missing("missing signal"));
        foreach ((int from, int to, double[][] context) in Neighbours.Blocks(windows).Where(block => block.Context.Length > 0))
        {
            double[] template = Shapes.Mean(context);
            double foot = TemplateFoot(template);
            (double[] size, double[] delay) = UpstrokeProbes(template, freeTilt);
            for (int i = from; i < to; i++)
            {
                if (windows[i] is not { } window)
                    continue;
                double timeS = tangentsS[i] + (foot - Centre + Shift(window, size, delay)) * StepS;
                feet[i] = double.IsNaN(timeS) ? Reading.Missing("upstroke unlike its neighbours") : new Reading(timeS);
            }
        }

        return feet;
    }

    // The parabola is centred between samples on the trough, so the foot does not jump when the lowest sample changes.
    private static double TemplateFoot(double[] template)
    {
        double[] slopes = [.. template.Skip(1).Select((value, i) => value - template[i])];
        double level = LevelSlope * slopes.Max();
        int rising = Centre + AverageReach;
        while (rising > ParabolaReach + 1 && slopes[rising - 1] > level)
            rising--;
        double gained = slopes[rising] - slopes[rising - 1];
        double trough = rising - 0.5 + (gained > 0 ? Math.Clamp((level - slopes[rising - 1]) / gained, 0, 1) : 0);
        int before = (int)trough;
        double vertex = double.Lerp(Vertex(template, before), Vertex(template, before + 1), trough - before);
        return double.IsNaN(vertex) ? trough : Math.Clamp(vertex, trough - ParabolaReach, trough + ParabolaReach);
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
            double height = Shapes.Dot(size, upstroke), move = Shapes.Dot(delay, upstroke) / height;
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
