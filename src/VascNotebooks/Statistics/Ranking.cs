namespace VascNotebooks.Statistics;

/// <summary>Two samples pooled and sorted into runs of equal values, which is all that a rank test needs to know.</summary>
internal sealed class Ranking
{
    /// <param name="tolerance">Values this close count as equal.</param>
    public Ranking(double[] x, double[] y, double tolerance = 0)
    {
        (CountX, CountY) = (x.Length, y.Length);
        double[] pooled = [.. x, .. y];
        int[] origin = [.. Enumerable.Range(0, pooled.Length)];
        Array.Sort(pooled, origin);
        int[] starts = [.. Enumerable.Range(0, pooled.Length).Where(i => i == 0 || pooled[i] - pooled[i - 1] > tolerance)];
        Values = Array.ConvertAll(starts, start => pooled[start]);
        Sizes = [.. starts.Zip(starts.Skip(1).Append(pooled.Length), (start, end) => end - start)];
        FromX = [.. starts.Zip(Sizes, (start, size) => new ArraySegment<int>(origin, start, size).Count(index => index < x.Length))];
        DoubledRanks = [.. starts.Zip(Sizes, (start, size) => 2 * start + size + 1)];
    }

    public int CountX { get; }

    public int CountY { get; }

    public int Count => CountX + CountY;

    /// <summary>Per run, rising.</summary>
    public double[] Values { get; }

    public int[] Sizes { get; }

    /// <summary>How many values of each run are from x.</summary>
    public int[] FromX { get; }

    /// <summary>Twice each run's mid-rank, a whole number.</summary>
    public int[] DoubledRanks { get; }

    public double RankSumX => FromX.Zip(DoubledRanks, (count, rank) => count * (rank / 2.0)).Sum();

    /// <summary>Σ (t³ − t) over the runs.</summary>
    public double TieTerm => Sizes.Sum(size => Math.Pow(size, 3) - size);

    /// <summary>Repeats a run's entry for each of its values.</summary>
    public int[] PerValue(IEnumerable<int> perRun) => [.. perRun.Zip(Sizes, Enumerable.Repeat).SelectMany(run => run)];

    public Dominance Dominance() => Dominance(FromX);

    /// <summary>For any split of the runs between two groups of the original sizes.</summary>
    public Dominance Dominance(int[] fromX)
    {
        double n = CountX, m = CountY, belowX = 0, belowY = 0, wins = 0, squaresX = 0, squaresY = 0;
        for (int run = 0; run < Sizes.Length; run++)
        {
            double inX = fromX[run], inY = Sizes[run] - inX, placeX = belowY + inY / 2, placeY = belowX + inX / 2;
            wins += inX * placeX;
            squaresX += inX * placeX * placeX;
            squaresY += inY * placeY * placeY;
            (belowX, belowY) = (belowX + inX, belowY + inY);
        }

        double losses = n * m - wins;
        if (wins == 0 || losses == 0 || Sizes.Length == 1)
            return new Dominance(wins / (n * m), 0, 0);
        return new Dominance(wins / (n * m), Variance(squaresX, wins, n) / (m * m), Variance(squaresY, losses, m) / (n * n));

        static double Variance(double squares, double sum, double count) =>
            Math.Max(0, squares - sum * sum / count) / (count * (count - 1));
    }
}

/// <summary>P(x &gt; y) + ½·P(x = y), and each sample's part of its variance, as in DeLong's and Brunner and Munzel's tests.</summary>
internal readonly record struct Dominance(double Probability, double VarianceX, double VarianceY)
{
    public double Se => Math.Sqrt(VarianceX + VarianceY);

    /// <summary>Positive when y tends to be larger; infinite when the groups do not overlap.</summary>
    public double Studentized => (0.5 - Probability) / Se;
}
