using System.Collections.Immutable;
using System.Numerics.Tensors;
using VascNotebooks.Complexity.Measures;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Complexity;

/// <summary>Entropy and fractal dimensions of a plain series. NaN is a gap, and no template or difference reaches across one.</summary>
public static class Entropy
{
    /// <summary>Every measure. One that is undefined is missing, and a warning gives the reason.</summary>
    public static SeriesComplexity Measure(IEnumerable<double> series, EntropyOptions? options = null) =>
        Measure(new Signal(series, rateHz: 1, name: "series"), options);

    /// <summary>Every measure of a signal's samples. The rate plays no part.</summary>
    public static SeriesComplexity Measure(Signal series, EntropyOptions? options = null) =>
        new(series, (options ?? new EntropyOptions()).Validated());

    /// <summary>
    /// SampEn alone: ln(B/A), where B and A count the pairs, among the same N − m templates, that lie within r over m and over m + 1
    /// values. NaN for a constant series, for fewer than 20 or more than 500,000 values, and when A is 0.
    /// </summary>
    public static double Sample(IEnumerable<double> series, EntropyOptions? options = null) => Prepare(series, options).SampEn();

    /// <summary>The profile alone. It is empty where <see cref="Measure(Signal, EntropyOptions)"/> would warn that it is missing.</summary>
    public static EntropyProfile Profile(IEnumerable<double> series, EntropyOptions? options = null) => Prepare(series, options).Profile();

    private static SeriesMeasures Prepare(IEnumerable<double> series, EntropyOptions? options)
    {
        double[] values = [.. series];
        foreach (ref double value in values.AsSpan())
            value = double.IsFinite(value) ? value : double.NaN;
        return new SeriesMeasures(values, (options ?? new EntropyOptions()).Validated());
    }
}

/// <summary>SampEn at each distinct rounded distance between templates at which it is defined.</summary>
public sealed class EntropyProfile
{
    internal EntropyProfile(ImmutableArray<double> tolerances, ImmutableArray<double> sampEn) =>
        (Tolerances, SampEn) = (tolerances, sampEn);

    /// <summary>Ascending, in the series' unit.</summary>
    public ImmutableArray<double> Tolerances { get; }

    public ImmutableArray<double> SampEn { get; }

    /// <summary>TotalSampEn. It grows with the series' length, and with its spread in rounding steps.</summary>
    public double Total => SampEn.IsEmpty ? double.NaN : TensorPrimitives.Sum(SampEn.AsSpan());

    /// <summary>AvgSampEn.</summary>
    public double Average => Total / SampEn.Length;

    internal static EntropyProfile Missing { get; } = new([], []);
}

/// <summary>The spread, fractal dimensions and entropy of one series. Its table is the entropy profile.</summary>
public sealed record SeriesComplexity : AnalysisResult
{
    internal SeriesComplexity(Signal series, EntropyOptions options) : base(Provenance.Of(series.Name, options, series))
    {
        var measures = new SeriesMeasures([.. series.Samples], options);
        (Series, Options, Count, Mean, Sd) = (series, options, measures.Count, measures.Mean, measures.Sd);
        (Katz, Petrosian, Higuchi, SampEn) = (measures.Katz(), measures.Petrosian(), measures.Higuchi(), measures.SampEn());
        (Profile, ScaleFreeProfile) = (measures.Profile(), measures.ScaleFreeProfile());
        if (Count < series.Length)
            measures.Reasons.Add(
                $"{series.Length - Count} of {series.Length} values are missing. No template or step reaches across them.");
        Warnings = measures.Reasons;
    }

    public Signal Series { get; }

    public EntropyOptions Options { get; }

    /// <summary>The number of values that are present.</summary>
    public int Count { get; }

    public double Mean { get; }

    /// <summary>Divides by N.</summary>
    public double Sd { get; }

    public double Katz { get; }

    public double Petrosian { get; }

    public double Higuchi { get; }

    public double SampEn { get; }

    /// <summary>As published: distances are rounded in the series' own unit.</summary>
    public EntropyProfile Profile { get; }

    /// <summary>Distances are rounded to 0.01 SD, so gain and unit do not matter. Length still does.</summary>
    public EntropyProfile ScaleFreeProfile { get; }

    public override ImmutableArray<Citation> Citations => [Papers.Udhayakumar2023];

    public override string Methods() =>
        $"The complexity of {Count} values of '{Series.Name}' was measured as in Udhayakumar et al. (2023). {Options.Describe()}" +
        Provenance.EditsSentence;

    public override Table ToTable() => new(Column.Of("r", Profile.Tolerances), Column.Of("sampen", Profile.SampEn));

    public override Summary Summarize() => new()
    {
        ["channel"] = Series.Name,
        ["values"] = Count,
        ["mean"] = Mean,
        ["sd"] = Sd,
        ["katz"] = Katz,
        ["petrosian"] = Petrosian,
        ["higuchi"] = Higuchi,
        ["sampen"] = SampEn,
        ["total_sampen"] = Profile.Total,
        ["avg_sampen"] = Profile.Average,
        ["total_sampen_scale_free"] = ScaleFreeProfile.Total,
        ["avg_sampen_scale_free"] = ScaleFreeProfile.Average,
    };
}
