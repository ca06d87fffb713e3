using VascNotebooks.Numerics;

namespace VascNotebooks.Stiffness;

/// <summary><c>y = Floor + Height / (1 + exp(a·(x − Origin)^−b))</c> above the origin, and <c>Floor</c> up to it.</summary>
internal sealed record Sigmoid(double Origin, double Floor, double Height)
{
    // Past these limits on ln a and ln b the curve is a step or a constant, and the data do not determine it.
    private const double WidestLogA = 20;
    private const double WidestLogB = 4;
    private const int MostIterations = 500;
    private const double MostDamping = 1e12;

    /// <summary>Equation 7: βn to a rating.</summary>
    public static Sigmoid Rating { get; } = new(1, 0, 20);

    /// <summary>Equation 8: stimulus level to βn.</summary>
    public static Sigmoid Stiffness { get; } = new(0, 1, 10);

    public double At(double x, double a, double b) => x <= Origin ? Floor : Floor + Height / (1 + Math.Exp(a * Math.Pow(x - Origin, -b)));

    /// <summary>Least squares with a and b above 0. Both are NaN if the points do not determine them.</summary>
    public (double A, double B) Fit(double[] x, double[] y)
    {
        (double X, double Y)[] points = [.. x.Zip(y).Where(point => point.First > Origin)];
        if (points.DistinctBy(point => point.X).Count() < 2 || points.All(point => point.Y <= Floor))
            return (double.NaN, double.NaN);

        // The surface has plateaus, so a coarse grid picks the basin for Levenberg–Marquardt.
        (double LogA, double LogB) best = Enumerable.Range(-6, 11)
            .SelectMany(logA => Enumerable.Range(-2, 5).Select(logB => ((double)logA, (double)logB)))
            .MinBy(start => Error(points, start));
        double damping = 1e-2;
        for (int iteration = 0; iteration < MostIterations && damping < MostDamping; iteration++)
        {
            (double LogA, double LogB) next = Step(points, best, damping);
            (best, damping) = Error(points, next) < Error(points, best) ? (next, damping / 5) : (best, damping * 10);
        }

        return Math.Abs(best.LogA) < WidestLogA && Math.Abs(best.LogB) < WidestLogB
            ? (Math.Exp(best.LogA), Math.Exp(best.LogB))
            : (double.NaN, double.NaN);
    }

    private double Error((double X, double Y)[] points, (double LogA, double LogB) at) =>
        points.Sum(point => Math.Pow(point.Y - At(point.X, Math.Exp(at.LogA), Math.Exp(at.LogB)), 2));

    private (double LogA, double LogB) Step((double X, double Y)[] points, (double LogA, double LogB) from, double damping)
    {
        (double a, double b) = (Math.Exp(from.LogA), Math.Exp(from.LogB));
        Span<double> gram = [damping, 0, 0, damping], step = [0, 0];
        foreach ((double x, double y) in points)
        {
            double exponent = a * Math.Pow(x - Origin, -b), share = 1 / (1 + Math.Exp(exponent)), residual = y - At(x, a, b);
            double byLogA = -Height * share * (1 - share) * exponent, byLogB = -byLogA * b * Math.Log(x - Origin);
            (gram[0], gram[2], gram[3]) = (gram[0] + byLogA * byLogA, gram[2] + byLogA * byLogB, gram[3] + byLogB * byLogB);
            (step[0], step[1]) = (step[0] + byLogA * residual, step[1] + byLogB * residual);
        }

        return NormalEquations.TrySolve(gram, step) ? (from.LogA + step[0], from.LogB + step[1]) : from;
    }
}
