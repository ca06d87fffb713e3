using System.Runtime.CompilerServices;
using VascNotebooks.Signals;

namespace VascNotebooks.Responses.Fitting;

/// <summary>
/// The least-squares problem on the window's samples, or on their means over blocks. Its unknowns are a point: the logarithms of the
/// denominator's γ, then the delay. The baseline and the numerator enter linearly and are solved for at each point (variable projection).
/// Values are held without the missing ones. Not for use by two threads.
/// </summary>
internal sealed class FitGrid
{
    // Above this share of the block rate, averaging over blocks stands in for the low-pass.
    private const double HighestCutoff = 0.3;

    private readonly Responder respond;
    private readonly Action<double[]>? filter;
    private readonly int[] present;
    private readonly double[][] trend, responses, columns;
    private readonly double[] energies, target;
    private readonly double[,] shares;

    /// <param name="whitening">
    /// The partial autocorrelations of noise to whiten data and model for, in place of the window's low-pass.
    /// </param>
    public FitGrid(FitWindow window, int blockSize, double[]? whitening = null)
    {
        (Window, BlockSize, StepS) = (window, blockSize, blockSize / window.Signal.RateHz);
        double[] means = BlockMeans(window.Signal.Span, blockSize);
        present = [.. Enumerable.Range(0, means.Length).Where(i => !double.IsNaN(means[i]))];
        RunLengths = [.. SampleRun.Find(means).Select(run => run.Length)];
        double TimeOf(int block) => window.Signal.TimeAt(block * blockSize + (blockSize - 1) / 2.0);
        respond = window.BeatsS.Length > 0
            ? new BeatSpline(window, [.. Enumerable.Range(0, means.Length).Select(TimeOf)]).Respond
            : new Drive(window, TimeOf(0), StepS, means.Length).Respond;
        if (whitening is not null)
            filter = new Autoregression(whitening, RunLengths).Whiten;
        else if (window.SharedLowPassHz is { } cutoffHz && (blockSize == 1 || cutoffHz * StepS < HighestCutoff))
            filter = new MirroredLowPass(cutoffHz, 1 / StepS, RunLengths).Apply;

        responses = [.. Enumerable.Range(0, window.Options.Zeros + 1).Select(_ => new double[means.Length])];
        double[] ones = Array.ConvertAll(present, _ => 1.0);
        trend = window.Options.Drift ? [ones, Array.ConvertAll(present, block => TimeOf(block) - window.OnsetS)] : [ones];
        columns = [.. trend.Select(Filtered), .. responses.Select(response => Count == means.Length ? response : new double[Count])];
        (energies, shares, target) = (new double[columns.Length], new double[columns.Length, columns.Length], new double[Count]);
        Projection.Orthogonalise(columns[..trend.Length], energies, shares: shares);
        Load(Present(means));
    }

    private delegate void Responder(in Dynamics system, double delayS, double[][] columns);

    public FitWindow Window { get; }

    public int BlockSize { get; }

    public double StepS { get; }

    public int Count => present.Length;

    /// <summary>The baseline and any drift.</summary>
    public int TrendTerms => trend.Length;

    /// <summary>The lengths of the stretches between gaps.</summary>
    public int[] RunLengths { get; }

    /// <summary>What is being fitted, before the filter.</summary>
    public double[] Data { get; private set; } = [];

    /// <summary>The sum of squares that the baseline alone leaves.</summary>
    public double TotalSquares { get; private set; }

    /// <summary>Replaces the data, as for a resample.</summary>
    public void Load(double[] data)
    {
        Data = data;
        Filtered(data).CopyTo(target, 0);
        for (int j = 0; j < trend.Length; j++)
            Projection.Remove(target, columns[j], energies[j]);
        TotalSquares = Projection.Dot(target, target);
    }

    /// <summary>The sum of squares that a straight line leaves.</summary>
    public double SquaresAboutLine()
    {
        double[][] line = [Filtered(trend[0]), Filtered(Array.ConvertAll(present, block => (double)block)), Filtered(Data)];
        var squares = new double[line.Length];
        Projection.Orthogonalise(line, squares);
        return squares[^1];
    }

    /// <summary>Writes the residual of the best numerator and baseline at a point, and returns its sum of squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> point, Span<double> residual)
    {
        Respond(point);
        for (int j = trend.Length; j < columns.Length; j++)
            filter?.Invoke(columns[j]);
        Projection.Orthogonalise(columns, energies, trend.Length, shares);
        target.CopyTo(residual);
        for (int j = trend.Length; j < columns.Length; j++)
            Projection.Remove(residual, columns[j], energies[j]);
        return Projection.Dot(residual, residual);
    }

    /// <summary>The best weights at a point: the baseline, the drift if there is one, then the states.</summary>
    public double[] Weights(double[] point)
    {
        Evaluate(point, new double[Count]);
        double[] rest = Filtered(Data), weights = new double[columns.Length];
        for (int j = 0; j < columns.Length; j++)
            weights[j] = Projection.Remove(rest, columns[j], energies[j]);
        for (int j = columns.Length - 1; j > 0; j--)
        {
            for (int i = 0; i < j; i++)
                weights[i] -= shares[j, i] * weights[j];
        }

        return weights;
    }

    /// <summary>What each weight multiplies, before the filter.</summary>
    public double[][] Terms(double[] point)
    {
        Respond(point);
        return [.. trend.Concat(columns.Skip(trend.Length)).Select(column => (double[])column.Clone())];
    }

    /// <summary>The model's output, before the filter.</summary>
    public double[] Predict(double[] point, double[] weights)
    {
        Respond(point);
        var sum = new double[Count];
        for (int j = 0; j < columns.Length; j++)
            Projection.Add(sum, weights[j], j < trend.Length ? trend[j] : columns[j]);
        return sum;
    }

    public TransferModel Model(double[] point, double[] weights) => new(point[..^1], weights[trend.Length..], point[^1]);

    /// <summary>A copy, through the filter if there is one.</summary>
    public double[] Filtered(double[] values)
    {
        var copy = (double[])values.Clone();
        filter?.Invoke(copy);
        return copy;
    }

    /// <summary>Puts the gaps back.</summary>
    public double[] WithGaps(double[] values)
    {
        var all = new double[responses[0].Length];
        Array.Fill(all, double.NaN);
        for (int i = 0; i < present.Length; i++)
            all[present[i]] = values[i];
        return all;
    }

    /// <summary>Brings a value for each of the window's samples onto this grid.</summary>
    public double[] Thin(double[] samples) => Present(BlockMeans(samples, BlockSize));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] BlockMeans(ReadOnlySpan<double> samples, int blockSize)
    {
        var means = new double[samples.Length / blockSize];
        for (int block = 0; block < means.Length; block++)
        {
            double sum = 0, count = 0;
            foreach (double sample in samples.Slice(block * blockSize, blockSize))
            {
                if (!double.IsNaN(sample))
                    (sum, count) = (sum + sample, count + 1);
            }

            means[block] = sum / count;
        }

        return means;
    }

    private double[] Present(double[] values) => Array.ConvertAll(present, i => values[i]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Respond(ReadOnlySpan<double> point)
    {
        respond(new Dynamics(point[..^1]), point[^1], responses);
        for (int j = 0; j < responses.Length && Count < responses[0].Length; j++)
        {
            double[] column = columns[trend.Length + j], response = responses[j];
            for (int i = 0; i < column.Length; i++)
                column[i] = response[present[i]];
        }
    }
}
