namespace VascNotebooks.Stiffness;

/// <summary>What stands for a span's β.</summary>
public enum SpanStatistic
{
    /// <summary>The greatest accepted β, as published. One bad beat can set it.</summary>
    Maximum,
    Median,
}

public sealed record PainOptions
{
    public BetaOptions Beta { get; init; } = new();

    public SpanStatistic Statistic { get; init; } = SpanStatistic.Maximum;

    /// <summary>A span with fewer accepted beats has no βn.</summary>
    public int MinimumBeats { get; init; } = 3;
}
