using VascNotebooks.Beats;
using VascNotebooks.Signals;

namespace VascNotebooks.Transit.Timing;

/// <summary>The systolic and diastolic pressure of every beat, in mmHg.</summary>
internal static class BeatPressures
{
    public const double LowPassHz = 25;
    private const double LeadS = 0.15, PeakSlackS = 0.04, MmHgPerKilopascal = 7.500617;
    private const double LeastMmHg = 10, MostMmHg = 350;

    public static (double Sbp, double Dbp) None => (double.NaN, double.NaN);

    public static (double Sbp, double Dbp)[] Measure(Signal abp, BeatSeries ecg, TransitOptions options, List<string> warnings)
    {
        double scale = abp.Unit.Replace(" ", "", StringComparison.Ordinal).ToUpperInvariant() switch
        {
            "" or "MMHG" or "TORR" => 1,
            "KPA" => MmHgPerKilopascal,
            _ => double.NaN,
        };
        Signal pressure = (abp.RateHz > 2.5 * LowPassHz ? abp.LowPass(LowPassHz) : abp).Map(value => scale * value);
        (double Sbp, double Dbp)[] beats = double.IsNaN(scale) ? [.. ecg.Beats.Select(_ => None)]
            : options.PublishedPressureWindow ? InWindows(pressure, ecg)
            : OfPulses(abp, pressure, ecg, options, warnings);
        beats = Array.ConvertAll(beats, beat => beat is { Dbp: >= LeastMmHg, Sbp: <= MostMmHg } && beat.Sbp > beat.Dbp ? beat : None);
        if (beats.Length > 0 && beats.All(beat => double.IsNaN(beat.Sbp)))
        {
            warnings.Add(double.IsNaN(scale)
                ? $"'{abp.Name}' is in '{abp.Unit}', not mmHg or kPa, so SBP and DBP are blank. Calibrate it first."
                : $"'{abp.Name}' has no pulses between {LeastMmHg} and {MostMmHg} mmHg that follow the R peaks, so SBP and DBP are blank.");
        }

        return beats;
    }

    private static (double, double)[] InWindows(Signal pressure, BeatSeries ecg) => [.. ecg.Beats.Select((beat, i) =>
    {
        if (i + 1 == ecg.Beats.Length || double.IsNaN(ecg.Beats[i + 1].IntervalS))
            return None;
        return Extremes(pressure, beat.TimeS - LeadS, ecg.Beats[i + 1].TimeS - LeadS);
    })];

    private static (double, double)[] OfPulses(Signal abp, Signal pressure, BeatSeries ecg, TransitOptions options, List<string> warnings)
    {
        if (Arrivals.FindPulses(abp, Polarity.Upright, isNamed: options.Abp is not null, warnings) is not { } pulses)
            return [.. ecg.Beats.Select(_ => None)];
        Pairing pairing = Pairing.Find([.. ecg.Beats.Select(beat => beat.TimeS)], pulses, options.MaximumArrivalS);
        if (!double.IsNaN(pairing.RivalDelayS))
            warnings.Add($"The pairing of '{abp.Name}' with the R peaks is ambiguous. Each beat has the pressures of the next pulse.");
        return Array.ConvertAll(pairing.Pulses, index => index >= 0 && pulses.Pulses[index] is { Accepted: true } pulse
            ? Extremes(pressure, pulse.FootS - LeadS, pulse.PeakS + PeakSlackS)
            : None);
    }

    private static (double Highest, double Lowest) Extremes(Signal pressure, double fromS, double toS)
    {
        if (!(fromS >= pressure.StartS && toS <= pressure.EndS))
            return None;
        double highest = double.NegativeInfinity, lowest = double.PositiveInfinity;
        foreach (double value in pressure.Span[pressure.FirstIndexFrom(fromS)..pressure.FirstIndexFrom(toS)])
            (highest, lowest) = (Math.Max(highest, value), Math.Min(lowest, value));
        return (highest, lowest);
    }
}
