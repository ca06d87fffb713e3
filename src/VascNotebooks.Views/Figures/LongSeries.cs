using System.IO.Compression;
using VascNotebooks.Numerics;

namespace VascNotebooks.Views;

/// <summary>Every point of a series that is drawn thinned, so that a page can show them when it is zoomed.</summary>
internal sealed class LongSeries
{
    /// <summary>Where a layer's trace carries it to <see cref="ChartBuilder"/>.</summary>
    public const string Key = "long series";

    // Decimal digits that are kept of a series' spread. A double has 15.
    private const int XDigits = 9, YDigits = 5, AllDigits = 15;
    private const int SpreadSamples = 10_000;
    private readonly double[] x, y;

    private LongSeries(double[] x, double[] y) => (this.x, this.y) = (x, y);

    /// <summary>Stands for a series of which only the thinned points are kept. It is empty.</summary>
    public static LongSeries Overview { get; } = new([], []);

    public int Length => x.Length;

    /// <returns>Null for a series that is drawn whole.</returns>
    public static LongSeries? Of(double[] x, double[] y) => x.Length <= Thinning.MostPoints ? null
        : x.Length <= Thinning.MostHeld && Enumerable.Range(1, x.Length - 1).All(i => x[i] >= x[i - 1]) ? new LongSeries(x, y)
        : Overview;

    /// <summary>The points to draw for an axis that shows only this range.</summary>
    public Props Within((double From, double To) range)
    {
        int first = Math.Max(x.Count(value => value < Math.Min(range.From, range.To)) - 1, 0);
        int end = Math.Min(x.Count(value => value <= Math.Max(range.From, range.To)) + 1, Length);
        int[] kept = Thinning.Drawn(y.AsSpan(first..end));
        return new Props { ["x"] = Props.Numbers(kept.Select(i => x[first + i])), ["y"] = Props.Numbers(kept.Select(i => y[first + i])) };
    }

    /// <summary>The form that charts.js unpacks. Evenly spaced x values are given by their start and step.</summary>
    public Props Pack(bool logX, bool logY)
    {
        double step = (x[^1] - x[0]) / (Length - 1);
        bool isEven = Enumerable.Range(0, Length).All(i => Math.Abs(x[0] + i * step - x[i]) <= 1e-4 * step);
        return new Props
        {
            ["count"] = Length,
            ["x"] = isEven ? new Props { ["start"] = x[0], ["step"] = step } : Packed(x, logX ? AllDigits : XDigits),
            ["y"] = Packed(y, logY ? AllDigits : YDigits),
        };
    }

    // Rounded values, as zigzag differences in groups of seven bits, deflated. The code 0 is a missing value.
    private static Props Packed(double[] values, int digits)
    {
        int decimals = Decimals(values, digits);
        double scale = Math.Pow(10, decimals);
        using var packed = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new ZLibStream(packed, CompressionLevel.Optimal))))
        {
            long last = 0;
            foreach (double value in values)
            {
                long rounded = double.IsFinite(value) ? (long)Math.Round(value * scale) : last, change = rounded - last;
                writer.Write7BitEncodedInt64(double.IsFinite(value) ? ((change << 1) ^ (change >> 63)) + 1 : 0);
                last = rounded;
            }
        }

        return new Props { ["decimals"] = decimals, ["deflated"] = Convert.ToBase64String(packed.ToArray()) };
    }

    // The spread leaves out the extremes, so that one wild sample does not coarsen the rest.
    private static int Decimals(double[] values, int digits)
    {
        double[] finite = Finite.Values(values), some = [.. finite.Where((_, i) => i % (finite.Length / SpreadSamples + 1) == 0)];
        double spread = Finite.Quantile(some, 0.95) - Finite.Quantile(some, 0.05), largest = Finite.Max(finite.Select(Math.Abs));
        return !(largest > 0) ? 0 : (int)Math.Min(
            Math.Min(digits - Math.Ceiling(Math.Log10(spread)), AllDigits - Math.Ceiling(Math.Log10(largest))), 300);
    }
}
