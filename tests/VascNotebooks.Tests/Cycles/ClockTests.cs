using VascNotebooks.Cycles;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Stiffness;
using VascNotebooks.Studies;
using VascNotebooks.Tests.Beats;
using VascNotebooks.Transit;

namespace VascNotebooks.Tests.Cycles;

public class ClockTests
{
    private static readonly CardiovascularSimulationOptions FiveMinutes = new() { DurationS = 300, RateHz = 125 };
    private static readonly Recording Rest = CardiovascularSimulator.Simulate(FiveMinutes).Recording;

    [Theory]
    [InlineData("ABP", 200, 200, 0), InlineData("PPG", -80, 0, -80), InlineData("ECG", 500, -500, -500)]
    public void A_drift_is_found_in_the_channel_that_has_it(string channel, double ppm, double ofPressure, double ofPpg)
    {
        Recording drifting = Rest.Through(Invariant($"drift={ppm},channel={channel}"));
        CycleSeries cycles = CardiacCycles.Find(drifting), kept = CardiacCycles.Find(drifting, new CycleOptions { RemoveDrift = false });
        Assert.Equal(ofPressure, cycles.Pressure.DriftPpm, 5.0);
        Assert.Equal(ofPpg, cycles.Ppgs[0].DriftPpm, 5.0);
        Assert.Equal(Arrival(CardiacCycles.Find(Rest), 250, 300), Arrival(cycles, 250, 300), 1.5);
        Assert.Equal(ofPpg * 0.275, Arrival(kept, 250, 300) - Arrival(cycles, 250, 300), 2.0);
        Assert.Contains(cycles.Warnings, warning => warning.Contains("--keep-drift"));
        Assert.Contains("ppm was removed", cycles.Methods());
    }

    [Fact]
    public void A_drift_that_adds_up_to_whole_beats_keeps_each_pulse_with_its_own()
    {
        Recording hour = CardiovascularSimulator.Simulate(FiveMinutes with { DurationS = 2400, RateHz = 100 }).Recording;
        CycleSeries cycles = CardiacCycles.Find(hour.Through("drift=700,channel=PPG"));
        Assert.InRange(cycles.Coverage, 0.995, 1);
        Assert.Equal(Arrival(CardiacCycles.Find(hour), 2300, 2390), Arrival(cycles, 2300, 2390), 2.0);
    }

    public static TheoryData<string, double> Responses => new()
    {
        { "lasting", 0 }, { "passing", 0 }, { "late", 0 }, { "repeated", 0 }, { "settling", 0 }, { "lasting", 200 }, { "passing", 200 },
    };

    [Theory, MemberData(nameof(Responses))]
    public void A_stimulus_that_shortens_the_lag_is_no_drift_and_keeps_its_beta_n(string course, double ppm)
    {
        double Level(double t) => course switch
        {
            "lasting" => Lab.Ramp(t, 150),
            "passing" => Lab.Ramp(t, 100) - Lab.Ramp(t, 200),
            "late" => Lab.Ramp(t, 170, 12),
            "repeated" => Lab.Ramp((t + 150) % 80, 10) - Lab.Ramp((t + 150) % 80, 50),
            _ => t < 45 ? 0 : 1 - Math.Exp(-(t - 45) / 50),
        };
        Recording stiffening = CardiovascularSimulator.Simulate(FiveMinutes with { BetaFactorAt = t => 1 + Level(t) }).Recording;
        Recording faster = new Recording(stiffening["ECG"], stiffening["ABP"], stiffening["PPG"].Delayed(t => -0.02 * Level(t)));
        Recording recorded = ppm == 0 ? faster : faster.Through(Invariant($"drift={ppm}"));
        double quietS = course == "repeated" ? 70 : 10;
        var study = new Study("one", [Span(quietS, 0), Span(course is "passing" or "repeated" ? 185 : 270, 1)], _ => recorded);
        PainTrial Trial(Recording recording, bool removes) => Pain.Analyse(
            new Study("one", study.Spans, _ => recording),
                new PainOptions { Statistic = SpanStatistic.Median, Beta = new() { RemoveDrift = removes } }).Trials[1];

        PainTrial trial = Trial(recorded, removes: true), oneClock = Trial(faster, removes: false);
        Assert.Equal(ppm, CardiacCycles.Find(recorded).Pressure.DriftPpm, ppm / 10);
        Assert.Equal(1, trial.BetaN / oneClock.BetaN, 0.02);

        // A stiffer wall also follows its pressure sooner, so the lag changes a little without any help.
        PainTrial sameSpeed = Trial(stiffening, removes: false);
        Assert.Equal(-20, trial.LagChangeMs - sameSpeed.LagChangeMs, 4.0);
        Assert.Equal(oneClock.BetaN / sameSpeed.BetaN, trial.BetaNFromLag / sameSpeed.BetaNFromLag, 0.03);

        static StudySpan Span(double startS, int level) => new StudySpan("s", "file", "", "", startS, startS + 10).With("level", level);
    }

