using VascNotebooks.Numerics;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Signals;

public class FilterTests
{
    private static readonly Signal Mixture = new(
        Enumerable.Range(0, 400).Select(n => Math.Sin(0.11 * n) + 0.5 * Math.Cos(0.9 * n) + 0.01 * n + (n % 37 == 0 ? 1 : 0)), 250);

    // Samples 0, 123 and 399 of SciPy's sosfiltfilt(butter(…) or iirnotch(50, 25), x, padlen = SettlingSamples).
    [Theory]
    [InlineData("low", 1.5000625485, 2.03514144516, 4.18525528735)]
    [InlineData("odd low", 1.50009797971, 2.03784745997, 4.18533477283)]
    [InlineData("high", 0.000269408038568, -0.085130751834, -0.000207540286389)]
    [InlineData("band", 3.29180332229e-05, -0.0113433173715, -4.03431433158e-05)]
    [InlineData("notch", 1.4999899855, 1.68691873545, 4.18521461698)]
    public void A_filter_equals_SciPy(string kind, double first, double middle, double last)
    {
        var filtered = kind switch
        {
            "low" => Mixture.LowPass(15),
            "odd low" => Mixture.LowPass(15, order: 3),
            "high" => Mixture.HighPass(5),
            "band" => Mixture.BandPass(8, 20, order: 3),
            _ => Mixture.Notch(50, widthHz: 2),
        };

        Assert.Equal(first, filtered[0], 1e-9);
        Assert.Equal(middle, filtered[123], 1e-9);
        Assert.Equal(last, filtered[399], 1e-9);
    }

    [Fact]
    public void A_very_low_corner_stays_stable_and_adds_no_delay()
    {
        var bump = new Signal(Enumerable.Range(0, 200_000).Select(n => 100 + Math.Exp(-Math.Pow((n - 100_000) / 8000.0, 2))), 1000);

        var filtered = bump.LowPass(0.15);

        Assert.InRange(filtered.Samples.IndexOf(filtered.Samples.Max()), 99_995, 100_005);
        Assert.Equal(101, filtered.Samples.Max(), 1e-3);
    }

    [Fact]
    public void Nothing_reaches_across_a_gap()
    {
        var random = new SeededRandom(4);
        for (var trial = 0; trial < 30; trial++)
        {
            int start = 1 + random.Index(380), end = start + 1 + random.Index(10);
            Signal WithTail(double offset) =>
                new(Mixture.Samples.Select((value, i) => i < start ? value : i < end ? double.NaN : value + offset), 250);

            foreach (var step in
                new Func<Signal, Signal>[] { s => s.LowPass(15), s => s.BandPass(1, 30), s => s.Derivative(), s => s.Resample(500) })
            {
                Signal plain = step(WithTail(0)), raised = step(WithTail(1000));
                Assert.Equal(plain.Slice(0, start / 250.0).Samples.ToArray(), raised.Slice(0, start / 250.0).Samples.ToArray());
                Assert.All(plain.Slice(start / 250.0, end / 250.0).Samples, value => Assert.True(double.IsNaN(value)));
            }
        }
    }

    [Fact]
    public void The_derivative_is_per_second()
    {
        var slope = new Signal([0, 1, 4, 9], 10, unit: "mm").Derivative();

        Assert.Equal([10.0, 20, 40, 50], slope.Samples.ToArray());
        Assert.Equal("mm/s", slope.Unit);
    }

    [Fact]
    public void A_corner_past_half_the_rate_is_refused_with_both_numbers() =>
        Assert.Contains("125 Hz, but is 130.5 Hz", Assert.Throws<InputException>(() => Mixture.LowPass(130.5)).Message);
}
