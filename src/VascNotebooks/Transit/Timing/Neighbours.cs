using VascNotebooks.Numerics;

namespace VascNotebooks.Transit.Timing;

/// <summary>What a beat's neighbours say about it.</summary>
internal static class Neighbours
{
    // A template serves this many beats, and averages them with this many more on each side.
    private const int BlockBeats = 16, ContextBeats = 24;

    // An artefact is further from the median of this many beats on each side than this many robust SDs.
    private const int OutlierBeats = 7;
    private const double OutlierSds = 6;

    /// <summary>The median of the values present within a number of places on each side.</summary>
    public static double[] Medians(double[] values, int reach)
    {
        var medians = new double[values.Length];
        var window = new List<double>(2 * reach + 2);
        for (int i = -reach; i < values.Length; i++)
        {
            if (i + reach < values.Length && values[i + reach] is var entering && !double.IsNaN(entering))
                window.Insert(window.BinarySearch(entering) is var place && place < 0 ? ~place : place, entering);
            if (i > reach && !double.IsNaN(values[i - reach - 1]))
                window.RemoveAt(window.BinarySearch(values[i - reach - 1]));
            if (i >= 0)
                medians[i] = window.Count == 0 ? double.NaN : (window[(window.Count - 1) / 2] + window[window.Count / 2]) / 2;
        }

        return medians;
    }

    public static double[] Deviations(double[] values, int reach) =>
        [.. values.Zip(Medians(values, reach), (value, usual) => value - usual)];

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
