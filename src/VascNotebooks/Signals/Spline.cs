using MathNet.Numerics.Interpolation;

namespace VascNotebooks.Signals;

/// <summary>Turns a value per beat into an evenly sampled signal.</summary>
internal static class Spline
{
    /// <summary>
    /// A natural cubic spline through the points, sampled at whole multiples of the sample period. Points with a missing value are left
    /// out. Where the remaining ones lie more than <paramref name="maxGapS"/> apart, the spline is broken and the signal is missing.
    /// </summary>
    public static Signal Through(
        IEnumerable<double> timesS, IEnumerable<double> values, double rateHz, double maxGapS, string name = "signal", string unit = "")
    {
        InputException.ThrowUnlessPositive(rateHz, "The spline's sampling rate");
        (double[] x, double[] y) = PresentPoints([.. timesS], [.. values]);
        if (x.Length == 0)
            return Signal.Wrap([], rateHz, name, unit);

        long origin = FirstTick(x[0], rateHz);
        var samples = new double[LastTick(x[^1], rateHz) - origin + 1];
        Array.Fill(samples, double.NaN);
        for (int start = 0, end = 1; start < x.Length; start = end++)
        {
            while (end < x.Length && x[end] - x[end - 1] <= maxGapS)
                end++;
            if (end - start < 2)
                continue;
            var spline = CubicSpline.InterpolateNaturalSorted(x[start..end], y[start..end]);
            for (long tick = FirstTick(x[start], rateHz); tick <= LastTick(x[end - 1], rateHz); tick++)
                samples[tick - origin] = spline.Interpolate(tick / rateHz);
        }

        return Signal.Wrap(samples, rateHz, name, unit, origin / rateHz).WithKnots([.. x]);
    }

    private static long FirstTick(double timeS, double rateHz) => (long)Math.Ceiling(timeS * rateHz - 1e-6);

    private static long LastTick(double timeS, double rateHz) => (long)Math.Floor(timeS * rateHz + 1e-6);

    private static (double[] TimesS, double[] Values) PresentPoints(double[] timesS, double[] values)
    {
        if (timesS.Length != values.Length)
            throw new InputException($"A spline needs a value for each time, but got {timesS.Length} times and {values.Length} values.");
        int[] present = [.. Enumerable.Range(0, timesS.Length).Where(i => double.IsFinite(timesS[i]) && double.IsFinite(values[i]))];
        double[] x = Array.ConvertAll(present, i => timesS[i]);
        for (int i = 1; i < x.Length; i++)
        {
            if (x[i] <= x[i - 1])
                throw new InputException(
                    Invariant($"Times must increase, but {x[i]} s follows {x[i - 1]} s. Sort them and remove repeats."));
        }

        return (x, Array.ConvertAll(present, i => values[i]));
    }
}
