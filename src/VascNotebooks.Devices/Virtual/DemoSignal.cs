using VascNotebooks.Signals;
using VascNotebooks.Simulation;

namespace VascNotebooks.Devices;

/// <summary>What the virtual device plays when it is given no recording.</summary>
internal static class DemoSignal
{
    private const double LinesRateHz = 250, BoardRateHz = 1000;
    private const double DefaultLengthS = 600;
    private const double SpareS = 3;
    private const double LeastRateHz = 20, MostRateHz = 20_000;

    // The simulation is held in memory.
    private const double MostSamples = 7.2e6;

    // In a stimulus of level 1, β rises by this share with this time constant, and it recovers as fast.
    private const double Rise = 0.6;
    private const double ResponseS = 2;

    public static Recording For(RecordOptions options, int seed)
    {
        double rateHz = options.RateHz ?? (options.Protocol == DeviceProtocol.Lines ? LinesRateHz : BoardRateHz);
        double longestS = Math.Floor(MostSamples / Math.Max(rateHz, BoardRateHz));
        double lengthS = double.IsFinite(options.LimitS) ? options.LimitS : Math.Min(DefaultLengthS, longestS);
        return CardiovascularSimulator.Simulate(new()
        {
            DurationS = InputException.ThrowUnlessBetween(lengthS, 0, longestS, "The demo's duration in seconds (--duration)") + SpareS,
            RateHz = Math.Clamp(rateHz, LeastRateHz, MostRateHz),
            BetaFactorAt = options.Schedule is { } schedule ? BetaFactor(schedule) : null,
            Seed = seed,
        }).Recording;
    }

    private static Func<double, double> BetaFactor(Schedule schedule)
    {
        (double StartS, double EndS, double Level)[] stimuli = [.. schedule.Timed()
            .Select(timed => (timed.StartS, timed.EndS, Level: LevelOf(timed.Phase)))
            .Where(stimulus => stimulus.Level > 0)];
        static double Step(double sinceS) => sinceS > 0 ? 1 - Math.Exp(-sinceS / ResponseS) : 0;
        return timeS => 1 + Rise * stimuli.Sum(stimulus => stimulus.Level * (Step(timeS - stimulus.StartS) - Step(timeS - stimulus.EndS)));
    }

    private static double LevelOf(SchedulePhase phase) =>
        double.TryParse(phase.Columns.GetValueOrDefault("level"), System.Globalization.CultureInfo.InvariantCulture, out double level)
            ? Math.Clamp(level, 0, 3)
            : phase.StudyClass is "stress" or "stimulus" ? 1 : 0;
}
