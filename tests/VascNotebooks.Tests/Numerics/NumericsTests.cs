using VascNotebooks.Numerics;

namespace VascNotebooks.Tests.Numerics;

public class NumericsTests
{
    [Fact]
    public void Normal_draws_have_the_right_moments_and_neighbouring_seeds_are_unrelated()
    {
        double[] first = [.. Enumerable.Range(0, 20_000).Select(seed => new SeededRandom(seed).Normal())];

        Assert.Equal(0, first.Average(), 0.02);
        Assert.Equal(1, Finite.Sd(first), 0.02);
        Assert.Equal(3, first.Average(value => Math.Pow(value, 4)), 0.15);
        Assert.Equal(0, first.Zip(first.Skip(1), (a, b) => a * b).Average(), 0.02);
    }

    [Fact]
    public void Parallel_work_keeps_the_order_and_throws_the_earliest_error()
    {
        int[] items = [.. Enumerable.Range(0, 200)];

        Assert.Equal(items.Select(item => 2 * item), ParallelWork.Map(items, item => 2 * item));
        Assert.Equal(
            "37",
            Assert.Throws<InputException>(() =>
                ParallelWork.Map(items, item => item < 37 ? 0 : throw new InputException($"{item}"))).Message);
    }

    [Fact]
    public void Normal_equations_are_solved_or_found_dependent()
    {
        double[] values = [10, 16];

        Assert.True(NormalEquations.TrySolve([4, 2, 2, 4.0 + 1.0 / 3], values));
        Assert.Equal([0.85, 3.3], values.Select(value => Math.Round(value, 10)));
        Assert.False(NormalEquations.TrySolve([1, 2, 2, 4], [1, 2]));
    }
}
