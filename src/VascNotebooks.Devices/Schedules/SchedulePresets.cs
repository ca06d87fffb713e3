namespace VascNotebooks.Devices;

/// <summary>The papers' protocols, with the labels, classes and columns that the kit's analyses read.</summary>
internal static class SchedulePresets
{
    private const double MinuteS = 60;

    public static OrderedDictionary<string, Func<IEnumerable<SchedulePhase>>> All { get; } = new(StringComparer.OrdinalIgnoreCase)
    {
        ["matsubara"] = Matsubara,
        ["xu"] = Xu,
        ["di-rienzo"] = DiRienzo,
        ["udhayakumar"] = Udhayakumar,
    };

    // One block. The paper's first stimulus starts at 30 s, so 10 s come before the first trial's rest.
    private static IEnumerable<SchedulePhase> Matsubara() => new[] { 1.5, 1, 0.5, 0, 0.5, 1, 1.5 }.SelectMany((level, trial) => new[]
    {
        Pause("rest", trial == 0 ? 30 : 20, "Rest."),
        new SchedulePhase(Invariant($"level {level}"), 24, level > 0 ? "stimulus" : "rest")
        {
            Cue = level > 0 ? Invariant($"Stimulus on, at level {level}.") : "No stimulus in this trial.",
        }.With("level", level).With("frequency_hz", "").With("intensity", "").With("sharpness", "").With("dullness", ""),
        Pause("rating", 20, "Stimulus off. Ask for intensity, sharpness and dullness, from 0 to 10."),
    });

    private static IEnumerable<SchedulePhase> Xu() =>
    [
        Pause("rest", MinuteS, "Rest."),
        new("stimulus", MinuteS, "stimulus") { Cue = "Stimulus on." },
        Pause("rest", 30, "Stimulus off. Rest."),
        Pause("questionnaire", 70, "Ask the questionnaire."),
    ];

    private static IEnumerable<SchedulePhase> DiRienzo() =>
    [
        Rest("rest", 5),
        Stress("cold", 2, "Right hand into water at 3 to 5 °C."),
        Pause("recovery", 5 * MinuteS, "Hand out. Sit at rest."),
        Stress("handgrip", 3, "Grip at 30 % of the maximal force."),
        Pause("recovery", 5 * MinuteS, "Let go. Sit at rest."),
        Stress("cycling", 5, "Pedal at 75 W."),
        Pause("recovery", 5 * MinuteS, "Stop pedalling. Sit at rest."),
    ];

    // The paper draws the order of the stressors for each subject.
    private static IEnumerable<SchedulePhase> Udhayakumar() =>
    [
        Rest("baseline", 10),
        Stress("handgrip", 2, "Grip at 30 to 35 % of the maximal force."),
        Rest("recovery", 5) with { Cue = "Let go. Sit at rest." },
        Stress("cold pressor", 2, "Hand into ice water."),
        Rest("recovery", 5) with { Cue = "Hand out. Sit at rest." },
    ];

    private static SchedulePhase Pause(string label, double seconds, string cue) =>
        new(label, seconds, "rest") { Cue = cue, InStudy = false };

    private static SchedulePhase Rest(string label, double minutes) => new(label, minutes * MinuteS, "rest") { Cue = "Sit at rest." };

    private static SchedulePhase Stress(string label, double minutes, string cue) => new(label, minutes * MinuteS, "stress") { Cue = cue };
}
