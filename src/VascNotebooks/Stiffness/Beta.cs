using System.Collections.Immutable;
using VascNotebooks.Beats;
using VascNotebooks.Numerics;
using VascNotebooks.Results;
using VascNotebooks.Signals;

namespace VascNotebooks.Stiffness;

/// <summary>The arterial stiffness index β of Matsubara et al. (2018), from <c>Pb = μ·Pl'' + η·Pl' + exp(β·Pl + c)</c>.</summary>
public static class Beta
{
    // A beat whose pressure rises by less than this share of the recording's median rise ejected no blood, or its R peak was false.
    private const double LeastPulseShare = 0.1;

    /// <summary>
    /// Fits each beat, from its R peak to the next. β is in reciprocal PPG units, so only ratios within one recording mean anything.
    /// A beat that touches a gap or a bad span is rejected, with the reason.
    /// </summary>
    public static BetaSeries Estimate(Recording recording, BetaOptions? options = null)
    {
        options = (options ?? new BetaOptions()).Validated();
        Signal ecg = recording.Channel(ChannelKind.Ecg, options.Ecg);
        Signal pressure = recording.Channel(ChannelKind.Abp, options.Abp), ppg = recording.Channel(ChannelKind.Ppg, options.Ppg);
        if (pressure.Name == ppg.Name)
            throw new InputException($"'{ppg.Name}' cannot be both the pressure and the PPG. Check --abp and --ppg.");

        BeatSeries rPeaks = RPeaks.Find(ecg, new BeatOptions { Polarity = options.EcgPolarity });
        BeatWindow[] windows = BeatWindow.Between(rPeaks);
        WallSignals signals = WallSignals.Prepare(pressure, ppg, options.LowPassHz);
        UpstrokeMatch match = UpstrokeMatch.Find(signals, options.PpgPolarity, options.PpgLagS ?? 0);
        signals = signals with { PpgSign = match.Sign };
        var refinement = new LagRefinement(signals, windows, options.Method, options.PpgLagS ?? match.LagS);
        double lagS = options.PpgLagS ?? (double.IsNaN(match.Correlation) ? 0 : refinement.BestLagS());

        ImmutableArray<BetaBeat> beats = FitBeats(signals, windows, lagS, options);
        var provenance = Provenance.Of(
            recording.Name, options with { Ecg = ecg.Name, Abp = pressure.Name, Ppg = ppg.Name }, ecg, pressure, ppg);
        var series = new BetaSeries(provenance, options, beats, rPeaks, signals, lagS)
        {
            Events = recording.Events,
            LagSensitivity = refinement.Sensitivity(lagS),
        };
        return series with { Warnings = [.. rPeaks.Warnings, .. BetaWarnings.For(series, signals, match)] };
    }

    internal static ImmutableArray<BetaBeat> FitBeats(WallSignals signals, BeatWindow[] windows, double lagS, BetaOptions options)
    {
        var wall = new WallBeat(signals);
        var fits = new WallFit[windows.Length];
        var rises = new double[windows.Length];
        for (int i = 0; i < windows.Length; i++)
        {
            string? problem = windows[i].Problem ?? wall.Load(windows[i].StartS, windows[i].EndS, lagS);
            fits[i] = problem is null ? WallFit.Of(wall, options.Method) : WallFit.Failed(problem);
            rises[i] = problem is null ? Rise(wall.Samples(wall.Pressure)) : double.NaN;
        }

        double leastRise = LeastPulseShare * Finite.Median(rises);
        return [.. fits.Select((fit, i) => new BetaBeat(
            windows[i].StartS,
            windows[i].Problem == BetaReasons.EcgGap ? double.NaN : windows[i].EndS - windows[i].StartS,
            fit.Beta, fit.Eta, fit.Mu, fit.R2,
            Verdict(fit, hasPulse: rises[i] >= leastRise, options.MinimumR2)))];
    }

    private static string? Verdict(WallFit fit, bool hasPulse, double minimumR2) => fit switch
    {
        { Failure: { } failure } => failure,
        _ when !hasPulse => BetaReasons.NoPulse,
        _ when !(fit.R2 >= minimumR2) => BetaReasons.LowR2,
        { Beta: <= 0 } => BetaReasons.NotPositive,
        _ => null,
    };

    // The most that the pressure climbs above an earlier value.
    private static double Rise(ReadOnlySpan<double> pressure)
    {
        double lowest = pressure[0], rise = 0;
        foreach (double value in pressure)
        {
            lowest = double.MinNative(lowest, value);
            rise = double.MaxNative(rise, value - lowest);
        }

        return rise;
    }
}
