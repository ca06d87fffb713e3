using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using VascNotebooks.Numerics;

namespace VascNotebooks.Statistics;

public static partial class Stat
{
    private const int MostForShapiroWilk = 5000;

    /// <summary>W and its p by Royston's approximation, for 3 to 5,000 values. A small p speaks against normality.</summary>
    public static HypothesisTest ShapiroWilk(IEnumerable<double> values)
    {
        const string Name = "Shapiro–Wilk test of normality (statistic: W)";
        double[] sorted = [.. Finite.Values(values).Order()];
        int n = sorted.Length;
        if (n < 3 || Samples.IsConstant(sorted))
            return new HypothesisTest(Name) { N = n, Reason = n < 3 ? Samples.TooFew(3, "values", n) : AllEqual };
        double[] centred = Samples.Centred(sorted);
        double w = Math.Min(1, Math.Pow(Samples.Dot(ShapiroWeights(n), centred), 2) / Samples.Dot(centred, centred));
        var test = new HypothesisTest(Name) { N = n, Statistic = w };
        return n > MostForShapiroWilk
            ? test with { Reason = $"p is known for at most {MostForShapiroWilk} values, but there are {n}" }
            : test with { P = ShapiroP(w, n), Method = n == 3 ? Exact : "Royston's approximation" };
    }

    /// <summary>Normal scores of unit length, with the outermost one or two at each end corrected by polynomials in 1/√n.</summary>
    private static double[] ShapiroWeights(int n)
    {
        if (n == 3)
            return [-Constants.Sqrt1Over2, 0, Constants.Sqrt1Over2];
        double[] scores = [.. Enumerable.Range(1, n).Select(i => Normal.InvCDF(0, 1, (i - 0.375) / (n + 0.25)))];
        double length = Math.Sqrt(Samples.Dot(scores, scores)), u = 1 / Math.Sqrt(n);
        double last = scores[^1] / length + Polynomial.Evaluate(u, 0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056);
        double nextToLast = scores[^2] / length + Polynomial.Evaluate(u, 0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633);
        double[] outer = n > 5 ? [nextToLast, last] : [last], inner = scores[outer.Length..^outer.Length];
        double scale = Math.Sqrt((1 - 2 * Samples.Dot(outer, outer)) / Samples.Dot(inner, inner));
        return [.. outer.Select(weight => -weight).Reverse(), .. inner.Select(score => score * scale), .. outer];
    }

    private static double ShapiroP(double w, int n)
    {
        if (n == 3)
            return Math.Clamp(6 / Math.PI * Math.Asin(Math.Sqrt(w)) - 2, 0, 1);
        double misfit = Math.Log(1 - w), logN = Math.Log(n);
        (double normalised, double mean, double logSd) = n <= 11
            ? (-Math.Log(0.459 * n - 2.273 - misfit),
                Polynomial.Evaluate(n, 0.5440, -0.39978, 0.025054, -0.0006714),
                Polynomial.Evaluate(n, 1.3822, -0.77857, 0.062767, -0.0020322))
            : (misfit,
                Polynomial.Evaluate(logN, -1.5861, -0.31082, -0.083751, 0.0038915),
                Polynomial.Evaluate(logN, -0.4803, -0.082676, 0.0030302));
        return Tails.Normal((normalised - mean) / Math.Exp(logSd));
    }
}
