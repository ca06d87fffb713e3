using VascNotebooks.Complexity;
using VascNotebooks.Numerics;

namespace VascNotebooks.Tests.Complexity;

public class EntropyTests
{
    private const double Exact = 1e-9;

    // EntropyHub 2.0: SampEn(x, m=2, r=0.15 * x.std())[0][2]. antropy 0.1.9: katz_fd(x), petrosian_fd(x).
    // Higuchi is NeuroKit2's formula in NumPy, since that antropy drops each subseries' last step. The profile's sum and mean are from
    // NumPy.
    [Theory]
    [InlineData(120, 2.4638532405901685, 3.219894712429908, 1.0519409865909037, 1.6830323684998878, 630.9103893414585, 0.4708286487622825)]
    [InlineData(1000, 2.323063624337587, 4.8759512684455935, 1.0345657564674666, 1.6910249130032062, 767.2311259352639, 0.3989761445321185)]
    public void MeasuresEqualThoseOfOtherPackages(
        int n, double sampEn, double katz, double petrosian, double higuchi, double total, double average)
    {
        long state = 1;
        var result = Entropy.Measure(
            Enumerable.Range(0, n).Select(i => (state = state * 48271 % int.MaxValue) / (double)int.MaxValue + 0.5 * Math.Sin(0.3 * i)));
        double[] expected = [sampEn, katz, petrosian, higuchi, total, average];
        double[] actual = [result.SampEn, result.Katz, result.Petrosian, result.Higuchi, result.Profile.Total, result.Profile.Average];
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, Exact));
    }

    [Fact]
    public void FractalDimensionsEqualTheirDefinitions()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            double[] x = Draw(seed, 24 + 3 * seed);
            var options = new EntropyOptions { MaximumLag = 2 + seed % 11, Petrosian = (PetrosianRule)(seed / 3 % 2) };
            SeriesComplexity result = Entropy.Measure(x, options);
            Assert.Equal(x.Average(), result.Mean, Exact);
            Assert.Equal(Definitions.Sd(x), result.Sd, Exact);
            Assert.Equal(Definitions.Katz(x), result.Katz, Exact);
            Assert.Equal(Definitions.Petrosian(x, options.Petrosian == PetrosianRule.MeanCrossings), result.Petrosian, Exact);
            Assert.Equal(Definitions.Higuchi(x, options.MaximumLag), result.Higuchi, Exact);
        }
    }

    // The lengths straddle the ends of blocks, and the change from comparing to sorting.
    [Theory]
    [InlineData(20, 70)]
    [InlineData(122, 130)]
    [InlineData(398, 404)]
    [InlineData(808, 810)]
    public void SampEnEqualsItsDefinitionWithTiesAndGaps(int shortest, int longest)
    {
        for (int n = shortest; n <= longest; n++)
        {
            double[] x = Draw(n, n, withGaps: n % 4 == 1 && n > 30);
            var options = new EntropyOptions { Dimension = 1 + n % 5 % 4, ToleranceSd = n % 2 == 0 ? 0.15 : 0.6 };
            Assert.Equal(Definitions.SampEn(x, options.Dimension, options.ToleranceSd), Entropy.Sample(x, options), Exact);
        }
    }

    [Theory]
    [InlineData(20)]
    [InlineData(500)]
    public void ADistanceOfExactlyTheToleranceMatches(int n)
    {
        double[] signs = [.. Enumerable.Range(0, n).Select(i => i % 2 * 2.0 - 1)];
        new SeededRandom(1).Shuffle(signs.AsSpan());
        Assert.Equal(0, Entropy.Sample(signs, new EntropyOptions { ToleranceSd = 2 }));
        Assert.True(Entropy.Sample(signs, new EntropyOptions { ToleranceSd = 1.99 }) > 0.3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(9)]
    public void TheProfileEqualsItsDefinition(int decimals)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            double[] x = Draw(seed, 30 + 3 * seed, withGaps: seed % 4 == 1);
            int m = 1 + seed % 5 % 3;
            (double R, double SampEn)[] expected = Definitions.Profile(x, m, decimals);
            EntropyProfile profile = Entropy.Profile(x, new EntropyOptions { Decimals = decimals, Dimension = m });
            Assert.Equal(expected.Select(point => point.R), profile.Tolerances);
            Assert.All(expected.Zip(profile.SampEn), pair => Assert.Equal(pair.First.SampEn, pair.Second, Exact));
            Assert.Equal(expected.Sum(point => point.SampEn), profile.Total, Exact);
        }
    }

    [Fact]
    public void OnlyThePublishedProfileDependsOnGain()
    {
        double[] x = Draw(3, 120);
        SeriesComplexity plain = Entropy.Measure(x), scaled = Entropy.Measure(x.Select(value => 7 - 0.01 * value));
        double[] Invariants(SeriesComplexity r) =>
            [r.Katz, r.Petrosian, r.Higuchi, r.SampEn, r.ScaleFreeProfile.Total, r.ScaleFreeProfile.Average];
        Assert.All(Invariants(plain).Zip(Invariants(scaled)), pair => Assert.Equal(pair.First, pair.Second, Exact));
        Assert.True(plain.Profile.Total > 20 * scaled.Profile.Total);
    }

    [Theory]
    [InlineData(1, 20)]
    [InlineData(0.1, 137)]
    [InlineData(-3.7, 1000)]
    public void HiguchiOfALineIsExactlyOne(double slope, int n) =>
        Assert.Equal(1, Entropy.Measure(Enumerable.Range(0, n).Select(i => 2 + slope * i)).Higuchi);

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(17)]
    public void TooFewValuesGiveMissingWithTheLengthNeeded(int n)
    {
        SeriesComplexity result = Entropy.Measure(Draw(0, n));
        Assert.True(double.IsNaN(result.SampEn) && double.IsNaN(result.Profile.Total) && double.IsNaN(result.Higuchi));
        Assert.Contains($"SampEn is missing: it needs at least 20 values, and there are {n}.", result.Warnings);
    }

    [Fact]
    public void UndefinedMeasuresAreMissingWithAReason()
    {
        SeriesComplexity constant = Entropy.Measure(Enumerable.Repeat(0.1, 50));
        Assert.Equal((0.1, 0, double.NaN, double.NaN), (constant.Mean, constant.Sd, constant.SampEn, constant.Katz));
        Assert.All(constant.Warnings, warning => Assert.Contains("constant", warning));
        Assert.Contains(Entropy.Measure(Draw(0, 30), new EntropyOptions { ToleranceSd = 1e-4 }).Warnings, warning =>
            warning.Contains("no two"));
        Assert.Contains(Entropy.Measure(Draw(0, 60).Select(value => 1e-6 * value)).Warnings, warning =>
            warning.Contains("Raise --decimals"));
        Assert.Contains(Entropy.Measure(Draw(0, 5001), new EntropyOptions { Decimals = 9 }).Warnings, warning =>
            warning.Contains("at most"));
        Assert.Contains("--dimension",
            Assert.Throws<InputException>(() => Entropy.Sample([1], new EntropyOptions { Dimension = 0 })).Message);
    }

    [Fact]
    public void NoStepReachesAcrossAGap()
    {
        double[] first = Draw(0, 60), second = Draw(3, 60);
        SeriesComplexity near = Entropy.Measure([.. first, double.NaN, .. second]);
        SeriesComplexity far = Entropy.Measure([.. first, double.NaN, .. second.Select(value => value + 1000)]);
        Assert.Equal(near.Higuchi, far.Higuchi, Exact);
        Assert.Equal(near.Petrosian, far.Petrosian, Exact);
        Assert.Contains(near.Warnings, warning => warning.StartsWith("1 of 121 values are missing", StringComparison.Ordinal));
    }

    // White noise, a random walk, or noise on a grid of sixteenths, which has ties and distances that end in a half.
    private static double[] Draw(int seed, int n, bool withGaps = false)
    {
        var random = new SeededRandom(seed);
        double walk = 0;
        return [.. Enumerable.Range(0, n)
            .Select(_ => (seed % 3) switch { 0 => random.Normal(), 1 => walk += random.Normal(), _ =>
                Math.Round(16 * random.Normal()) / 16 })
            .Select((value, i) => withGaps && i % 17 == 5 ? double.NaN : value)];
    }
}
