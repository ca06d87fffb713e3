using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Stiffness;

namespace VascNotebooks.Tests.Stiffness;

public class BetaTests(ITestOutputHelper output)
{
    private static readonly CardiovascularSimulationOptions Plain = new() { DurationS = 30, RateHz = 250 };
    private static readonly Recording Clean = CardiovascularSimulator.Simulate(Plain).Recording;
    private static readonly BetaSeries CleanBeta = Beta.Estimate(Clean);

    [Theory]
    [InlineData(BetaMethod.TwoStep, 1000, 70)]
    [InlineData(BetaMethod.Direct, 1000, 70)]
    [InlineData(BetaMethod.TwoStep, 125, 130)]
    [InlineData(BetaMethod.Direct, 64, 45)]
    public void Beta_is_recovered_through_noise_an_inverted_ECG_and_a_late_PPG(BetaMethod method, double rateHz, double heartRateBpm)
    {
        var options = new CardiovascularSimulationOptions
        {
            DurationS = 120,
            RateHz = rateHz,
            HeartRateBpm = heartRateBpm,
            InvertEcg = true,
            PpgDelayS = 0.95,
        };

        var beta = Beta.Estimate(CardiovascularSimulator.Simulate(options).Recording, new BetaOptions { Method = method });

        var worst = beta.Accepted.Max(beat => Math.Abs(beat.Beta / options.Beta - 1));
        output.WriteLine(Invariant($"{method}: median {beta.MedianBeta / options.Beta - 1:P2}, worst {worst:P1}, ") +
            Invariant($"accepted {beta.Coverage:P1}, lag {beta.PpgLagS}"));
        Assert.InRange(worst, 0, 0.05);
        Assert.InRange(beta.Coverage, 0.95, 1);
        Assert.Equal(0.95, beta.PpgLagS, 0.005);
        Assert.True(beta.RPeaks.IsInverted);
    }

    [Theory]
    [InlineData(BetaMethod.TwoStep, 0.03)]
    [InlineData(BetaMethod.Direct, 0.005)]
    public void Beta_is_recovered_from_a_wall_that_is_driven_by_pressure(BetaMethod method, double tolerance)
    {
        var beta = Beta.Estimate(DrivenWall.Record(ppgDelayS: 0.95), new BetaOptions { Method = method });

        output.WriteLine(Invariant($"{method}: median {beta.MedianBeta / DrivenWall.Beta - 1:P2}, lag {beta.PpgLagS}"));
        Assert.Equal(1, beta.MedianBeta / DrivenWall.Beta, tolerance);
    }

    [Fact]
    public void With_the_true_lag_the_direct_fit_gives_viscosity_and_inertia_too()
    {
        var beta = Beta.Estimate(DrivenWall.Record(ppgDelayS: 0), new BetaOptions { Method = BetaMethod.Direct, PpgLagS = 0 });

        Assert.Equal(1, Finite.Median(beta.Accepted.Select(beat => beat.Eta)) / DrivenWall.Eta, 0.02);
        Assert.Equal(1, Finite.Median(beta.Accepted.Select(beat => beat.Mu)) / DrivenWall.Mu, 0.1);
    }

    [Fact]
    public void Beta_follows_a_change_of_stiffness_beat_by_beat()
    {
        var truth = CardiovascularSimulator.Simulate(
            Plain with { DurationS = 60, BetaFactorAt = time => 1.5 + 0.5 * Math.Tanh((time - 30) / 5) });

        var beta = Beta.Estimate(truth.Recording);

        Assert.InRange(beta.Coverage, 0.95, 1);
        Assert.All(
            beta.Accepted, beat => Assert.Equal(1, beat.Beta / truth.Beats.MinBy(other => Math.Abs(other.TimeS - beat.TimeS)).Beta, 0.05));
    }

