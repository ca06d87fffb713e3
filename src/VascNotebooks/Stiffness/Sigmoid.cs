using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace VascNotebooks.Stiffness;

/// <summary><c>y = Floor + Height / (1 + exp(a·(x − Origin)^−b))</c> above the origin, and <c>Floor</c> up to it.</summary>
internal sealed record Sigmoid(double Origin, double Floor, double Height)
{
    // Past these limits on ln a and ln b the curve is a step or a constant, and the data do not determine it.
    private const double WidestLogA = 20;
    private const double WidestLogB = 4;

    /// <summary>Equation 7: βn to a rating.</summary>
    public static Sigmoid Rating { get; } = new(1, 0, 20);

    /// <summary>Equation 8: stimulus level to βn.</summary>
    public static Sigmoid Stiffness { get; } = new(0, 1, 10);

    public double At(double x, double a, double b) => x <= Origin ? Floor : Floor + Height / (1 + Math.Exp(a * Math.Pow(x - Origin, -b)));

    /// <summary>Least squares with a and b above 0. Both are NaN if the points do not determine them.</summary>
    public (double A, double B) Fit(double[] x, double[] y)
    {
        if (x.Where(value => value > Origin).Distinct().Count() < 2 || !y.Where((_, i) => x[i] > Origin).Any(value => value > Floor))
            return (double.NaN, double.NaN);
        double Error(double logA, double logB) => Math.Abs(logA) > WidestLogA || Math.Abs(logB) > WidestLogB
            ? double.MaxValue
            : x.Select((value, i) => Math.Pow(y[i] - At(value, Math.Exp(logA), Math.Exp(logB)), 2)).Sum();

        // The surface has plateaus, so a coarse grid picks the basin and the simplex needs no gradient.
        (double LogA, double LogB) start = Enumerable.Range(-16, 29)
            .SelectMany(i => Enumerable.Range(-5, 10).Select(k => (LogA: i / 2.0, LogB: k / 2.0)))
            .MinBy(point => Error(point.LogA, point.LogB));
        try
        {
            Vector<double> best = NelderMeadSimplex.Minimum(
                ObjectiveFunction.Value(point => Error(point[0], point[1])),
                CreateVector.Dense([start.LogA, start.LogB]), CreateVector.Dense([0.2, 0.2]), 1e-13, 5000).MinimizingPoint;
            return Math.Abs(best[0]) < WidestLogA - 1 && Math.Abs(best[1]) < WidestLogB - 0.1
                ? (Math.Exp(best[0]), Math.Exp(best[1]))
                : (double.NaN, double.NaN);
        }
        catch (MaximumIterationsException)
        {
            return (double.NaN, double.NaN);
        }
    }
}
