using VascNotebooks.Numerics;

namespace VascNotebooks.Cycles.Timing;

/// <summary>What a beat's neighbours say about it.</summary>
internal static class Neighbours
{
    // A template serves this many beats, and averages them with this many more on each side.
    private const int BlockBeats = 16, ContextBeats = 24;

    // An artefact is further from the median of this many beats on each side than this many robust SDs.
    private const int OutlierBeats = 7;
    private const double OutlierSds = 6;

    public static double[] Deviations(double[] values, int reach) =>
        [.. values.Zip(Running.MedianOfPresent(values, reach), (value, usual) => value - usual)];

    /// <param name="allowed">A deviation up to this is kept, however steady the neighbours are.</param>
    public static Reading[] WithoutOutliers(Reading[] readings, double allowed)
    {
        double[] deviations = Deviations(Array.ConvertAll(readings, reading => reading.Value), OutlierBeats);
        double limit = Math.Max(allowed, OutlierSds * Finite.RobustSd(deviations));
        return [.. readings.Select((reading, i) => Math.Abs(deviations[i]) > limit ? Reading.Missing("far from its neighbours") : reading)];
    }

    /// <summary>The median size of the changes between neighbours that are both present.</summary>
    public static double MedianStep(double[] values) => Finite.Median(values.Skip(1).Select((value, i) => Math.Abs(value - values[i])));

    /// <summary>Splits the beats into blocks, each with the waves in and around it that its template should average.</summary>
    public static IEnumerable<(int From, int To, double[][] Context)> Blocks(double[]?[] waves)
    {
        for (int from = 0; from < waves.Length; from += BlockBeats)
        {
            int to = Math.Min(waves.Length, from + BlockBeats);
            yield return (from, to,
                [.. waves[Math.Max(0, from - ContextBeats)..Math.Min(waves.Length, to + ContextBeats)].OfType<double[]>()]);
        }
    }
}
