using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VascNotebooks.Responses.Fitting;

/// <summary>A 4 × 4 matrix, by columns, that stays in registers. A smaller system leaves its last rows and columns 0.</summary>
internal readonly record struct Matrix4(Vector256<double> C0, Vector256<double> C1, Vector256<double> C2, Vector256<double> C3)
{
    // Ten terms of the series leave an error of 1e-17 at a norm of 1/8.
    private const int Terms = 10;
    private const int NormExponent = -3;

    private static Matrix4 Identity => new(
        Vector256.Create(1.0, 0, 0, 0), Vector256.Create(0, 1.0, 0, 0), Vector256.Create(0, 0, 1.0, 0), Vector256.Create(0, 0, 0, 1.0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> operator *(in Matrix4 m, Vector256<double> x) =>
        m.C0 * Vector256.Shuffle(x, Vector256.Create(0L)) + m.C1 * Vector256.Shuffle(x, Vector256.Create(1L))
        + (m.C2 * Vector256.Shuffle(x, Vector256.Create(2L)) + m.C3 * Vector256.Shuffle(x, Vector256.Create(3L)));

    /// <summary>The exponential of this matrix times a factor, by scaling and squaring. Repeated eigenvalues are no special case.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix4 Exp(double factor)
    {
        Vector256<double> rowSums = Vector256.Abs(C0) + Vector256.Abs(C1) + Vector256.Abs(C2) + Vector256.Abs(C3);
        double norm = factor * Math.Max(Math.Max(rowSums[0], rowSums[1]), Math.Max(rowSums[2], rowSums[3]));
        int squarings = norm > 0 ? Math.Max(Math.ILogB(norm) + 1 - NormExponent, 0) : 0;
        double scaled = Math.ScaleB(factor, -squarings);
        Matrix4 one = Identity, sum = one;
        for (int term = Terms; term > 0; term--)
        {
            double weight = scaled / term;
            sum = new Matrix4(
                one.C0 + this * sum.C0 * weight, one.C1 + this * sum.C1 * weight,
                one.C2 + this * sum.C2 * weight, one.C3 + this * sum.C3 * weight);
        }

        for (int i = 0; i < squarings; i++)
            sum = new Matrix4(sum * sum.C0, sum * sum.C1, sum * sum.C2, sum * sum.C3);
        return sum;
    }
}
