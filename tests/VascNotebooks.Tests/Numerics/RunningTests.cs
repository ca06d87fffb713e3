using CsCheck;
using VascNotebooks.Numerics;

namespace VascNotebooks.Tests.Numerics;

public class RunningTests
{
    [Fact]
    public void ARunningQuantileEqualsSortingEachWindow() =>
        Gen.Select(Gen.Int[0, 9].Select(digit => (double)digit).Array[0, 60], Gen.Int[0, 12], Gen.Int[0, 12], Gen.Double[0, 1])
            .Sample((values, before, after, probability) =>
            {
                int length = Math.Min(before + after + 1, values.Length), rank = (int)(probability * (length - 1) + 0.5);
                var expected = values.Select((_, i) =>
                    values.Skip(Math.Clamp(i - before, 0, values.Length - length)).Take(length).Order().ElementAt(rank));
                Assert.Equal(expected, Running.Quantile(values, before, after, probability));
            }, seed: "0000000000aA", iter: 200, threads: 1);
}