    [Fact]
    public void Only_the_gain_of_the_PPG_changes_beta()
    {
        var random = new SeededRandom(2);
        for (var trial = 0; trial < 6; trial++)
        {
            double gain = Math.Pow(10, random.Uniform(-4, 4)) * (trial % 2 == 0 ? 1 : -1), offset = gain * random.Uniform(-500, 500);
            var pressureGain = random.Uniform(0.1, 10);
            var changed = new Recording(
                Clean["ECG"].Map(v => v * gain), Clean["ABP"].Map(v => v * pressureGain), Clean["PPG"].Map(v => v * gain + offset));

            var beta = Beta.Estimate(changed);

            Assert.Equal(1, beta.MedianBeta * Math.Abs(gain) / CleanBeta.MedianBeta, 1e-4);
            Assert.Equal(gain < 0, beta.PpgIsInverted);
            Assert.Equal(gain < 0, beta.Warnings.Any(warning => warning.Contains("upside down", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void Channels_may_have_different_rates()
    {
        var mixed = new Recording(Clean["ECG"].Resample(500), Clean["ABP"].Resample(125), Clean["PPG"].Resample(64));

        Assert.Equal(1, Beta.Estimate(mixed).MedianBeta / CleanBeta.MedianBeta, 0.003);
    }

    [Theory]
    [InlineData("ABP", "pressure missing")]
    [InlineData("PPG", "PPG missing")]
    [InlineData("ECG", "gap")]
    public void No_accepted_beat_touches_a_bad_span(string channel, string reason)
    {
        var beta = Beta.Estimate(Clean.Correct(Correction.BadSpan(10, 14, channel)));

        Assert.DoesNotContain(beta.Accepted, beat => beat.TimeS < 14 && beat.TimeS + beat.DurationS > 10);
        Assert.Contains(beta.Beats, beat => beat.Reason?.Contains(reason, StringComparison.Ordinal) == true && double.IsNaN(beat.Beta));
        Assert.Equal(1, beta.MedianBeta / CleanBeta.MedianBeta, 0.005);
    }

    [Fact]
    public void A_removed_beat_is_gone_and_an_added_one_in_diastole_is_not_believed()
    {
        double removedS = CleanBeta.Beats[5].TimeS, addedS = CleanBeta.Beats[20].TimeS + 0.65;

        var beta = Beta.Estimate(Clean.Correct(Correction.RemoveBeat(removedS), Correction.AddBeat(addedS)));

        Assert.DoesNotContain(beta.Beats, beat => Math.Abs(beat.TimeS - removedS) < 0.2);
        Assert.False(beta.Beats.Single(beat => Math.Abs(beat.TimeS - addedS) < 0.1).Accepted);
    }

    [Theory]
    [InlineData("PPG", 0, "PPG flat")]
    [InlineData("PPG", 512, "PPG flat")]
    [InlineData("ABP", 80, "pressure flat")]
    [InlineData("PPG", double.NaN, "PPG missing")]
    [InlineData("ECG", 0, "R peaks")]
    public void A_dead_channel_gives_a_reason_and_no_beta(string channel, double level, string reason)
    {
        var beta = Beta.Estimate(new Recording(Clean.Signals.Select(signal => signal.Name == channel ? signal.Map(_ => level) : signal)));

        Assert.All(beta.Beats, beat => Assert.True(double.IsNaN(beat.Beta) && !beat.Accepted));
        Assert.Contains(
            beta.Warnings,
            warning => warning.Contains("no β", StringComparison.Ordinal) && warning.Contains(reason, StringComparison.Ordinal));
        Assert.Equal(0, beta.ToSignal().Length);
    }

    [Theory]
    [InlineData(BetaMethod.TwoStep, "PPG")]
    [InlineData(BetaMethod.Direct, "PPG")]
    [InlineData(BetaMethod.Direct, "ABP")]
    public void Noise_in_place_of_a_pulse_is_never_accepted(BetaMethod method, string channel)
    {
        var random = new SeededRandom(3);
        var noisy = new Recording(Clean.Signals.Select(signal => signal.Name == channel ? signal.Map(_ => random.Normal(90, 5)) : signal));

        Assert.Equal(0, Beta.Estimate(noisy, new BetaOptions { Method = method }).Coverage);
    }

    [Fact]
    public void A_fixed_lag_is_used_as_given_and_questioned_if_it_is_far_off()
    {
        var beta = Beta.Estimate(
            CardiovascularSimulator.Simulate(Plain with { PpgDelayS = 0.4 }).Recording, new BetaOptions { PpgLagS = 0 });

        Assert.Equal(0, beta.PpgLagS);
        Assert.InRange(beta.Coverage, 0, 0.1);
        Assert.Contains(beta.Warnings, warning => warning.Contains("--ppg-lag auto", StringComparison.Ordinal));
    }

    [Fact]
    public void A_perfectly_repeating_beat_makes_the_lag_ambiguous_and_the_result_says_so()
    {
        var (start, length) = (Clean["ECG"].FirstIndexFrom(CleanBeta.Beats[4].TimeS - 0.1), (int)(CleanBeta.Beats[4].DurationS * 250));
        var looped = new Recording(
            Clean.Signals.Select(s => new Signal(Enumerable.Range(0, 7500).Select(i => s[start + i % length]), 250, s.Name)));

        var beta = Beta.Estimate(looped);

        Assert.Equal(0, beta.PpgLagS, 0.03);
        Assert.Contains(beta.Warnings, warning => warning.Contains("too regular", StringComparison.Ordinal));
    }

    [Fact]
    public void Pressure_without_its_true_zero_gets_a_warning()
    {
        var beta = Beta.Estimate(new Recording(Clean["ECG"], Clean["ABP"].Map(value => value - 90), Clean["PPG"]));

        Assert.Contains(beta.Warnings, warning => warning.Contains("zero pressure", StringComparison.Ordinal));
        Assert.Empty(CleanBeta.Warnings);
    }

    [Fact]
    public void The_modelled_pressure_lies_on_the_measured_one()
    {
        var modelled = CleanBeta.ModelledPressure(5, 10);

        Assert.Equal(1250, modelled.Length);
        Assert.All(modelled.Samples.Zip(Clean["ABP"].Slice(5, 10).Samples), pair => Assert.Equal(pair.Second, pair.First, 2.0));
    }
}
