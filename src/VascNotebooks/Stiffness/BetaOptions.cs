using VascNotebooks.Beats;
using VascNotebooks.Cycles.Timing;

namespace VascNotebooks.Stiffness;

public enum BetaMethod
{
    /// <summary>As published: a linearised fit gives μ and η, then a log-linear fit above the mean pressure gives β.</summary>
    TwoStep,

    /// <summary>Nonlinear least squares on the model itself, over the whole beat.</summary>
    Direct,
}

public sealed record BetaOptions
{
    public BetaMethod Method { get; init; } = BetaMethod.TwoStep;

    /// <summary>How late the PPG is, relative to the pressure. Left out, it is estimated from the recording; the paper takes 0.</summary>
    public double? PpgLagS { get; init; }

    /// <summary>A beat is kept if the model explains at least this share of its pressure's variance.</summary>
    public double MinimumR2 { get; init; } = 0.9;

    /// <summary>The corner of the zero-phase filter that pressure and PPG both pass.</summary>
    public double LowPassHz { get; init; } = 15;

    /// <summary>Raw optical counts fall as the pulse arrives, which is <see cref="Polarity.Inverted"/>.</summary>
    public Polarity PpgPolarity { get; init; } = Polarity.Auto;

    public Polarity EcgPolarity { get; init; } = Polarity.Auto;

    /// <inheritdoc cref="Cycles.CycleOptions.RemoveDrift"/>
    public bool RemoveDrift { get; init; } = true;

    /// <summary>A channel's name. Left out, the channel is recognised by its usual names.</summary>
    public string? Ecg { get; init; }

    /// <inheritdoc cref="Ecg"/>
    public string? Abp { get; init; }

    /// <inheritdoc cref="Ecg"/>
    public string? Ppg { get; init; }

    internal BetaOptions Validated()
    {
        InputException.ThrowUnlessBetween(MinimumR2, 0, 1, "The least R² (--min-r2)");
        InputException.ThrowUnlessBetween(LowPassHz, 3, 100, "The low-pass corner in Hz (--low-pass)");
        InputException.ThrowUnlessBetween(PpgLagS ?? 0, -Pairing.LongestOffsetS, Pairing.LongestOffsetS,
            "The PPG's lag in seconds (--ppg-lag)");
        return this;
    }
}
