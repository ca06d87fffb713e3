using MathNet.Numerics.LinearAlgebra;
using VascNotebooks.Numerics;

namespace VascNotebooks.Statistics;

/// <summary>A complete subjects × conditions layout, seen through orthonormal (Helmert) contrasts of the conditions.</summary>
internal sealed class WithinSubjects
{
    private readonly double[][] contrasts;
    private readonly double[][] residuals;

    public WithinSubjects(double[][] conditions)
    {
        Conditions = Samples.CompleteRows(conditions);
        contrasts = [.. Enumerable.Range(1, Conditions.Length - 1).Select(Contrast)];
        residuals = Array.ConvertAll(contrasts, Samples.Centred);
    }

    public double[][] Conditions { get; }

    public int Subjects => Conditions[0].Length;

    public double ErrorSquares => residuals.Sum(residual => Samples.Dot(residual, residual));

    public int ErrorDf => Df * (Subjects - 1);

    private int Df => contrasts.Length;

    public AnovaResult Anova()
    {
        Matrix<double> products = Matrix<double>.Build.Dense(Df, Df, (i, j) => Samples.Dot(residuals[i], residuals[j]));
        double effect = Subjects * contrasts.Sum(contrast => Math.Pow(Finite.Mean(contrast), 2)), error = products.Trace();
        double f = effect / Df / (error / ErrorDf);
        Matrix<double> shape = products * (Df / error);
        double greenhouse = Df / Math.Pow(shape.FrobeniusNorm(), 2), huynh = HuynhFeldt(greenhouse);
        (double w, double sphericityP) = Mauchly(shape);
        return new AnovaResult
        {
            N = Subjects,
            F = f,
            Df = Df,
            ErrorDf = ErrorDf,
            P = Tails.F(f, Df, ErrorDf),
            PartialEtaSquared = effect / (effect + error),
            MauchlyW = w,
            MauchlyP = sphericityP,
            GreenhouseGeisserEpsilon = greenhouse,
            GreenhouseGeisserP = Tails.F(f, greenhouse * Df, greenhouse * ErrorDf),
            HuynhFeldtEpsilon = huynh,
            HuynhFeldtP = Tails.F(f, huynh * Df, huynh * ErrorDf),
            Reason = double.IsNaN(w) ? Samples.TooFew(Df + 1, "subjects for Mauchly's test", Subjects) : null,
        };
    }

    private double[] Contrast(int k) =>
        [.. Conditions[k].Select((value, s) => Conditions.Take(k).Sum(earlier => value - earlier[s]) / Math.Sqrt(k * (k + 1.0)))];

    /// <summary>With two subjects the formula is 0/0, and the uncorrected estimate is already at its lower bound.</summary>
    private double HuynhFeldt(double greenhouse) => Subjects == 2
        ? greenhouse
        : Math.Min(1, (Subjects * Df * greenhouse - 2) / (Df * Math.Max(0, Subjects - 1 - Df * greenhouse)));

    /// <summary>The χ² approximation with Box's second-order term.</summary>
    private (double W, double P) Mauchly(Matrix<double> shape)
    {
        if (Df == 1)
            return (1, 1);
        if (Subjects <= Df)
            return (double.NaN, double.NaN);
        double d = Df, w = Math.Clamp(shape.Determinant(), 0, 1);
        if (w == 0)
            return (0, 0);
        double scale = Subjects - 1 - (2 * d * d + d + 2) / (6 * d), chi2 = -scale * Math.Log(w), df = d * (d + 1) / 2 - 1;
        double weight = (d + 2) * (d - 1) * (d - 2) * (2 * d * d * d + 6 * d * d + 3 * d + 2) / (288 * Math.Pow(d * scale, 2));
        double first = Tails.ChiSquared(chi2, df);
        return (w, Math.Min(1, first + weight * (Tails.ChiSquared(chi2, df + 4) - first)));
    }
}
