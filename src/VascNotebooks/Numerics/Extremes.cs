using System.Numerics;

namespace VascNotebooks.Numerics;

/// <summary>The least and the greatest of some values.</summary>
internal readonly record struct Extremes(double Low, double High)
{
    public double Range => High - Low;

    /// <summary>Missing values are passed over. With no others, <see cref="Low"/> lies above <see cref="High"/>.</summary>
    public static Extremes Of(ReadOnlySpan<double> values)
    {
        Vector<double> lows = new(double.MaxValue), highs = new(double.MinValue);
        int i = 0;
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
        {
            var next = new Vector<double>(values[i..]);
            lows = Vector.ConditionalSelect(Vector.LessThan(next, lows), next, lows);
            highs = Vector.ConditionalSelect(Vector.GreaterThan(next, highs), next, highs);
        }

        double low = double.MaxValue, high = double.MinValue;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            (low, high) = (double.MinNative(low, lows[lane]), double.MaxNative(high, highs[lane]));
        foreach (double value in values[i..])
            (low, high) = (value < low ? value : low, value > high ? value : high);
        return new Extremes(low, high);
    }
}
