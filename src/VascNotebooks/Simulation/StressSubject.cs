using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Studies;

namespace VascNotebooks.Simulation;

/// <param name="Dicrotic">The height of the dicrotic wave, as a share of the amplitude.</param>
internal sealed record StressPulse(double OnsetS, double RiseS, double Amplitude, double Dicrotic);

/// <summary>
/// One person of <see cref="StressStudySimulator"/>. The pulses are drawn at once, and the PPG only when it is asked for.
/// </summary>
internal sealed class StressSubject
{
    private const double RestS = 180, StressorS = 120, BetweenS = 300, DurationS = 2 * RestS + 2 * StressorS + BetweenS;
    private const double OnsetTimeConstantS = 8, RecoveryTimeConstantS = 15;
    private const int Movements = 3;

    // Deeper wavelengths have a weaker pulse and more noise. Noise is a share of the resting amplitude.
    private static readonly (string Name, double Gain, double Level, double Noise)[] Wavelengths =
        [("green", 1, 90, 0.008), ("blue", 0.72, 70, 0.012), ("IR", 0.52, 160, 0.02), ("red", 0.5, 140, 0.03)];

    private static readonly Stressor[] Stressors = [new("cold pressor", Speeding: 0.1, Narrowing: 0.22), new("handgrip", 0.15, 0.16)];

    private readonly StressStudySimulationOptions options;
    private readonly SeededRandom random;
    private readonly SlowNoise breathing;
    private readonly (Stressor Stressor, double StartS, double Size)[] trials;
    private readonly double restingAmplitude;

    public StressSubject(string name, StressStudySimulationOptions options, SeededRandom random)
    {
        (Name, this.options, this.random, breathing) = (name, options, random, SlowNoise.Breathing(random.Fork(0)));
        double reactivity = options.Effect * Math.Exp(random.Normal(0, 0.35));
        int first = random.Index(2);
        trials = [.. Enumerable.Range(0, 2).Select(k =>
            (Stressors[(first + k) % 2], RestS + k * (StressorS + BetweenS), Math.Min(reactivity * Math.Exp(random.Normal(0, 0.2)), 4)))];
        restingAmplitude = 1.15 * Math.Exp(random.Normal(0, 0.5));
        Pulses = DrawPulses(random.Fork(1));
    }

    public string Name { get; }

    public string File => $"stress-{Name}.csv";

    public StressPulse[] Pulses { get; }

    public IEnumerable<StudySpan> Spans => trials
        .SelectMany((trial, k) => new StudySpan[]
        {
            new(Name, File, trial.Stressor.Name, "stress", trial.StartS, trial.StartS + StressorS),
            new(Name, File, "recovery", "rest", trial.StartS + StressorS, trial.StartS + StressorS + (k == 0 ? BetweenS : RestS)),
        })
        .Prepend(new StudySpan(Name, File, "baseline", "rest", 0, RestS));

    public Recording Record()
    {
        int count = (int)(DurationS * options.RateHz);
        SeededRandom draws = random.Fork(2);
        var drift = new SlowNoise(0.003, 0.04, draws);
        double[] clean = SlowCurve.Sample(
            time => restingAmplitude * (0.3 * drift.At(time) + 0.05 * breathing.At(time)), options.RateHz, count);
        for (int beat = 0; beat + 1 < Pulses.Length; beat++)
            AddPulse(clean, Pulses[beat], Pulses[beat + 1].OnsetS);
        for (int movement = 0; movement < Movements; movement++)
            AddMovement(clean, draws);
        IEnumerable<Signal> channels = Wavelengths.Take(options.Wavelengths).Select(light => Signal.Wrap(
            Array.ConvertAll(clean, value => light.Level + light.Gain * (value + draws.Normal(0, light.Noise * restingAmplitude))),
            options.RateHz, light.Name, "a.u.", isSimulated: true));
        return new Recording(channels) { Name = $"subject {Name}" };
    }

    private StressPulse[] DrawPulses(SeededRandom draws)
    {
        double restingBpm = Math.Clamp(draws.Normal(70, 8), 54, 92), variability = 0.045 * Math.Exp(draws.Normal(0, 0.3));
        double riseS = draws.Uniform(0.16, 0.22), dicrotic = draws.Uniform(0.08, 0.2);
        SlowNoise mood = new(0.001, 0.01, draws), vasomotion = new(0.01, 0.12, draws);
        double Speeding(double time) => Response(time, stressor => stressor.Speeding);
        double[] onsets = HeartRhythm.BeatTimes(
            -2, DurationS + 2, time => restingBpm * (1 + 0.025 * mood.At(time) + Speeding(time)), variability, breathing, draws);
        return Array.ConvertAll(onsets, time =>
        {
            double narrowing = Response(time, stressor => stressor.Narrowing);
            double swing = 0.16 * vasomotion.At(time) + 0.08 * breathing.At(time) + 0.1 * draws.Normal();
            return new StressPulse(
                time, riseS / Math.Sqrt(1 + Speeding(time)), restingAmplitude * Math.Exp(swing - narrowing),
                dicrotic * Math.Exp(-narrowing));
        });
    }

    private double Response(double timeS, Func<Stressor, double> size) => trials.Sum(trial =>
    {
        double sinceS = timeS - trial.StartS;
        return trial.Size * size(trial.Stressor) * (1 - Math.Exp(-Math.Clamp(sinceS, 0, StressorS) / OnsetTimeConstantS))
            * Math.Exp(-Math.Max(sinceS - StressorS, 0) / RecoveryTimeConstantS);
    });

    // Each pulse is 0 at its onset and at the next, and exactly its amplitude at its peak.
    private void AddPulse(double[] samples, StressPulse pulse, double nextOnsetS)
    {
        int end = (int)Math.Min(Math.Ceiling(nextOnsetS * options.RateHz), samples.Length);
        for (int i = (int)Math.Max(Math.Ceiling(pulse.OnsetS * options.RateHz), 0); i < end; i++)
        {
            double sinceS = i / options.RateHz - pulse.OnsetS, u = (sinceS - pulse.RiseS) / (nextOnsetS - pulse.OnsetS - pulse.RiseS);
            samples[i] += pulse.Amplitude * (u < 0
                ? (1 - Math.Cos(Math.PI * sinceS / pulse.RiseS)) / 2
                : (1 - u) * (1 + u) / (1 + 9 * u * u) + pulse.Dicrotic * Math.Exp(-(u - 0.45) * (u - 0.45) / 0.025));
        }
    }

    // A movement of the wrist. It comes at any time, stressed or not.
    private void AddMovement(double[] samples, SeededRandom draws)
    {
        double startS = draws.Uniform(0, DurationS);
        for (int jolt = 0; jolt < 5; jolt++)
            Waves.AddGaussian(samples, options.RateHz, startS + draws.Uniform(0, 3), draws.Uniform(0.08, 0.3),
                draws.Normal(0, 1.5 * restingAmplitude));
    }

    /// <param name="Speeding">The rise in heart rate, as a share.</param>
    /// <param name="Narrowing">The fall in the log of the pulse's amplitude.</param>
    private sealed record Stressor(string Name, double Speeding, double Narrowing);
}
