namespace VascNotebooks.Elastance;

/// <summary>Values at rising, nearly even times.</summary>
internal sealed class TimeCourse(double[] timesS, double[] values)
{
    public double[] Values => values;

    /// <summary>Catmull–Rom interpolation, since straight lines would cut a peak. NaN beside a missing value or an end.</summary>
    public double At(double timeS)
    {
        int found = Array.BinarySearch(timesS, timeS), i = found >= 0 ? found : ~found - 1;
        if (i < 1 || i + 2 >= timesS.Length)
            return double.NaN;
        double u = (timeS - timesS[i]) / (timesS[i + 1] - timesS[i]);
        (double a, double b, double c, double d) = (values[i - 1], values[i], values[i + 1], values[i + 2]);
        return b + u / 2 * (c - a + u * (2 * a - 5 * b + 4 * c - d + u * (3 * (b - c) + d - a)));
    }
}
