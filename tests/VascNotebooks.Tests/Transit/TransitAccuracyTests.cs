using VascNotebooks.Numerics;
using VascNotebooks.Simulation;
using VascNotebooks.Transit;

namespace VascNotebooks.Tests.Transit;

/// <summary>The accuracy on simulated signals. Run with live output to see the figures.</summary>
public class TransitAccuracyTests
{
    // The defaults are 200 Hz, noise of 3 % of AO and 0.05 % of the pulse, and an ejection wave taller than AO in 15 % of beats.
    private static readonly TransitSimulationOptions TwoMinutes = new() { DurationS = 120 };

    public static TheoryData<int> Shapes => [0, 1, 2, 3, 4];

    [Theory, MemberData(nameof(Shapes))]
    public void At_rest(int shape) => TimingErrors.Of(TransitSimulator.Simulate(TwoMinutes with { ScgShape = shape })).MeetTheTargets();

    [Theory, MemberData(nameof(Shapes))]
    public void At_150_bpm(int shape) =>
        TimingErrors.Of(TransitSimulator.Simulate(TwoMinutes with { ScgShape = shape, DurationS = 60, HeartRateBpm = 150, IvctMs = 50 }))
            .MeetTheTargets();

    [Theory, MemberData(nameof(Shapes))]
    public void At_ten_times_the_noise(int shape)
    {
        var errors = TimingErrors.Of(TransitSimulator.Simulate(TwoMinutes with { ScgShape = shape, ScgNoise = 0.3, PpgNoise = 0.005 }));
        TestContext.Current.TestOutputHelper?.WriteLine(errors.ToString());
        Assert.InRange(errors.IvctRms, 0, 5);
        Assert.InRange(errors.PttJitter, 0, 5);
        Assert.InRange(errors.Coverage, 0.85, 1);
    }

    [Theory]
    [InlineData("burst", "cosine", 60)]
    [InlineData("burst", "gamma", 150)]
    [InlineData("bumps", "gamma", 60)]
    [InlineData("bumps", "cosine", 150)]
    [InlineData("bumps", "flat diastole", 60)]
    public void On_shapes_that_the_simulator_does_not_have(string scg, string ppg, double bpm) =>
        TimingErrors.Of(OtherShapes.Redraw(TwoMinutes with { HeartRateBpm = bpm, IvctMs = 60 }, scg, ppg)).MeetTheTargets();

    [Theory]
    [InlineData(100)]
    [InlineData(256)]
    [InlineData(1000)]
    public void Other_rates_give_the_same_foot(double rateHz)
    {
        TransitSimulationOptions options = TwoMinutes with { Sites = [new("finger", 141, 92)] };
        var errors = TimingErrors.Of(TransitSimulator.Simulate(options with { RateHz = rateHz }));
        errors.MeetTheTargets();
        Assert.Equal(TimingErrors.Of(TransitSimulator.Simulate(options)).FootBias, errors.FootBias, 0.5);
    }

    [Theory]
    [InlineData(FootMethod.Tracked, 15, 25)]
    [InlineData(FootMethod.Parabola, -10, 0)]
    [InlineData(FootMethod.Tangent, 25, 40)]
    public void Each_foot_has_its_own_place_on_the_pulse(FootMethod foot, double earliestMs, double latestMs)
    {
        var errors = TimingErrors.Of(TransitSimulator.Simulate(TwoMinutes), new TransitOptions { Foot = foot });
        TestContext.Current.TestOutputHelper?.WriteLine(errors.ToString());
        Assert.InRange(errors.FootBias, earliestMs, latestMs);
        Assert.InRange(errors.PttJitter, 0, 1.5);
    }

    [Fact]
    public void The_tracked_foot_survives_a_flat_trough()
    {
        var published = new TransitOptions { Foot = FootMethod.Parabola };
        TransitSimulation flat = OtherShapes.Redraw(TwoMinutes with { HeartRateBpm = 60 }, "bumps", "flat diastole");
        TimingErrors tracked = TimingErrors.Of(flat), parabola = TimingErrors.Of(flat, published);
        TestContext.Current.TestOutputHelper?.WriteLine($"tracked: {tracked}\nparabola: {parabola}");
        Assert.True(tracked.PttJitter < parabola.PttJitter / 4 && tracked.Coverage > parabola.Coverage);
    }

    [Fact]
    public void The_published_foot_equals_the_papers_recipe_step_by_step()
    {
        TransitSimulation truth = TransitSimulator.Simulate(new() { DurationS = 20 });
        TransitBeat beat = TransitTimes.Measure(truth.Recording, new TransitOptions { Foot = FootMethod.Parabola }).Beats[5];
        var ppg = truth.Recording["ear"];
        double Smooth(int i) => Enumerable.Range(i - 2, 5).Average(k => ppg[k]);
        int lowest = Enumerable.Range((int)ppg.IndexAt(beat.TimeS), 50).MinBy(Smooth);
        double[] fit = MathNet.Numerics.Fit.Polynomial(
            [.. Enumerable.Range(-6, 13).Select(k => (double)k)], [.. Enumerable.Range(lowest - 6, 13).Select(Smooth)], 2);
        Assert.Equal(1000 * (ppg.TimeAt(lowest - fit[1] / (2 * fit[2])) - beat.TimeS), beat.Sites[0].PatMs, 0.001);
    }

    [Theory, MemberData(nameof(Shapes))]
    public void Aortic_opening_is_followed_while_the_heart_rate_doubles(int shape)
    {
        // IVCT falls by a whole period of the complex.
        Stressor exercise = Stressor.Protocol[^1] with { DurationS = 75, HeartRateShare = 0.85, IvctShare = -0.35 };
        var errors = TimingErrors.Of(TransitSimulator.Simulate(
            new TransitSimulationOptions
            {
                DurationS = 90,
                IvctMs = 85,
                ScgShape = shape,
                Stressor = exercise,
                Sites = [new("finger", 141, 92)]
            }));
        Assert.InRange(errors.IvctRms, 0, 1);
        Assert.InRange(errors.Coverage, 0.97, 1);
    }

    [Theory]
    [InlineData(70, false)]
    [InlineData(70, true)]
    [InlineData(170, false)]
    public void Pressures_are_those_of_the_beats_own_pulse(double bpm, bool published)
    {
        TransitSimulation truth = TransitSimulator.Simulate(new() { DurationS = 30, HeartRateBpm = bpm });
        var pairs = TimingErrors.Pairs(
            truth, TransitTimes.Measure(truth.Recording, new TransitOptions { PublishedPressureWindow = published }));
        double[] errors = Finite.Values(
            pairs.SelectMany(p => new[] { p.Found.SbpMmHg - p.True.SbpMmHg, p.Found.DbpMmHg - p.True.DbpMmHg }));
        Assert.InRange(errors.Length, 2 * truth.Beats.Length - 6, int.MaxValue);
        Assert.InRange(Finite.Sd(errors), 0, 0.7);
        Assert.InRange(errors.Average(), -1, 1);
    }
}
