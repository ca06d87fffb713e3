namespace VascNotebooks.Complexity;

/// <summary>What Petrosian's dimension counts.</summary>
public enum PetrosianRule
{
    /// <summary>Sign changes of the first difference. A step of zero counts as a rise.</summary>
    Turns,

    /// <summary>Crossings of the mean.</summary>
    MeanCrossings,
}

/// <summary>The defaults are those of Udhayakumar et al. (2023).</summary>
public sealed record EntropyOptions
{
    /// <summary>The template length m.</summary>
    public int Dimension { get; init; } = 2;

    /// <summary>SampEn's tolerance r, in SDs of the series.</summary>
    public double ToleranceSd { get; init; } = 0.15;

    /// <summary>
    /// The profile rounds distances to this many decimals of the series' unit, which ties its total and average to that unit.
    /// </summary>
    public int Decimals { get; init; } = 3;

    /// <summary>Higuchi's largest lag.</summary>
    public int MaximumLag { get; init; } = 10;

    public PetrosianRule Petrosian { get; init; } = PetrosianRule.Turns;

    internal EntropyOptions Validated()
    {
        InputException.ThrowUnlessBetween(Dimension, 1, 10, "The template length (--dimension)");
        InputException.ThrowUnlessPositive(ToleranceSd, "The tolerance (--tolerance)");
        InputException.ThrowUnlessBetween(Decimals, -12, 15, "The number of decimals (--decimals)");
        InputException.ThrowUnlessBetween(MaximumLag, 2, 1000, "Higuchi's largest lag (--max-lag)");
        return Enum.IsDefined(Petrosian) ? this : throw new InputException($"There is no Petrosian rule '{Petrosian}'.");
    }

    internal string Describe() => Invariant(
        $"Sample entropy used m = {Dimension}, r = {ToleranceSd} SD (divisor N), the Chebyshev distance and no self-matches. ") + Invariant(
        $"Its profile ran over every distinct distance, rounded to {Decimals} decimals; the scale-free profile rounded to 0.01 SD. ") +
        Invariant($"Higuchi's dimension used lags 1 to {MaximumLag}, and Petrosian's counted ") +
        (Petrosian == PetrosianRule.Turns ? "sign changes of the first difference." : "crossings of the mean.");
}
