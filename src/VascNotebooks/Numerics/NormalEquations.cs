namespace VascNotebooks.Numerics;

/// <summary>Least squares with a handful of unknowns, without allocating, for fits that run once per beat.</summary>
internal static class NormalEquations
{
    // A column counts as dependent when less than this share of its squared length is its own.
    private const double LeastIndependence = 1e-13;

    /// <summary>Solves by Cholesky's method.</summary>
    /// <param name="gram">XᵀX, row by row. Only its lower triangle is read, and is overwritten.</param>
    /// <param name="values">Xᵀy going in, the coefficients coming out.</param>
    /// <returns>False if the columns are dependent or hold a missing value.</returns>
    public static bool TrySolve(Span<double> gram, Span<double> values)
    {
        int n = values.Length;
        for (int row = 0; row < n; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double rest = gram[row * n + column];
                for (int k = 0; k < column; k++)
                    rest -= gram[row * n + k] * gram[column * n + k];
                if (column == row && !(rest > LeastIndependence * gram[row * n + row]))
                    return false;
                gram[row * n + column] = column == row ? Math.Sqrt(rest) : rest / gram[column * n + column];
            }

            for (int k = 0; k < row; k++)
                values[row] -= gram[row * n + k] * values[k];
            values[row] /= gram[row * n + row];
        }

        for (int row = n - 1; row >= 0; row--)
        {
            for (int k = row + 1; k < n; k++)
                values[row] -= gram[k * n + row] * values[k];
            values[row] /= gram[row * n + row];
        }

        return true;
    }
}
