using VascNotebooks.Complexity.Measures;
using VascNotebooks.Numerics;

namespace VascNotebooks.Complexity.Windows;

/// <summary>The AC amplitudes of one window.</summary>
internal sealed class WindowAmplitudes
{
    private const double OutlierSds = 3;

    // Vasomotion changes the amplitude severalfold, so its rhythms keep all but the gross artefacts.
    private const double MostLogDeparture = 1.2;

    /// <param name="useAll">Whether to use the doubtful pulses too.</param>
    public WindowAmplitudes(IEnumerable<PulseAmplitude> inWindow, bool useAll, double windowS, EntropyOptions options)
    {
        PulseAmplitude[] pulses = [.. inWindow.Where(pulse => pulse.Ac > 0 && (useAll || pulse.Accepted))];
        double[] all = Array.ConvertAll(pulses, pulse => pulse.Ac);
        Median = Finite.Median(all);
        double limit = OutlierSds * Finite.RobustSd(all);
        double[] kept = Array.FindAll(all, ac => Math.Abs(ac - Median) <= limit);
        Series = new SeriesMeasures(kept, options);
        (Paper, ScaleFreeProfile) = (PaperFeatures.Of(Series), Series.ScaleFreeProfile());
        RelativeStep = Finite.Median(kept.Zip(kept.Skip(1), (earlier, later) => Math.Abs(later - earlier))) / Median;
        Logs = [.. all.Select(ac => Math.Log(ac / Median) is var log && Math.Abs(log) <= MostLogDeparture ? log : double.NaN)];
        Modulation = new Modulation(pulses.Select(pulse => pulse.OnsetS), Logs, windowS);
    }

    public double Median { get; }

    /// <summary>Without outliers, joined.</summary>
    public SeriesMeasures Series { get; }

    /// <summary>In the order of <see cref="PaperFeatures.Names"/>.</summary>
    public double[] Paper { get; }

    public EntropyProfile ScaleFreeProfile { get; }

    /// <summary>The median change from one pulse to the next, over the median amplitude.</summary>
    public double RelativeStep { get; }

    public double[] Logs { get; }

    /// <summary>Of the amplitudes' logarithm.</summary>
    public Modulation Modulation { get; }
}
