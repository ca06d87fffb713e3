using VascNotebooks.Numerics;

namespace VascNotebooks.Transit.Timing;

/// <summary>What a beat's neighbours say about it.</summary>
internal static class Neighbours
{
    // A template serves this many beats, and averages them with this many more on each side.
    private const int BlockBeats = 16, ContextBeats = 24;

    /// <summary>The median of the values present within a number of places on each side.</summary>
    public static double[] Medians(double[] values, int reach) =>
        [.. values.Select((_, i) => Finite.Median(values[Math.Max(0, i - reach)..Math.Min(values.Length, i + reach + 1)]))];

    /// <summary>The median size of the changes between neighbours that are both present.</summary>
    public static double MedianStep(double[] values) => Finite.Median(values.Skip(1).Select((value, i) => Math.Abs(value - values[i])));

    /// <summary>Splits the beats into blocks, each with the waves in and around it that its template should average.</summary>
    public static IEnumerable<(int From, int To, double[][] Context)> Blocks(double[]?[] waves)
    {
        for (int from = 0; from < waves.Length; from += BlockBeats)
        {
            int to = Math.Min(waves.Length, from + BlockBeats);
            yield return (from, to, [.. waves[Math.Max(0, from - ContextBeats)..Math.Min(waves.Length, to + ContextBeats)].OfType<double[]>()]);
        }
    }
}
