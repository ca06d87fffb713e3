using System.Collections.Immutable;

namespace VascNotebooks.Complexity;

/// <summary>The defaults are the paper's: its detector, and windows of 2, 1, 1 and 2 minutes.</summary>
public sealed record PhaseOptions
{
    /// <summary>Spans of this class are stressors. Their labels name them.</summary>
    public string StressClass { get; init; } = "stress";

    /// <summary>The length of the window that ends where the stressor starts.</summary>
    public double BaselineS { get; init; } = 120;

    /// <summary>The length of each of the two windows from the stressor's start.</summary>
    public double StressorS { get; init; } = 60;

    /// <summary>The length of the window that starts where the stressor ends.</summary>
    public double RecoveryS { get; init; } = 120;

    /// <summary>Empty for every channel that is recognised as a PPG.</summary>
    public ImmutableArray<string> Ppgs { get; init; } = [];

    public AmplitudeOptions Amplitudes { get; init; } = new() { Detector = PulseMethod.Published };

    public EntropyOptions Entropy { get; init; } = new();

    internal double ShortestS => Math.Min(StressorS, Math.Min(BaselineS, RecoveryS));

    internal bool HasEqualWindows => BaselineS == StressorS && RecoveryS == StressorS;

    internal PhaseOptions Validated()
    {
        InputException.ThrowUnlessBetween(BaselineS, 10, 3600, "The baseline's length in seconds (--baseline)");
        InputException.ThrowUnlessBetween(StressorS, 10, 3600, "The stressor windows' length in seconds (--window)");
        InputException.ThrowUnlessBetween(RecoveryS, 10, 3600, "The recovery's length in seconds (--recovery)");
        Entropy.Validated();
        return this;
    }
}

/// <summary>The windows around a stressor, in order.</summary>
public enum StressPhase
{
    Baseline,

    /// <summary>The stressor's first window: its first minute in the paper.</summary>
    Early,

    /// <summary>The stressor's second window.</summary>
    Late,
    Recovery,
}
