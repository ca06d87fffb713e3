namespace VascNotebooks.Beats;

/// <summary>Which way the R wave or the pulse points.</summary>
public enum Polarity
{
    Auto,
    Upright,
    Inverted,
}

public sealed record BeatOptions
{
    private const double FastestHumanBpm = 300;

    public Polarity Polarity { get; init; } = Polarity.Auto;

    /// <summary>A longer interval is left out of heart rate and variability, and a slower recording gets a warning.</summary>
    public double MinimumBpm { get; init; } = 30;

    /// <summary>As <see cref="MinimumBpm"/>. Above 300, the detectors run faster in proportion, for small animals.</summary>
    public double MaximumBpm { get; init; } = 220;

    /// <summary>How many times faster than a human heart the detectors run.</summary>
    internal double Tempo => Math.Max(1, MaximumBpm / FastestHumanBpm);

    internal double LongestIntervalS => 60 / (0.9 * MinimumBpm);

    /// <summary>Whether an interval is in the range. Beats vary, so a heart at a limit gets 10 % of slack.</summary>
    internal bool Allows(double intervalS) => intervalS <= LongestIntervalS && 60 / intervalS <= 1.1 * MaximumBpm;

    internal BeatOptions Validated()
    {
        InputException.ThrowUnlessBetween(MinimumBpm, 5, 1000, "The lowest heart rate (--min-bpm)");
        InputException.ThrowUnlessBetween(MaximumBpm, 5, 1500, "The highest heart rate (--max-bpm)");
        return MinimumBpm < MaximumBpm ? this : throw new InputException(Invariant(
            $"The lowest heart rate (--min-bpm) must be below the highest (--max-bpm), but they are {MinimumBpm} and {MaximumBpm}."));
    }
}
