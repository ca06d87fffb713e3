using VascNotebooks.Signals;

namespace VascNotebooks.Stiffness;

/// <summary>Pressure and PPG through one filter, ready to be read between samples.</summary>
/// <param name="PpgSign">−1 for a PPG that is upside down.</param>
internal sealed record WallSignals(Signal Pressure, Signal Ppg, double LowPassHz, double PpgSign = 1)
{
    // Cubic interpolation and five-point derivatives are exact to about 0.1 % at this many samples per cycle of the corner.
    private const double SamplesPerCycle = 16;
    private const double UsableBand = 0.39;

    /// <summary>The spacing at which a beat is fitted, whatever the recording's rate.</summary>
    public double StepS => 1 / Math.Max(250, SamplesPerCycle * LowPassHz);

    /// <summary>The corner is lowered, for both, to what the slower channel carries.</summary>
    public static WallSignals Prepare(Signal pressure, Signal ppg, double lowPassHz)
    {
        double cornerHz = Math.Min(lowPassHz, UsableBand * Math.Min(pressure.RateHz, ppg.RateHz));
        Signal Filtered(Signal signal) =>
            signal.Resample(signal.RateHz * Math.Ceiling(SamplesPerCycle * cornerHz / signal.RateHz)).LowPass(cornerHz);
        return new WallSignals(Filtered(pressure), Filtered(ppg), cornerHz);
    }

    /// <summary>Reads evenly spaced values by cubic interpolation. Where a sample is missing, the values near it are.</summary>
    /// <returns>False if the signal does not reach that far.</returns>
    public static bool TryRead(Signal signal, double fromS, double stepS, Span<double> values)
    {
        double first = signal.IndexAt(fromS), stride = stepS * signal.RateHz;
        if (!(first >= 1 && first + (values.Length - 1) * stride < signal.Length - 2))
            return false;
        ReadOnlySpan<double> samples = signal.Span;
        for (int i = 0; i < values.Length; i++)
        {
            double position = first + i * stride;
            int whole = double.ConvertToIntegerNative<int>(position);
            ReadOnlySpan<double> near = samples.Slice(whole - 1, 4);
            double u = position - whole, a = near[0] - near[1], c = near[2] - near[1], d = near[3] - near[1];
            double square = 0.5 * (a + c), cube = (d - a - 3 * c) * (1.0 / 6);
            values[i] = near[1] + u * (c - square - cube + u * (square + u * cube));
        }

        return true;
    }
}
