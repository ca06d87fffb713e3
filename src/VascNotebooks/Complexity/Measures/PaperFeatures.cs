using System.Collections.Immutable;

namespace VascNotebooks.Complexity.Measures;

/// <summary>The eight features of Udhayakumar et al. (2023), in the paper's order.</summary>
internal static class PaperFeatures
{
    public static readonly ImmutableArray<string> Names =
        ["mean", "sd", "katz", "petrosian", "higuchi", "sampen", "total_sampen", "avg_sampen"];

    public static double[] Of(SeriesMeasures series)
    {
        EntropyProfile profile = series.Profile();
        return [series.Mean, series.Sd, series.Katz(), series.Petrosian(), series.Higuchi(), series.SampEn(), profile.Total,
            profile.Average];
    }
}
