using VascNotebooks.Numerics;

namespace VascNotebooks.Cycles.Timing;

/// <summary>The slow course of a value per beat, as the medians of equal numbers of the values present.</summary>
internal sealed record Course((double TimeS, double Value)[] Points)
{
    private const int MostPoints = 36, LeastBeats = 3;

    public double SpanS => Points.Length == 0 ? 0 : Points[^1].TimeS - Points[0].TimeS;

    /// <summary>Theil and Sen's: the median over all pairs. It is 0 without two points.</summary>
    public double Slope => Points.Length < 2 ? 0 : Finite.Median(Points.SelectMany((earlier, k) =>
        Points.Skip(k + 1).Select(later => (later.Value - earlier.Value) / (later.TimeS - earlier.TimeS))));

    /// <summary>About the line of <see cref="Slope"/>.</summary>
    public double Scatter => ScatterAbout(Slope);

    /// <summary>Without any single point that stands out.</summary>
    public double Range => Points.Length == 0 ? 0 : Extremes.Of(Running.Median([.. Points.Select(point => point.Value)], reach: 1)).Range;

    /// <param name="values">NaN where a beat has none.</param>
    public static Course Of(double[] timesS, double[] values)
    {
        int[] present = [.. Enumerable.Range(0, values.Length).Where(i => !double.IsNaN(values[i]))];
        long count = Math.Min(MostPoints, present.Length / LeastBeats);
        return new Course([.. Enumerable.Range(0, (int)count)
            .Select(k => present[(int)(k * (long)present.Length / count)..(int)((k + 1L) * present.Length / count)])
            .Select(block => (Finite.Median(block.Select(i => timesS[i])), Finite.Median(block.Select(i => values[i]))))]);
    }

    public Course[] InParts(int count) =>
        [.. Enumerable.Range(0, count).Select(k => new Course(Points[(k * Points.Length / count)..((k + 1) * Points.Length / count)]))];

    /// <summary>The part that lies within another course's time.</summary>
    public Course During(Course other) =>
        new(Array.FindAll(Points, point => point.TimeS >= other.Points[0].TimeS - 1 && point.TimeS <= other.Points[^1].TimeS + 1));

    private double ScatterAbout(double slope) => Finite.RobustSd(Points.Select(point => point.Value - slope * point.TimeS));
}
