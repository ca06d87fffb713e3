using System.Runtime.CompilerServices;
using VascNotebooks.Numerics;

namespace VascNotebooks.Responses.Fitting;

/// <summary>Stationary noise of variance 1, given by its partial autocorrelations. Stretches between gaps are independent.</summary>
internal sealed class Autoregression
{
    // For each number of earlier values, the weights that predict the next one and the SD of what they leave (Durbin–Levinson).
    private readonly double[][] predictors;
    private readonly double[] errors;
    private readonly int[] runLengths;
    private double[]? copy;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Autoregression(double[] partials, int[] runLengths)
    {
        (predictors, errors, this.runLengths) = (new double[partials.Length + 1][], new double[partials.Length + 1], runLengths);
        (predictors[0], errors[0]) = ([], 1);
        for (int k = 0; k < partials.Length; k++)
        {
            double[] shorter = predictors[k], longer = predictors[k + 1] = new double[k + 1];
            for (int j = 0; j < k; j++)
                longer[j] = shorter[j] - partials[k] * shorter[k - 1 - j];
            longer[k] = partials[k];
            errors[k + 1] = errors[k] * Math.Sqrt(1 - partials[k] * partials[k]);
        }
    }

    private int Order => errors.Length - 1;

    /// <summary>The logarithm of the determinant of the covariance matrix.</summary>
    public double LogDeterminant()
    {
        double sum = 0;
        foreach (int length in runLengths)
        {
            for (int known = 0; known <= Order && known < length; known++)
                sum += 2 * Math.Log(errors[known]) * (known < Order ? 1 : length - Order);
        }

        return sum;
    }

    /// <summary>Turns this noise into white noise of variance 1.</summary>
    public void Whiten(double[] values)
    {
        values.CopyTo(copy ??= new double[values.Length], 0);
        Whiten(copy, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Whiten(ReadOnlySpan<double> values, Span<double> white)
    {
        white.Clear();
        foreach (int length in runLengths)
        {
            for (int i = 0; i < Math.Min(Order, length); i++)
                white[i] = (values[i] - Expected(values, i)) / errors[i];
            for (int lag = 0; lag <= Order && length > Order; lag++)
                Projection.Add(
                    white[Order..], (lag == 0 ? 1 : -predictors[Order][lag - 1]) / errors[Order], values[(Order - lag)..(length - lag)]);
            values = values[length..];
            white = white[length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Draw(double sd, SeededRandom random)
    {
        var noise = new double[runLengths.Sum()];
        Span<double> rest = noise;
        foreach (int length in runLengths)
        {
            for (int i = 0; i < length; i++)
                rest[i] = Expected(rest, i) + random.Normal(0, sd * errors[Math.Min(i, Order)]);
            rest = rest[length..];
        }

        return noise;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Expected(ReadOnlySpan<double> run, int index)
    {
        double[] weights = predictors[Math.Min(index, Order)];
        double sum = 0;
        for (int j = 0; j < weights.Length; j++)
            sum += weights[j] * run[index - 1 - j];
        return sum;
    }
}
