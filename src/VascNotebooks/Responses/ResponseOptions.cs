using VascNotebooks.Responses.Fitting;

namespace VascNotebooks.Responses;

/// <summary>The model, window and preprocessing of a transfer-function fit. By default the signal is fitted as it is.</summary>
public sealed record ResponseOptions
{
    internal const double PublishedLowPassHz = 0.15;
    private const int LeastResamples = 40;
    private const int MostResamples = 100_000;

    /// <summary>From 1 to 4.</summary>
    public int Poles { get; init; } = 3;

    /// <summary>From 0 to <see cref="Poles"/>.</summary>
    public int Zeros { get; init; } = 1;

    public double MaximumDelayS { get; init; } = 5;

    /// <summary>The window's start; left out, 10 s before the first onset. In a study it counts from each span's start.</summary>
    public double? FromS { get; init; }

    /// <summary>
    /// The window's end, included; left out, 20 s (or four times <see cref="MaximumDelayS"/>) after the last onset. In a study it counts
    /// from each span's start.
    /// </summary>
    public double? ToS { get; init; }

    /// <summary>The corner of a zero-phase low-pass that both the data and the model pass through.</summary>
    public double? LowPassHz { get; init; }

    /// <summary>Scales the whole signal, after any low-pass, to mean 0 and variance 1.</summary>
    public bool ZScore { get; init; }

    /// <summary>Lets the baseline be a straight line of any slope.</summary>
    public bool Drift { get; init; }

    /// <summary>
    /// Xu et al.'s procedure: the data are low-passed (at 0.15 Hz, unless <see cref="LowPassHz"/> is set) and standardised, the model is
    /// not filtered, and the delay is a whole number of milliseconds. The filter then biases the dead time.
    /// </summary>
    public bool AsPublished { get; init; }

    /// <summary>The number of refits behind the 95 % intervals. 0 gives no intervals.</summary>
    public int Resamples { get; init; } = 200;

    public int Seed { get; init; } = 1;

    /// <summary>The denominator's and the numerator's coefficients, the delay if it is free, the baseline and any drift.</summary>
    internal int Parameters => Poles + Zeros + 2 + (MaximumDelayS > 0 ? 1 : 0) + (Drift ? 1 : 0);

    internal double? AppliedLowPassHz => LowPassHz ?? (AsPublished ? PublishedLowPassHz : null);

    internal void Validate(Stimulus? stimulus = null)
    {
        InputException.ThrowUnlessBetween(Poles, 1, Dynamics.MostPoles, "The number of poles (--poles)");
        if (Zeros < 0 || Zeros > Poles)
        {
            throw new InputException(Invariant(
                $"A model cannot have more zeros than poles: with {Poles} poles, --zeros must be from 0 to {Poles}, but is {Zeros}."));
        }

        if (Zeros == Poles && stimulus is { IsImpulses: true })
        {
            throw new InputException(
                Invariant($"With {Zeros} zeros and as many poles, an impulse passes straight through and cannot be sampled. ")
                + "Choose fewer --zeros, or give the events a --duration.");
        }

        InputException.ThrowUnlessBetween(MaximumDelayS, 0, 86_400, "The longest delay in seconds (--max-delay)");
        if (LowPassHz is { } cutoffHz)
            InputException.ThrowUnlessPositive(cutoffHz, "The low-pass corner (--low-pass)");
        if (Resamples != 0)
        {
            InputException.ThrowUnlessBetween(
                Resamples, LeastResamples, MostResamples, "The number of resamples (--resamples), unless it is 0,");
        }

        if (FromS is double.NaN || ToS is double.NaN || FromS >= ToS)
        {
            throw new InputException(
                Invariant($"The window must end after it starts, but runs from {FromS} s to {ToS} s. Check --from and --to."));
        }
    }
}
