using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace VascNotebooks.Responses.Fitting;

/// <summary>
/// Least squares by modified Gram–Schmidt, in place. A fit runs it some 50,000 times on short columns, so it allocates nothing and is
/// compiled in full at its first call.
/// </summary>
internal static class Projection
{
    // A column that the earlier ones explain to within this share of its length adds nothing.
    private const double Dependence = 1e-9;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x), ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        Vector<double> sums = default;
        for (int i = 0; i < xs.Length; i++)
            sums += xs[i] * ys[i];
        double sum = Vector.Sum(sums);
        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    /// <summary>Adds a multiple of <paramref name="x"/> to the start of <paramref name="y"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(Span<double> y, double factor, ReadOnlySpan<double> x)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<double, Vector<double>>(x);
        Span<Vector<double>> ys = MemoryMarshal.Cast<double, Vector<double>>(y);
        for (int i = 0; i < xs.Length; i++)
            ys[i] += xs[i] * factor;
        for (int i = xs.Length * Vector<double>.Count; i < x.Length; i++)
            y[i] += factor * x[i];
    }

    /// <summary>Makes the columns from <paramref name="first"/> on orthogonal to all before them. A dependent one gets energy 0.</summary>
    /// <param name="energies">Receives each column's remaining sum of squares.</param>
    /// <param name="shares">Receives, at [j, i], how much of column i was taken from column j.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Orthogonalise(double[][] columns, double[] energies, int first = 0, double[,]? shares = null)
    {
        for (int j = first; j < columns.Length; j++)
        {
            double removed = 0;
            for (int i = 0; i < j; i++)
            {
                double share = Remove(columns[j], columns[i], energies[i]);
                removed += share * share * energies[i];
                shares?[j, i] = share;
            }

            double energy = Dot(columns[j], columns[j]);
            energies[j] = energy > Dependence * Dependence * removed && energy > 1e-80 ? energy : 0;
        }
    }

    /// <summary>Takes out of <paramref name="values"/> what lies along a column, and returns that multiple of the column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Remove(Span<double> values, ReadOnlySpan<double> column, double energy)
    {
        double share = energy > 0 ? Dot(values, column) / energy : 0;
        Add(values, -share, column);
        return share;
    }
}
