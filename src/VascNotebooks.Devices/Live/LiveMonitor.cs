using System.Collections.Immutable;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Stiffness;

namespace VascNotebooks.Devices;

/// <param name="Quality">From 0 to 1: the usable share of the last 10 s, times the share of its beats that were accepted.</param>
public sealed record ChannelQuality(string Channel, double Quality);

/// <summary>A guide for the operator, from the last seconds of a take. What the channels or their quality do not allow is NaN.</summary>
/// <param name="PatMs">From the R peak to the foot of the PPG: the median of the last 10 s.</param>
/// <param name="Beta">The median of the last 10 s.</param>
/// <param name="BetaN">β of the last 20 s over β of the take's first 20 s, which must be free of stimuli.</param>
/// <param name="Qualities">Of each ECG, pressure and PPG channel.</param>
public sealed record LiveMeasures(
    double HeartRateBpm, double PatMs, double Beta, double BetaN, double Enrs, ImmutableArray<ChannelQuality> Qualities)
{
    internal static readonly LiveMeasures None = new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, []);
}

/// <summary>Runs the kit's estimators on a copy of a recorder's last seconds. Use it from one thread at a time.</summary>
/// <param name="scale">From a fit to your own study. Without one there is no eNRS.</param>
/// <param name="statistic">What stands for the β of 20 s. Use the one that the scale was fitted with.</param>
public sealed class LiveMonitor(Recorder recorder, PainScale? scale = null, SpanStatistic statistic = SpanStatistic.Maximum)
{
    private const double WindowS = 10;
    private const double ShortestWindowS = 4;
    private const int LeastBeats = 3;

    private BetaSeries? baseline;

    internal bool HasPat => recorder.Has(ChannelKind.Ecg, ChannelKind.Ppg);

    internal bool HasBeta => recorder.Has(ChannelKind.Ecg, ChannelKind.Abp, ChannelKind.Ppg);

    internal bool HasEnrs => HasBeta && scale is not null;

    public LiveMeasures Measure()
    {
        if (recorder.Status is { TimeS: < ShortestWindowS } or { State: RecorderState.Silent or RecorderState.Reconnecting }
            || !(recorder.Has(ChannelKind.Ecg) || recorder.Has(ChannelKind.Ppg) || recorder.Has(ChannelKind.Abp)))
            return LiveMeasures.None;

        Recording recent = recorder.Recent(WindowS);
        CycleSeries? cycles = IfPossible(() => CardiacCycles.Find(recent));
        BeatTrain[] trains = [.. recent.Signals.Select(signal => TrainOf(signal, cycles)).OfType<BeatTrain>()];
        double heartRateBpm = trains.Where(train => Accepted(train) >= LeastBeats)
            .OrderBy(train => train is not BeatSeries).Select(train => train.MeanRateBpm).FirstOrDefault(double.IsFinite, double.NaN);
        (double beta, double betaN) = HasBeta ? CurrentBeta() : (double.NaN, double.NaN);
        double patMs = HasPat && cycles is not null ? PatOf(cycles, recent.Channel(ChannelKind.Ppg).Name) : double.NaN;
        return new LiveMeasures(heartRateBpm, patMs, beta, betaN, scale?.Enrs(betaN) ?? double.NaN, [.. trains.Select(QualityOf)]);
    }

    private static ChannelQuality QualityOf(BeatTrain train) =>
        new(train.Signal.Name, train.Coverage * Accepted(train) / Math.Max(train.Marks.Count, 1));

    private static int Accepted(BeatTrain train) => train.Marks.Count(mark => mark.Accepted);

    // The cycles hold one ECG and one pressure. A second lead has cycles of its own.
    private static BeatTrain? TrainOf(Signal signal, CycleSeries? cycles) =>
        cycles?.Trains.FirstOrDefault(train => train.Signal.Name == signal.Name)
        ?? IfPossible(() => CardiacCycles.Find(new Recording(signal)))?.Heartbeats;

    private static double PatOf(CycleSeries cycles, string ppg) =>
        Array.FindIndex(cycles.Signals.Ppgs, signal => signal.Name == ppg) is >= 0 and int site
            ? Typical(cycles.Cycles.Where(cycle => cycle is { Accepted: true, IsEctopic: false }).Select(cycle =>
                cycle.Ppgs[site].ArrivalMs), SpanStatistic.Median)
            : double.NaN;

    private static IEnumerable<double> Betas(BetaSeries? series, double fromS = double.NegativeInfinity) =>
        series?.Beats.Where(beat => beat.Accepted && beat.TimeS >= fromS).Select(beat => beat.Beta) ?? [];

    private static double Typical(IEnumerable<double> values, SpanStatistic statistic) => Finite.Values(values) switch
    {
        { Length: < LeastBeats } => double.NaN,
        var enough => statistic == SpanStatistic.Maximum ? enough.Max() : Finite.Median(enough),
    };

    // An estimator refuses a channel whose rate is too low for it. The take goes on, and that measure is missing.
    private static T? IfPossible<T>(Func<T?> estimate) where T : class
    {
        try
        {
            return estimate();
        }
        catch (InputException)
        {
            return null;
        }
    }

    // Once there is a baseline, its PPG lag and sign hold, as they would in one analysis of the whole take.
    private (double Beta, double BetaN) CurrentBeta()
    {
        Recording longer = recorder.Recent(RecentSamples.KeptS);
        baseline ??= recorder.Opening is { } opening ? IfPossible(() => Beta.Estimate(opening)) : null;
        double resting = Typical(Betas(baseline), statistic);
        BetaOptions options = double.IsNaN(resting) ? new()
            : new() { PpgLagS = baseline!.PpgLagS, PpgPolarity = baseline.PpgIsInverted ? Polarity.Inverted : Polarity.Upright };
        BetaSeries? series = IfPossible(() => Beta.Estimate(longer, options));
        double beta = Typical(Betas(series, longer.EndS - WindowS), SpanStatistic.Median);
        return (beta, double.IsNaN(beta) ? double.NaN : Typical(Betas(series), statistic) / resting);
    }
}
