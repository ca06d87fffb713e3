using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Signals;

public class ResamplingTests
{
    [Theory]
    [InlineData(64, 1000)]
    [InlineData(1000, 64)]
    [InlineData(360, 250.5)]
    public void A_sine_keeps_its_values_and_times(double fromHz, double toHz)
    {
        var resampled = Sine(11, fromHz).Resample(toHz).Slice(4, 6);

        Assert.All(
            Enumerable.Range(0, resampled.Length), i => Assert.Equal(Math.Sin(Math.Tau * 11 * resampled.TimeAt(i)), resampled[i], 3e-4));
        Assert.InRange(resampled.Length, 2 * toHz - 1, 2 * toHz + 1);
    }

    [Fact]
    public void What_would_alias_is_removed() =>
        Assert.All(Sine(70, 1000).Resample(100).Slice(4, 6).Samples, value => Assert.Equal(0, value, 1e-4));

    [Fact]
    public void A_spline_equals_SciPy()
    {
        // CubicSpline(x, y, bc_type="natural")([0.5, 2, 3.2])
        var spline = Spline.Through([0, 0.8, 1.7, 2.4, 3.5], [1, 3, 2, 2.5, 0], rateHz: 10, maxGapS: 2);

        Assert.Equal(2.5856559949500375, spline[5], 1e-12);
        Assert.Equal(2.171815296196755, spline[20], 1e-12);
        Assert.Equal(1.0059312363686694, spline[32], 1e-12);
    }

    [Fact]
    public void A_spline_bridges_one_missing_point_and_breaks_at_a_long_gap()
    {
        var spline = Spline.Through([1, 2, 3, 9, 10], [1, double.NaN, 3, 50, 60], rateHz: 1, maxGapS: 2.5);

        Assert.Equal(1, spline.StartS);
        Assert.Equal([1, 2, 3, .. Enumerable.Repeat(double.NaN, 5), 50, 60], spline.Samples.ToArray());
    }

    [Fact]
    public void Times_that_go_back_are_refused() =>
        Assert.Contains("1.5 s follows 2 s", Assert.Throws<InputException>(() => Spline.Through([1, 2, 1.5], [0, 0, 0], 10, 5)).Message);

    private static Signal Sine(double frequencyHz, double rateHz) =>
        new(Enumerable.Range(0, (int)(4 * rateHz)).Select(i => Math.Sin(Math.Tau * frequencyHz * (3 + i / rateHz))), rateHz, startS: 3);
}
