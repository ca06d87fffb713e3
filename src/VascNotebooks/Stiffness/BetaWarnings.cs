using System.Collections.Immutable;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Stiffness;

internal static class BetaWarnings
{
    private const double LongestBodilyLagS = 0.25;
    private const double WeakestMatch = 0.5;
    private const double MostSensitivity = 0.1;
    private const double LeastPlausibleMmHg = 25;
    private const double MostPlausibleMmHg = 250;

    public static IEnumerable<string> For(BetaSeries beta, WallSignals signals, UpstrokeMatch match)
    {
        if (beta.Beats.IsEmpty)
            return ["There is no β: the ECG has fewer than two R peaks."];
        string?[] warnings =
        [
            Acceptance(beta.Beats), Lag(match, beta.Options, beta.PpgLagS), Tie(match, beta.Options), Sensitivity(beta.LagSensitivity),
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

    private static string? Lag(UpstrokeMatch match, BetaOptions options, double lagS) => options.PpgLagS switch
    {
        not null when match is { Correlation: >= WeakestMatch, RivalLagS: null } && Math.Abs(match.LagS - lagS) > LongestBodilyLagS =>
            Invariant($"The PPG's lag was fixed at {lagS} s, but its upstrokes trail the pressure's by {match.LagS:0.00} s. ") +
            "Try --ppg-lag auto.",
        not null => null,
        _ when double.IsNaN(match.Correlation) =>
            "The PPG's lag was taken as 0: pressure and PPG have no stretch of a few seconds in which both vary. " +
            "Set --ppg-lag if you know it.",
        _ when match.Correlation < WeakestMatch =>
            Invariant($"The PPG's upstrokes match the pressure's poorly (r = {match.Correlation:0.00}), ") +
            Invariant($"so the lag of {lagS:0.00} s is doubtful. ") +
            "Check both channels, or set --ppg-lag.",
        _ when Math.Abs(lagS) > LongestBodilyLagS =>
            Invariant($"The PPG lags the pressure by {lagS:0.00} s, which points to a monitor's processing. ") +
            "If the monitor also adjusts the PPG's gain, changes of β are partly the monitor's.",
        _ => null,
    };

    private static string? Tie(UpstrokeMatch match, BetaOptions options) =>
        options.PpgLagS is null && match is { RivalLagS: { } rival, Correlation: >= WeakestMatch }
        ? Invariant($"The rhythm is too regular to tell a PPG lag near {match.LagS:0.00} s from one near {rival:0.00} s. ") +
            "The first was used; if that is wrong, each pressure beat is paired with its neighbour's PPG. Set --ppg-lag if you know it."
        : null;

    private static string? Sensitivity(double sensitivity) => Math.Abs(sensitivity) > MostSensitivity
        ? Invariant($"β moves by {100 * Math.Abs(sensitivity):0} % for 10 ms of PPG lag, ") +
            "so a small change of transit time can pass for one of stiffness."
        : null;

    private static string? Sign(WallSignals signals, BetaOptions options) =>
        signals.PpgSign < 0 && options.PpgPolarity == Beats.Polarity.Auto
        ? $"'{signals.Ppg.Name}' is upside down, as raw optical counts are, and was turned over. --ppg-polarity overrides this."
        : null;

    private static string? Band(WallSignals signals, BetaOptions options) => signals.LowPassHz < options.LowPassHz
        ? Invariant($"The sampling rate carries only {signals.LowPassHz:0.#} Hz, ") +
            Invariant($"so both channels were filtered there and not at {options.LowPassHz} Hz.")
        : null;

    // β is the slope of the pressure's logarithm: any gain will do, but the zero must be the true one.
    private static string? Level(Signal pressure)
    {
        int stride = Math.Max(pressure.Length / 2000, 1);
        double median = Finite.Median(Enumerable.Range(0, pressure.Length / stride).Select(i => pressure[i * stride]));
        double mmHg = pressure.Unit.Equals("kPa", StringComparison.OrdinalIgnoreCase) ? 7.5 * median : median;
        return mmHg is < LeastPlausibleMmHg or > MostPlausibleMmHg
            ? Invariant($"The median of '{pressure.Name}' is {median:0.###} {pressure.Unit}").TrimEnd() +
                ", which is no arterial pressure in mmHg. " +
                "β holds in any unit, but only if 0 means zero pressure: calibrate away any offset."
            : null;
    }
}
