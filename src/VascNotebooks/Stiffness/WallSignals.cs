using System.Runtime.CompilerServices;
using VascNotebooks.Signals;
using Lanes = System.Numerics.Vector<double>;

namespace VascNotebooks.Stiffness;

/// <summary>Pressure and PPG through one filter, ready to be read between samples.</summary>
/// <param name="PpgSign">−1 for a PPG that is upside down.</param>
internal sealed record WallSignals(Signal Pressure, Signal Ppg, double LowPassHz, double PpgSign = 1)
{
    // Cubic interpolation and five-point derivatives are exact to about 0.1 % at this many samples per cycle of the corner.
    private const double SamplesPerCycle = 16;
    private const double UsableBand = 0.39;

    /// <summary>The spacing at which a beat is fitted, whatever the recording's rate.</summary>
    public double StepS { get; } = 1 / Math.Max(250, SamplesPerCycle * LowPassHz);

    /// <summary>The corner is lowered, for both, to what the slower channel carries.</summary>
    public static WallSignals Prepare(Signal pressure, Signal ppg, double lowPassHz)
    {
        double cornerHz = Math.Min(lowPassHz, UsableBand * Math.Min(pressure.RateHz, ppg.RateHz));
        Signal Filtered(Signal signal) =>
            signal.Resample(signal.RateHz * Math.Ceiling(SamplesPerCycle * cornerHz / signal.RateHz)).LowPass(cornerHz);
        return new WallSignals(Filtered(pressure), Filtered(ppg), cornerHz);
    }

    /// <summary>Whether a spread is no more than what filtering leaves of rounding at this level.</summary>
    public static bool IsFlat(double spread, double level) => spread <= 1e-10 * Math.Abs(level) + 1e-100;

    /// <summary>Reads evenly spaced values by cubic interpolation. Where a sample is missing, the values near it are.</summary>
    /// <returns>False if the signal does not reach that far.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryRead(Signal signal, double fromS, double stepS, Span<double> values)
    {
        double first = signal.IndexAt(fromS), stride = stepS * signal.RateHz;
        if (!(first >= 1 && first + (values.Length - 1) * stride < signal.Length - 2))
            return false;
        ReadOnlySpan<double> samples = signal.Span[((int)first - 1)..];
        double offset = first - (int)first;
        (double w0, double w2, double w3) = Weights(offset);
        int i = 0;
        // At the signal's own spacing, every value has the same weights.
        for (; stride == 1 && i <= values.Length - Lanes.Count; i += Lanes.Count)
        {
            ReadOnlySpan<double> near = samples.Slice(i, Lanes.Count + 3);
            Lanes before = new(near), here = new(near[1..]), after = new(near[2..]), beyond = new(near[3..]);
            (here + w0 * (before - here) + w2 * (after - here) + w3 * (beyond - here)).CopyTo(values[i..]);
        }

        for (bool isWhole = double.IsInteger(stride); i < values.Length; i++)
        {
            int whole = double.ConvertToIntegerNative<int>(isWhole ? i * stride : offset + i * stride);
            if (!isWhole)
                (w0, w2, w3) = Weights(offset + i * stride - whole);
            ReadOnlySpan<double> near = samples.Slice(whole, 4);
            values[i] = near[1] + w0 * (near[0] - near[1]) + w2 * (near[2] - near[1]) + w3 * (near[3] - near[1]);
        }

        return true;
    }

    // Lagrange's, for the first, third and fourth of four samples. Taken on differences from the second, they keep a constant exact.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double, double, double) Weights(double u) =>
        (u * (u - 1) * (u - 2) * (-1.0 / 6), (u + 1) * u * (u - 2) * -0.5, (u + 1) * u * (u - 1) * (1.0 / 6));
}
