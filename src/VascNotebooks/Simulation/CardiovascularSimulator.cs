using System.Collections.Immutable;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Simulation;

/// <param name="TimeS">The R peak.</param>
/// <param name="Beta">β at the beat's systolic peak.</param>
public sealed record SimulatedBeat(double TimeS, double Beta);

/// <summary>A simulated recording with channels <c>ECG</c>, <c>ABP</c> and <c>PPG</c>, and the truth of each beat.</summary>
public sealed record CardiovascularSimulation(Recording Recording, ImmutableArray<SimulatedBeat> Beats);

/// <summary>ECG, pressure and PPG that obey <c>Pb = μ·Pl'' + η·Pl' + exp(β·Pl + c)</c> exactly, before white noise is added.</summary>
public static class CardiovascularSimulator
{
    /// <summary>From the R peak to the start of the pressure upstroke.</summary>
    internal const double ArrivalS = 0.16;

    private const double SystolicPeakS = ArrivalS + 0.14;
    private const double DiastolicMmHg = 76;
    private const double PulsePressureMmHg = 40;
    private const double LeastWorkingRateHz = 1000;
    private const double MostWorkingSamples = 2e8;

    // The wall is simulated from this long before the recording to this long after it, which covers transients and any delay.
    private const double MarginS = 6;

    public static CardiovascularSimulation Simulate(CardiovascularSimulationOptions? options = null)
    {
        options ??= new CardiovascularSimulationOptions();
        Validate(options);
        var random = new SeededRandom(options.Seed);
        var breathing = SlowNoise.Breathing(random.Fork(0));
        double Factor(double timeS) =>
            InputException.ThrowUnlessPositive(options.BetaFactorAt?.Invoke(timeS) ?? 1, "The simulated β factor");
        double[] beatTimes = HeartRhythm.BeatTimes(-MarginS, options.DurationS + MarginS,
            time => options.HeartRateBpm * Math.Pow(Factor(time), 0.08), options.HeartRateVariability, breathing, random.Fork(1));

        int count = (int)Math.Round(options.DurationS * options.RateHz);
        double[] ecg = EcgWaveform.Render(beatTimes, options.RateHz, count, options.EcgNoiseMv, breathing, random.Fork(2));
        (double[] pressure, double[] ppg) = RenderWall(options, Factor, beatTimes, count, breathing, random.Fork(3));
        var recording = new Recording(
            Signal.Wrap(options.InvertEcg ? Array.ConvertAll(ecg, mv => -mv) : ecg, options.RateHz, "ECG", "mV", isSimulated: true),
            Signal.Wrap(pressure, options.RateHz, "ABP", "mmHg", isSimulated: true),
            Signal.Wrap(ppg, options.RateHz, "PPG", "a.u.", isSimulated: true));
        return new CardiovascularSimulation(recording with { Name = "simulated recording" }, [.. beatTimes
            .Where(time => time >= 0 && time < options.DurationS)
            .Select(time => new SimulatedBeat(time, options.Beta * Factor(time + SystolicPeakS)))]);
    }

    private static void Validate(CardiovascularSimulationOptions options)
    {
        InputException.ThrowUnlessBetween(options.RateHz, 20, 20_000, "The sampling rate (--rate)");
        double longestS = Math.Floor(MostWorkingSamples / Math.Max(options.RateHz, LeastWorkingRateHz));
        InputException.ThrowUnlessBetween(options.DurationS, 1, longestS, "At this rate, the duration in seconds (--duration)");
        InputException.ThrowUnlessBetween(options.PpgDelayS, -2, 2, "The PPG delay in seconds (--ppg-delay)");
        InputException.ThrowUnlessBetween(options.HeartRateVariability, 0, 0.3, "The heart-rate variability");
        InputException.ThrowUnlessPositive(options.Beta, "β (--beta)");
    }

    // The elastic pressure is drawn first; the PPG is its logarithm over β, and the pressure follows from the model.
    private static (double[] Pressure, double[] Ppg) RenderWall(
        CardiovascularSimulationOptions options, Func<double, double> factorAt, double[] beatTimes, int count, SlowNoise breathing,
        SeededRandom random)
    {
        int oversampling = (int)Math.Ceiling(LeastWorkingRateHz / options.RateHz);
        double rateHz = options.RateHz * oversampling;
        int margin = (int)(MarginS * rateHz), total = count * oversampling + 2 * margin;
        double startS = -margin / rateHz;
        var drift = new SlowNoise(0.005, 0.1, random);
        double[] elastic = ArterialPulse.Render([.. beatTimes.Select(time => time + ArrivalS - startS)], rateHz, total, breathing, random);
        double[] floor = SlowCurve.Sample(
            time => DiastolicMmHg * Math.Pow(factorAt(time), 0.1) + 1.5 * drift.At(time) + breathing.At(time), rateHz, total, startS);
        double[] volume = SlowCurve.Sample(factorAt, rateHz, total, startS);
        for (int i = 0; i < total; i++)
        {
            elastic[i] = floor[i] + PulsePressureMmHg * elastic[i];
            volume[i] = Math.Log(elastic[i] / DiastolicMmHg) / (options.Beta * volume[i]);
        }

        double[] pressure = new double[count], ppg = new double[count];
        double ppgNoise = options.PpgNoise * Math.Log(1 + PulsePressureMmHg / DiastolicMmHg) / options.Beta;
        for (int sample = 0, i = margin; sample < count; sample++, i += oversampling)
        {
            double velocity = (volume[i + 1] - volume[i - 1]) * rateHz / 2;
            double acceleration = (volume[i + 1] - 2 * volume[i] + volume[i - 1]) * rateHz * rateHz;
            pressure[sample] = elastic[i] + options.Eta * velocity + options.Mu * acceleration
                + random.Normal(0, options.PressureNoiseMmHg);
            double delayed = i - options.PpgDelayS * rateHz;
            ppg[sample] = double.Lerp(volume[(int)delayed], volume[(int)delayed + 1], delayed % 1) + random.Normal(0, ppgNoise);
        }

        return (pressure, ppg);
    }
}
