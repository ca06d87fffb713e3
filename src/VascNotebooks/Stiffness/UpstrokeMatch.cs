using System.Numerics.Tensors;
using VascNotebooks.Beats;
using VascNotebooks.Numerics;

namespace VascNotebooks.Stiffness;

/// <summary>The lag and sign at which the PPG's upstrokes best match the pressure's.</summary>
/// <param name="Correlation">The mean over blocks; NaN if no block holds both signals.</param>
/// <param name="RivalLagS">Another lag, a beat away, that matches as well; null if the match is clear.</param>
internal sealed record UpstrokeMatch(double LagS, double Sign, double Correlation, double? RivalLagS)
{
    private const double EarliestLagS = -0.3;
    private const double LatestLagS = 1.6;
    private const double StepS = 0.01;
    private const double BlockS = 8;
    private const int MostBlocks = 60;

    // A peak is as good as the best if it trails by less than this many standard errors over blocks, or by a trifle.
    private const double TiedErrors = 2;
    private const double Trifle = 2e-4;

    /// <summary>Blocks are correlated one by one, so that an artefact weighs no more than the seconds it lasts.</summary>
    /// <param name="expectedLagS">The search is widened to hold this.</param>
    public static UpstrokeMatch Find(WallSignals signals, Polarity polarity, double expectedLagS)
    {
        double fromLagS = Math.Min(EarliestLagS, expectedLagS + EarliestLagS), toLagS = Math.Max(LatestLagS, expectedLagS - EarliestLagS);
        double[] signs = polarity switch { Polarity.Upright => [1], Polarity.Inverted => [-1], _ => [1, -1] };
        int lags = (int)Math.Round((toLagS - fromLagS) / StepS) + 1;
        return signs
            .Select(sign => Best(Correlate(signals, sign, fromLagS, lags), sign, fromLagS))
            .MaxBy(match => double.IsNaN(match.Correlation) ? -1 : match.Correlation)!;
    }

    private static UpstrokeMatch Best(List<double[]> blocks, double sign, double fromLagS)
    {
        if (blocks.Count == 0)
            return new UpstrokeMatch(0, sign, double.NaN, null);
        double[] mean = [.. Enumerable.Range(0, blocks[0].Length).Select(lag => blocks.Average(block => block[lag]))];
        var peaks = Enumerable.Range(1, Math.Max(mean.Length - 2, 0))
            .Where(lag => mean[lag] > mean[lag - 1] && mean[lag] >= mean[lag + 1])
            .DefaultIfEmpty(Array.IndexOf(mean, mean.Max()))
            .Select(lag =>
                (Lag: lag, Offset: lag > 0 && lag < mean.Length - 1 ? Parabola.VertexOffset(mean[lag - 1], mean[lag], mean[lag + 1]) : 0))
            .Select(peak => (
                LagS: fromLagS + (peak.Lag + peak.Offset) * StepS,
                Heights: blocks.ConvertAll(block => Height(block, peak.Lag, peak.Offset))))
            .ToList();
        var best = peaks.MaxBy(peak => peak.Heights.Average());
        double height = best.Heights.Average();
        // A fixed rhythm gives equal peaks, and of those the shortest lag is the most usual.
        double lagS = peaks.Where(peak => peak.Heights.Average() >= height - Trifle).Select(peak => peak.LagS).MinBy(Math.Abs);
        return new UpstrokeMatch(lagS, sign, height, peaks
            .Where(peak => peak.LagS != lagS && IsTied(best.Heights, peak.Heights))
            .Select(peak => (double?)peak.LagS)
            .FirstOrDefault());
    }

    private static double Height(double[] curve, int lag, double offset) => offset == 0
        ? curve[lag]
        : curve[lag] + offset * (curve[lag + 1] - curve[lag - 1]) / 2
            + offset * offset * (curve[lag + 1] - 2 * curve[lag] + curve[lag - 1]) / 2;

    private static bool IsTied(List<double> best, List<double> other)
    {
        double[] leads = [.. best.Zip(other, (first, second) => first - second)];
        double error = leads.Length > 2 ? Finite.Sd(leads) / Math.Sqrt(leads.Length) : 0;
        return leads.Average() <= Math.Max(TiedErrors * error, Trifle);
    }

    // Per usable block, the correlation at each lag.
    private static List<double[]> Correlate(WallSignals signals, double sign, double fromLagS, int lags)
    {
        const double EdgeS = 0.05;
        double fromS = Math.Max(signals.Pressure.StartS, signals.Ppg.StartS - fromLagS) + EdgeS;
        double spanS = Math.Min(signals.Pressure.EndS, signals.Ppg.EndS - fromLagS - lags * StepS) - EdgeS - fromS;
        int length = (int)(Math.Min(BlockS, spanS) / StepS), available = Math.Max((int)(spanS / BlockS), 1);
        var blocks = new List<double[]>();
        if (length * StepS < 1)
            return blocks;

        double[] pressure = new double[length], ppg = new double[length + lags - 1];
        foreach (int block in SpreadOrder(available))
        {
            double startS = fromS + block * BlockS;
            if (TryReadUpstrokes(signals.Pressure, startS, 1, pressure) && TryReadUpstrokes(signals.Ppg, startS + fromLagS, sign, ppg))
                blocks.Add(Pearson(pressure, ppg, lags));
            if (blocks.Count == MostBlocks)
                break;
        }

        return blocks;
    }

    // Every block once, in an order whose start already spans the whole recording.
    private static IEnumerable<int> SpreadOrder(int count)
    {
        int stride = (count + MostBlocks - 1) / MostBlocks;
        return Enumerable.Range(0, stride)
            .SelectMany(offset => Enumerable.Range(0, MostBlocks).Select(k => offset + k * stride))
            .Where(block => block < count);
    }

    private static double[] Pearson(double[] pressure, double[] ppg, int lags)
    {
        TensorPrimitives.Subtract(pressure, TensorPrimitives.Average<double>(pressure), pressure);
        double pressureSquares = TensorPrimitives.SumOfSquares<double>(pressure);
        var correlations = new double[lags];
        double sum = TensorPrimitives.Sum<double>(ppg.AsSpan(0, pressure.Length - 1));
        double squares = TensorPrimitives.SumOfSquares<double>(ppg.AsSpan(0, pressure.Length - 1)), roundoff = 1e-12 * squares;
        for (int lag = 0; lag < lags; lag++)
        {
            ReadOnlySpan<double> window = ppg.AsSpan(lag, pressure.Length);
            (sum, squares) = (sum + window[^1], squares + window[^1] * window[^1]);
            double spread = squares - sum * sum / window.Length;
            correlations[lag] = spread > roundoff ? TensorPrimitives.Dot(pressure, window) / Math.Sqrt(pressureSquares * spread) : 0;
            (sum, squares) = (sum - window[0], squares - window[0] * window[0]);
        }

        return correlations;
    }

    // The rising slope, and 0 where the signal falls.
    private static bool TryReadUpstrokes(Signals.Signal signal, double fromS, double sign, double[] slopes)
    {
        var values = new double[slopes.Length + 1];
        if (!WallSignals.TryRead(signal, fromS, StepS, values))
            return false;
        for (int i = 0; i < slopes.Length; i++)
            slopes[i] = Math.Max(sign * (values[i + 1] - values[i]), 0);
        return TensorPrimitives.Sum<double>(slopes) / slopes.Length is > 0 and var rise && !WallSignals.IsFlat(rise, values[0]);
    }
}
