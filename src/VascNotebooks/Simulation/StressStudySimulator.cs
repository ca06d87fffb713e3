using System.Collections.Immutable;
using VascNotebooks.Numerics;
using VascNotebooks.Studies;

namespace VascNotebooks.Simulation;

/// <summary>The truth behind a simulated stress study.</summary>
public sealed record StressStudySimulationOptions
{
    public int Subjects { get; init; } = 32;

    public double RateHz { get; init; } = 100;

    /// <summary>The first of green, blue, infrared and red.</summary>
    public int Wavelengths { get; init; } = 4;

    /// <summary>Scales every response. At 0 the spans are labelled as before, and nothing happens in them.</summary>
    public double Effect { get; init; } = 1;

    public int Seed { get; init; } = 1;
}

/// <summary>A simulated study, and the truth of its pulses.</summary>
public sealed class StressStudySimulation
{
    private readonly Dictionary<string, StressSubject> subjects;

    internal StressStudySimulation(Study study, Dictionary<string, StressSubject> subjects) => (Study, this.subjects) = (study, subjects);

    /// <summary>Spans of class <c>rest</c> and <c>stress</c>; channels <c>green</c>, <c>blue</c>, <c>IR</c> and <c>red</c>.</summary>
    public Study Study { get; }

    /// <summary>The true AC amplitudes, in the green channel's unit, of the pulses that start from one time up to another.</summary>
    public ImmutableArray<double> TrueAmplitudes(string subject, double fromS, double toS) =>
        [.. Pulses(subject).Where(pulse => pulse.OnsetS >= fromS && pulse.OnsetS < toS).Select(pulse => pulse.Amplitude)];

    internal StressPulse[] Pulses(string subject) => subjects.TryGetValue(subject, out StressSubject? found)
        ? found.Pulses
        : throw new InputException($"There is no simulated subject '{subject}'. They are: {string.Join(", ", subjects.Keys)}.");
}

/// <summary>
/// Wrist PPG under the protocol of Udhayakumar et al. (2023), with shorter rests at both ends: a cold pressor and a handgrip of 2 minutes
/// each, in random order, 5 minutes apart. A stressor raises the heart rate, shrinks the pulse and blunts its dicrotic
/// wave. It leaves the pattern of the amplitude's fluctuations alone.
/// </summary>
public static class StressStudySimulator
{
    public static StressStudySimulation Simulate(StressStudySimulationOptions? options = null)
    {
        options ??= new StressStudySimulationOptions();
        InputException.ThrowUnlessBetween(options.Subjects, 1, 1000, "The number of subjects (--subjects)");
        InputException.ThrowUnlessBetween(options.RateHz, 20, 2000, "The sampling rate (--rate)");
        InputException.ThrowUnlessBetween(options.Wavelengths, 1, 4, "The number of wavelengths (--wavelengths)");
        InputException.ThrowUnlessBetween(options.Effect, 0, 3, "The stressors' effect (--effect)");
        var random = new SeededRandom(options.Seed);
        StressSubject[] subjects =
            [.. Enumerable.Range(1, options.Subjects).Select(n => new StressSubject($"S{n:00}", options, random.Fork(n)))];
        Dictionary<string, StressSubject> byFile = subjects.ToDictionary(subject => subject.File);
        string name = options.Effect == 0 ? "study without a stressor" : "stress study";
        var study = new Study(name, subjects.SelectMany(subject => subject.Spans), file => byFile[file].Record())
        {
            IsSimulated = true,
        };
        return new StressStudySimulation(study, subjects.ToDictionary(subject => subject.Name));
    }
}