    [Fact]
    public void An_arrival_that_shortens_steadily_as_the_heart_speeds_up_is_the_bodys()
    {
        double[] timesS = Lab.Rhythm(timeS => 65 + 0.2 * timeS, 300);
        CycleSeries cycles = CardiacCycles.Find(new Recording(
            Drawn.Render(timesS, 300, 125, 0.005, (_, t) => Drawn.Complex(t, 0.6)).Rename("ECG"),
            Drawn.Render(timesS, 300, 125, 0.002, (beat, t) => Drawn.Pulse(t - 0.25 + 0.00017 * timesS[beat], 0.6)).Rename("PPG")));
        Assert.Equal(0, cycles.Ppgs[0].DriftPpm);
        Assert.Equal(-0.17 * 250, Arrival(cycles, 250, 300) - Arrival(cycles, 0, 50), 3.0);
    }

    [Theory]
    [InlineData(200), InlineData(-200)]
    public void A_drift_is_found_beneath_a_response_that_speeds_the_heart(double ppm)
    {
        double[] timesS = Lab.Rhythm(timeS => 70 + 15 * Lab.Ramp(timeS, 130, 8), 300);
        CycleSeries cycles = CardiacCycles.Find(new Recording(
            Drawn.Render(timesS, 300, 125, 0.005, (_, t) => Drawn.Complex(t, 0.6)).Rename("ECG"),
            Drawn.Render(timesS, 300, 125, 0.002, (beat, t) => Drawn.Pulse(t - 0.25 + 0.03 * Lab.Ramp(timesS[beat], 130, 8), 0.6))
                .Rename("PPG")).Through(Invariant($"drift={ppm},channel=PPG")));
        Assert.Equal(-30, Arrival(cycles, 250, 300) - Arrival(cycles, 0, 50), 3.0);
    }

    [Fact]
    public void Two_ECGs_give_their_drift_in_a_short_overlap() => Assert.Equal(300, RhythmAlignment.Align(
        new Recording(Rest["ECG"].Slice(0, 70)), new Recording(Rest["ECG"].Slice(0, 70)).Through("drift=300,channel=ECG")).DriftPpm, 20.0);

    [Theory]
    [InlineData(0.1), InlineData(0.3)]
    public void The_stressors_of_a_simulated_study_are_no_drift(double durationShare) => Assert.DoesNotContain(
        TransitTimes.MeasureStudy(TransitStudySimulator.Simulate(new() { Subjects = 6, DurationShare = durationShare }).Study).Warnings,
        warning => warning.Contains("--keep-drift"));

    [Theory]
    [InlineData("ABP", 58.3), InlineData("ABP", -7.7), InlineData("PPG", -33), InlineData("PPG", 4.1)]
    public void A_channel_that_started_apart_gives_each_beat_its_own_beta(string channel, double delayS)
    {
        CardiovascularSimulation truth = CardiovascularSimulator.Simulate(FiveMinutes with { BetaFactorAt = t => 1 + Lab.Ramp(t, 150, 6) });
        BetaSeries beta = Beta.Estimate(truth.Recording.Through(Invariant($"delay={delayS},channel={channel}")));
        Assert.Equal(channel == "PPG" ? delayS : -delayS, beta.PpgLagS, 0.01);
        Assert.InRange(beta.Coverage, 0.97 - Math.Abs(delayS) / 300, 1);
        Assert.All(beta.Accepted, beat =>
            Assert.Equal(1, beat.Beta / truth.Beats.MinBy(known => Math.Abs(known.TimeS - beat.TimeS)).Beta, 0.05));
        Assert.Contains(beta.Warnings, warning => warning.Contains("started apart"));
    }

    [Theory]
    [InlineData("ECG", 55.5, 0.001), InlineData("ABP", -20.25, 0.003), InlineData("PPG", 9, 0.05)]
    public void Two_devices_are_aligned_without_taps(string shared, double offsetS, double toleranceS)
    {
        Recording first = new Recording(shared == "ABP" ? Rest["ABP"] : Rest["ECG"]).Slice(Math.Max(-offsetS, 0), 300);
        Recording second = new Recording(Rest[shared]).Slice(Math.Max(offsetS, 0), 300);
        Recording FromZero(Recording device) => new(device.Signals[0].Shift(-Math.Abs(offsetS) * (device.Signals[0].StartS > 0 ? 1 : 0)));
        ClockAlignment alignment = RhythmAlignment.Align(FromZero(first), FromZero(second).Through($"drift=150,channel={shared}"));
        Assert.Equal(offsetS, alignment.OffsetS, toleranceS);
        Assert.Equal(150, alignment.DriftPpm, 10.0);
        Assert.Equal(shared != "ECG", alignment.Warnings.Any(warning => warning.Contains("its level is assumed")));
    }

    [Fact]
    public void A_fixed_rhythm_cannot_be_aligned()
    {
        Recording paced = CardiovascularSimulator.Simulate(FiveMinutes with { DurationS = 120, HeartRateVariability = 0 }).Recording;
        Assert.Contains("rhythm that varies",
            Assert.Throws<InputException>(() => RhythmAlignment.Align(new Recording(paced["ECG"]), new Recording(paced["ABP"]))).Message);
    }

    private static double Arrival(CycleSeries cycles, double fromS, double toS) =>
        Finite.Median(cycles.Cycles.Where(cycle => cycle.TimeS >= fromS && cycle.TimeS < toS).Select(cycle => cycle.Ppgs[0].ArrivalMs));
}
