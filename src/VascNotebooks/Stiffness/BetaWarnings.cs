using System.Collections.Immutable;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Signals;

namespace VascNotebooks.Stiffness;

internal static class BetaWarnings
{
    private const double LongestBodilyLagS = 0.25;
    private const double LongestMonitorLagS = 4;
    private const double MostSensitivity = 0.1, MostChangeFromLag = 0.15;
    private const double LeastPlausibleMmHg = 25;
    private const double MostPlausibleMmHg = 250;

    public static IEnumerable<string> For(BetaSeries beta, WallSignals signals, LagCourse lags)
    {
        if (beta.Beats.IsEmpty)
            return ["There is no β: the ECG has fewer than two R peaks."];
        string?[] warnings =
        [
            Acceptance(beta.Beats), Lag(lags, beta.Options, beta.PpgLagS), Tie(lags, beta.Options), Sensitivity(beta),
            .. beta.Cycles.PulseChannels.Select(CycleWarnings.Drift), GainSteps.Warning(beta.Cycles.PpgChannels[0]!.Pulses),
            beta.Accepted.Any() ? Sign(signals, beta.Options) : null, Band(signals, beta.Options), Level(signals.Pressure),
        ];
        return warnings.OfType<string>();
    }

    private static string? Acceptance(ImmutableArray<BetaBeat> beats)
    {
        int accepted = beats.Count(beat => beat.Accepted);
        if (2 * accepted >= beats.Length)
            return null;
        (string reason, int count) = beats.Where(beat => !beat.Accepted).CountBy(beat => beat.Reason!).MaxBy(entry => entry.Value);
        string outcome = accepted == 0 ? "There is no β: no beat was accepted" : $"Only {accepted} of {beats.Length} beats were accepted";
        return $"{outcome}. The commonest reason ({count} beats): {reason}.";
    }

    private static string? Lag(LagCourse lags, BetaOptions options, double lagS) => options.PpgLagS switch
    {
        not null when double.IsNaN(lags.RivalLagS) && Math.Abs(lags.UpstrokeLagS - lagS) > LongestBodilyLagS =>
            Invariant($"The PPG's lag was fixed at {lagS} s, but its upstrokes trail the pressure's by {lags.UpstrokeLagS:0.00} s. ") +
            "Try --ppg-lag auto.",
        not null => null,
        _ when double.IsNaN(lags.UpstrokeLagS) =>
            "The PPG's lag was taken as 0: its pulses follow the pressure's at no steady delay. Check both channels, or set --ppg-lag.",
        _ when Math.Abs(lagS) > LongestMonitorLagS =>
            Invariant($"The PPG lags the pressure by {lagS:0.00} s, as their rhythms show. The devices were probably started apart."),
        _ when Math.Abs(lagS) > LongestBodilyLagS =>
            Invariant($"The PPG lags the pressure by {lagS:0.00} s, which points to a monitor's processing. ") +
            "If the monitor also adjusts the PPG's gain, changes of β are partly the monitor's.",
        _ => null,
    };

    private static string? Tie(LagCourse lags, BetaOptions options) => options.PpgLagS is null && !double.IsNaN(lags.RivalLagS)
        ? Invariant($"The rhythm is too regular to tell a PPG lag near {lags.UpstrokeLagS:0.00} s ") +
            Invariant($"from one near {lags.RivalLagS:0.00} s. The first was used; if that is wrong, ") +
            "each pressure beat is paired with its neighbour's PPG. Set --ppg-lag if you know it."
        : null;

    private static string? Sensitivity(BetaSeries beta) => Math.Abs(beta.LagSensitivity) > MostSensitivity
        ? Invariant($"β moves by {100 * Math.Abs(beta.LagSensitivity):0} % for 10 ms of PPG lag, ") +
            "so a small change of transit time can pass for one of stiffness."
        : beta.ChangeFromLag > MostChangeFromLag
        ? Invariant($"The PPG's lag moves by {beta.LagChangeMs:0} ms in this recording, which alone could change β by ") +
            Invariant($"{100 * beta.ChangeFromLag:0} %. The column lag_change_ms shows when.")
        : null;

    private static string? Sign(WallSignals signals, BetaOptions options) =>
        signals.PpgSign < 0 && options.PpgPolarity == Polarity.Auto
        ? $"'{signals.Ppg.Name}' is upside down, as raw optical counts are, and was turned over. --ppg-polarity overrides this."
        : null;

    private static string? Band(WallSignals signals, BetaOptions options) => signals.LowPassHz < options.LowPassHz
        ? Invariant($"The sampling rate carries only {signals.LowPassHz:0.#} Hz, ") +
            Invariant($"so both channels were filtered there and not at {options.LowPassHz} Hz.")
        : null;

    // β is the slope of the pressure's logarithm: any gain will do, but the zero must be the true one.
    private static string? Level(Signal pressure)
    {
        double median = Pressures.Level(pressure), mmHg = median * double.MaxNumber(Pressures.MmHgPerUnit(pressure), 1);
        return mmHg is < LeastPlausibleMmHg or > MostPlausibleMmHg
            ? Invariant($"The median of '{pressure.Name}' is {median:0.###} {pressure.Unit}").TrimEnd() +
                ", which is no arterial pressure in mmHg. " +
                "β holds in any unit, but only if 0 means zero pressure: calibrate away any offset."
            : null;
    }
}
