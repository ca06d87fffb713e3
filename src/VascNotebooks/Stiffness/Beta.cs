using System.Collections.Immutable;
using VascNotebooks.Beats;
using VascNotebooks.Numerics;
using VascNotebooks.Results;
using VascNotebooks.Signals;

namespace VascNotebooks.Stiffness;

/// <summary>The arterial stiffness index β of Matsubara et al. (2018), from <c>Pb = μ·Pl'' + η·Pl' + exp(β·Pl + c)</c>.</summary>
public static class Beta
{
    private const double LongestBeatS = 6;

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
        WallSignals signals = WallSignals.Prepare(pressure, ppg, options.LowPassHz);
        UpstrokeMatch match = UpstrokeMatch.Find(signals, options.PpgPolarity, options.PpgLagS ?? 0);
        signals = signals with { PpgSign = match.Sign };
        var refinement = new LagRefinement(signals, WholeBeats(rPeaks.Beats), options.Method, options.PpgLagS ?? match.LagS);
        double lagS = options.PpgLagS ?? (double.IsNaN(match.Correlation) ? 0 : refinement.BestLagS());
        double sensitivity = refinement.Sensitivity(lagS);

        ImmutableArray<BetaBeat> beats = FitBeats(signals, rPeaks.Beats, lagS, options);
        var provenance = Provenance.Of(
            recording.Name, options with { Ecg = ecg.Name, Abp = pressure.Name, Ppg = ppg.Name }, ecg, pressure, ppg);
        return new BetaSeries(provenance, options, beats, rPeaks, signals, lagS)
        {
            Events = recording.Events,
            LagSensitivity = sensitivity,
            Warnings =
            [
                .. rPeaks.Warnings, .. BetaWarnings.For(beats, signals, match, options, lagS), .. BetaWarnings.ForSensitivity(sensitivity),
            ],
        };
    }

    internal static ImmutableArray<BetaBeat> FitBeats(WallSignals signals, ImmutableArray<Beat> rPeaks, double lagS, BetaOptions options)
    {
        var wall = new WallBeat(signals);
        var fits = new WallFit[Math.Max(rPeaks.Length - 1, 0)];
        var rises = new double[fits.Length];
        for (int i = 0; i < fits.Length; i++)
        {
            string? problem = IntervalProblem(rPeaks[i + 1].IntervalS) ?? wall.Load(rPeaks[i].TimeS, rPeaks[i + 1].TimeS, lagS);
            (fits[i], rises[i]) = problem is null
                ? (WallFit.Of(wall, options.Method), Rise(wall.Pressure))
                : (WallFit.Failed(problem), double.NaN);
        }

        double leastRise = LeastPulseShare * Finite.Median(rises);
        return [.. fits.Select((fit, i) => new BetaBeat(
            rPeaks[i].TimeS, rPeaks[i + 1].IntervalS, fit.Beta, fit.Eta, fit.Mu, fit.R2, fit switch
        {
            { Failure: { } failure } => failure,
            _ when rises[i] < leastRise => BetaReasons.NoPulse,
            _ when !(fit.R2 >= options.MinimumR2) => BetaReasons.LowR2,
            { Beta: <= 0 } => BetaReasons.NotPositive,
            _ => null,
        }))];
    }

    private static string? IntervalProblem(double intervalS) =>
        double.IsNaN(intervalS) ? BetaReasons.EcgGap : intervalS > LongestBeatS ? BetaReasons.TooLong : null;

    private static (double StartS, double EndS)[] WholeBeats(ImmutableArray<Beat> rPeaks) =>
        [.. rPeaks.Zip(rPeaks.Skip(1))
            .Where(pair => IntervalProblem(pair.Second.IntervalS) is null)
            .Select(pair => (pair.First.TimeS, pair.Second.TimeS))];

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
