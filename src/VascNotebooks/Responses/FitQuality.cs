using VascNotebooks.Numerics;

namespace VascNotebooks.Responses;

/// <summary>
/// How closely a model follows the data. AIC and BIC are the paper's and MATLAB's. They count every sample as independent, which the
/// samples of a smooth signal are not, so they favour too many parameters and grow with the sampling rate.
/// </summary>
/// <param name="Mse">The mean squared error, in the square of the signal's unit.</param>
public sealed record FitQuality(double Mse, int Samples, int Parameters)
{
    /// <summary>MATLAB's <c>100·(1 − ‖y − ŷ‖ / ‖y − mean y‖)</c>.</summary>
    public double FitPercent { get; private init; } = double.NaN;

    /// <summary><c>100·(1 − RMSE / (max y − min y))</c>.</summary>
    public double RangeFitPercent { get; private init; } = double.NaN;

    /// <summary><c>N·ln MSE + 2·np + N·(ln 2π + 1)</c>.</summary>
    public double Aic => Deviance + 2 * Parameters;

    /// <summary><c>N·ln MSE + np·ln N + N·(ln 2π + 1)</c>.</summary>
    public double Bic => Deviance + Parameters * Math.Log(Samples);

    private double Deviance => Samples * (Math.Log(Mse) + Math.Log(Math.Tau) + 1);

    /// <summary>Gives the quality of any fit to these values from its sum of squares.</summary>
    internal static Func<double, FitQuality> For(double[] measured, int parameters)
    {
        int count = measured.Length;
        double sd = Finite.Sd(measured) * Math.Sqrt((count - 1.0) / count), range = measured.Max() - measured.Min();
        return squares => new FitQuality(squares / count, count, parameters)
        {
            FitPercent = 100 * (1 - Math.Sqrt(squares / count) / sd),
            RangeFitPercent = 100 * (1 - Math.Sqrt(squares / count) / range),
        };
    }
}
