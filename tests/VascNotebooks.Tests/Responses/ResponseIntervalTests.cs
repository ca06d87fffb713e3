using VascNotebooks.Numerics;
using VascNotebooks.Responses;
using VascNotebooks.Responses.Fitting;
using VascNotebooks.Signals;
using static VascNotebooks.Tests.Responses.KnownSystem;

namespace VascNotebooks.Tests.Responses;

/// <summary>The explicit tests print the figures in docs/transient-response.md.</summary>
public class ResponseIntervalTests
{
    private static readonly Stimulus Step = Stimulus.Step(OnsetS);

    [Fact]
    public void Under_slow_noise_the_dead_time_interval_covers_the_truth_and_is_narrow()
    {
        (double covered, double widthS) = Coverage(
            "slow", 100, 20_000, new ResponseOptions { Resamples = 100 }, (system, i, random) =>
                system.Noisy(i % 2 == 0 ? NoiseColour.Slow : NoiseColour.SlowAndSharplyCut, 5, random));
        Assert.InRange(covered, 0.9, 1);
        Assert.InRange(widthS, 0.05, 1.5);
    }

    [Fact]
    public void Under_other_noise_it_covers_the_truth_too()
    {
        NoiseColour[] colours = [NoiseColour.White, NoiseColour.Red, NoiseColour.SlowAndWhite, NoiseColour.Breathing];
        (double covered, double widthS) = Coverage("other", 25, 30_000, new ResponseOptions { Resamples = 60 }, (system, i, random) =>
            i % 5 == 4 ? Beats(system, random) : system.Noisy(colours[i % 5], 5, random));
        Assert.InRange(covered, 0.84, 1);
        Assert.InRange(widthS, 0.05, 1.5);
    }

    [Fact]
    public void The_seed_fixes_the_intervals_and_leaves_the_estimate_alone()
    {
        Signal signal = Typical().Noisy(NoiseColour.Red, 5, new SeededRandom(1));
        ResponseFit[] fits =
            [.. new[] { 1, 1, 2 }.Select(seed => TransferFunction.Fit(signal, Step, new ResponseOptions { Seed = seed, Resamples = 40 }))];
        Assert.Equal(fits[0].Summarize().ToJson(), fits[1].Summarize().ToJson());
        Assert.NotEqual(fits[0].PeakAmplitudeCi, fits[2].PeakAmplitudeCi);
        Assert.Equal(fits[0].DeadTimeS, fits[2].DeadTimeS);
    }

    [Fact]
    public void No_fixed_delay_fits_better() => Assert.InRange(WorstExcess(Survey.Pick(quick: 4, full: 48), firstSeed: 50_000), 0, 1.001);

    [Theory]
    [InlineData(NoiseColour.Slow, null)]
    [InlineData(NoiseColour.SlowAndSharplyCut, null)]
    [InlineData(NoiseColour.Slow, 0.15)]
    [InlineData(NoiseColour.White, null)]
    [InlineData(NoiseColour.Red, null)]
    [InlineData(NoiseColour.SlowAndWhite, null)]
    [InlineData(NoiseColour.Breathing, null)]
    [InlineData(null, null)]
    public void Survey_of_coverage(NoiseColour? colour, double? lowPassHz) => Assert.InRange(
        Coverage(Invariant($"{colour?.ToString() ?? "Beats"} {lowPassHz}"), Survey.Pick(quick: 5, full: 100),
            71_000 + 1000 * (int?)colour ?? 70_000, new() { LowPassHz = lowPassHz },
            (system, _, random) => colour is { } own ? system.Noisy(own, 10, random) : Beats(system, random)).Covered,
        Survey.Pick(quick: 0.8, full: 0.9),
        1);

    private static Signal Beats(KnownSystem system, SeededRandom random)
    {
        double[] beats = [.. Enumerable.Range(0, 70).Select(beat => 40 + 0.86 * beat + random.Uniform(0, 0.06))];
        return Spline.Through(beats, beats.Select(t => random.Normal(system.StepAt(t - OnsetS), 0.03 * system.StepPeak)), 10, maxGapS: 5);
    }

    private static (double Covered, double WidthS) Coverage(
        string name, int trials, int firstSeed, ResponseOptions options, Func<KnownSystem, int, SeededRandom, Signal> record)
    {
        var fits = Enumerable.Range(0, trials).Select(i =>
        {
            var random = new SeededRandom(firstSeed + i);
            KnownSystem truth = Random(random);
            return (Truth: (truth.DelayS, truth.RiseS, truth.PeakAmplitude),
                Fit: TransferFunction.Fit(record(truth, i, random), Step, options));
        }).ToArray();
        int dead = fits.Count(each => each.Fit.DeadTimeCiS.Contains(each.Truth.DelayS));
        double widthS = Finite.Median(fits.Select(each => each.Fit.DeadTimeCiS.Width));
        TestContext.Current.TestOutputHelper.WriteLine(
            Invariant($"{name}: of {trials}, dead {dead}, ")
                + Invariant($"peak {fits.Count(each => each.Fit.PeakTimeCiS.Contains(each.Truth.DelayS + each.Truth.RiseS))}, ")
            + Invariant($"rise {fits.Count(each => each.Fit.RiseTimeCiS.Contains(each.Truth.RiseS))}, ")
            + Invariant($"amplitude {fits.Count(each => each.Fit.PeakAmplitudeCi.Contains(each.Truth.PeakAmplitude))}, ")
            + Invariant($"responses {fits.Count(each => each.Fit.HasResponse)}; width {widthS:0.00} s; ")
            + Invariant($"error {Finite.Median(fits.Select(each => Math.Abs(each.Fit.DeadTimeS - each.Truth.DelayS))):0.00} s, ")
            + Invariant($"whitened {Finite.Median(fits.Select(each => Math.Abs(each.Fit.WhitenedDeadTimeS - each.Truth.DelayS))):0.00} s"));
        return ((double)dead / trials, widthS);
    }

    // The fit's MSE over the least of fits on all samples at every 0.02 s of delay, each from its neighbour and from random poles.
    private static double WorstExcess(int systems, int firstSeed) => Enumerable.Range(0, systems).Max(i =>
    {
        var random = new SeededRandom(firstSeed + i);
        var window = new FitWindow(Random(random).Noisy((NoiseColour)(i % 6), 10, random), Step, new ResponseOptions());
        var search = new ModelSearch(window);
        var previous = new Candidate([0, 0, 0, 0], 0);
        double least = double.PositiveInfinity;
        for (int step = 0; step <= 250; step++)
        {
            double[][] starts = [previous.At(step / 50.0), [random.Normal(0, 2), random.Normal(0, 2), random.Normal(-1, 2), step / 50.0]];
            previous = starts.Select(start => search.Full.Run(start, 40, 1e-5, holdDelay: true)).MinBy(candidate => candidate.Squares);
            least = Math.Min(least, previous.Squares);
        }

        if (search.Best.Squares > 1.0001 * least)
        {
            TestContext.Current.TestOutputHelper.WriteLine(
                Invariant($"System {i}: {search.Best.Squares / least:0.0000} times the least MSE"));
        }

        return search.Best.Squares / least;
    });
}
