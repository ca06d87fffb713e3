using System.Numerics.Tensors;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Beats;

/// <summary>Arterial pressure in mmHg, smoothed for reading its extremes.</summary>
internal sealed class Pressures
{
    public const double LowPassHz = 25, LeastMmHg = 10, MostMmHg = 350;

    /// <summary>The diastolic pressure is sought this long before the foot.</summary>
    public const double LeadS = 0.15;

    private const double PeakSlackS = 0.04, MmHgPerKilopascal = 7.500617;
    private const int SamplesForLevel = 500;

    private readonly Signal smooth;
    private readonly double scale;

    public Pressures(Signal pressure) =>
        (smooth, scale) = (pressure.RateHz > 2.5 * LowPassHz ? pressure.LowPass(LowPassHz) : pressure, MmHgPerUnit(pressure));

    public static string Methods =>
        Invariant($"SBP and DBP are the extremes of each pressure pulse, low-passed at {LowPassHz} Hz, ") +
        "and MAP its mean from foot to foot.";

    public static (double Sbp, double Dbp) None => (double.NaN, double.NaN);

    /// <summary>Whether its name or its unit says that a channel is arterial pressure.</summary>
    public static bool IsPressure(Signal signal) =>
        ChannelNames.IsOfKind(signal.Name, ChannelKind.Abp) || (signal.Unit.Length > 0 && MmHgPerUnit(signal) > 0);

    /// <summary>NaN for a unit that is no pressure. Without a unit, mmHg is assumed.</summary>
    public static double MmHgPerUnit(Signal pressure) => pressure.Unit.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant() switch
    {
        "" or "MMHG" or "TORR" => 1,
        "KPA" => MmHgPerKilopascal,
        _ => double.NaN,
    };

    /// <summary>In the signal's own unit, from samples that are spread over it.</summary>
    public static double Level(Signal pressure)
    {
        int stride = Math.Max(pressure.Length / SamplesForLevel, 1);
        return Finite.Median(Enumerable.Range(0, pressure.Length / stride).Select(i => pressure[i * stride]));
    }

    /// <summary>Whether the signal is calibrated, and so cannot be upside down.</summary>
    public static bool IsCalibrated(Signal pressure) => MmHgPerUnit(pressure) * Level(pressure) is >= LeastMmHg and <= MostMmHg;

    /// <summary>The extremes between two times; missing if they are no arterial pressures, or a sample is missing.</summary>
    public (double Sbp, double Dbp) Between(double fromS, double toS)
    {
        if (!(fromS >= smooth.StartS && toS <= smooth.EndS) || double.IsNaN(Mean(fromS, toS)))
            return None;
        (double low, double high) = Extremes.Of(Samples(fromS, toS));
        return scale * low >= LeastMmHg && scale * high <= MostMmHg && high > low ? (scale * high, scale * low) : None;
    }

    /// <summary>Of an accepted pulse. The mean is over the whole beat, so it needs the next pulse's foot.</summary>
    public (double Sbp, double Dbp, double Map) Of(List<Mark> pulses, int index)
    {
        Mark pulse = pulses[index];
        (double sbp, double dbp) = pulse.Accepted ? Between(pulse.TimeS - LeadS, pulse.PeakS + PeakSlackS) : None;
        bool isWhole = !double.IsNaN(sbp) && index + 1 < pulses.Count && pulses[index + 1].IsTrusted;
        return (sbp, dbp, isWhole ? scale * Mean(pulse.TimeS, pulses[index + 1].TimeS) : double.NaN);
    }

    private double Mean(double fromS, double toS) =>
        Samples(fromS, toS) is { IsEmpty: false } samples ? TensorPrimitives.Average(samples) : double.NaN;

    private ReadOnlySpan<double> Samples(double fromS, double toS) =>
        smooth.Span[smooth.FirstIndexFrom(fromS)..smooth.FirstIndexFrom(Math.Max(fromS, toS))];
}
