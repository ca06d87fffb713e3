using CsCheck;
using VascNotebooks.Beats;
using VascNotebooks.Cycles;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Stiffness;
using VascNotebooks.Tests.Beats;
using VascNotebooks.Tests.Transit;
using VascNotebooks.Transit;

namespace VascNotebooks.Tests.Cycles;

public class CycleTests(ITestOutputHelper output)
{
    private static readonly TransitSimulation Truth = TransitSimulator.Simulate(new() { DurationS = 90, Sites = [new("finger", 141, 92)] });
    private static readonly CycleSeries Clean = CardiacCycles.Find(Truth.Recording);

    [Fact]
    public void Each_beat_has_its_own_pressures_and_every_verb_agrees()
    {
        TransitSeries transit = TransitTimes.Measure(Truth.Recording);
        Assert.Empty(Clean.Warnings);
        Assert.All(Clean.Cycles[1..^2], (cycle, i) =>
        {
            SimulatedTransitBeat beat = Truth.Beats.MinBy(known => Math.Abs(known.TimeS - cycle.TimeS));
            double footS = cycle.TimeS + Clean.Pressure.DelayS, nextS = Clean.Cycles[i + 2].TimeS + Clean.Pressure.DelayS;
            Assert.Equal(beat.SbpMmHg, cycle.Pressure.SbpMmHg, 1.0);
            Assert.Equal(beat.DbpMmHg, cycle.Pressure.DbpMmHg, 1.0);
            Assert.Equal(Truth.Recording["ABP"].Slice(footS, nextS).Samples.Average(), cycle.Pressure.MapMmHg, 0.5);
            Assert.Equal((cycle.Pressure.SbpMmHg, cycle.Ppgs[0].ArrivalMs),
                (transit.Beats[i + 1].SbpMmHg, transit.Beats[i + 1].Sites[0].PatMs));
        });
    }

    [Fact]
    public void Without_an_ECG_the_pressure_leads_and_there_is_no_arrival_time()
    {
        CycleSeries cycles = CardiacCycles.Find(Truth.Recording.Without("ECG"));
        Assert.Equal("ABP", cycles.Heartbeats.Signal.Name);
        Assert.Equal(Clean.Heartbeats.MeanRateBpm, cycles.Heartbeats.MeanRateBpm, 0.1);
        Assert.InRange(cycles.Coverage, 0.98, 1);
        Assert.All(cycles.Cycles, cycle => Assert.True(double.IsNaN(cycle.Ppgs[0].ArrivalMs)));
        Assert.Contains("--ecg, --ppg or --abp", Assert.Throws<InputException>(() =>
            CardiacCycles.Find(new Recording(Truth.Recording["SCG"]))).Message);
    }

    [Fact]
    public void Sign_gain_offset_and_start_move_no_arrival() =>
        Gen.Select(Gen.Double[-5, 5], Gen.Bool, Gen.Double[-500, 500], Gen.Double[0, 1e4]).Sample((power, flip, offset, startS) =>
        {
            Recording changed = Truth.Recording.Edit("finger", (_, value) => (flip ? -1 : 1) * Math.Pow(10, power) * (value + offset));
            CycleSeries cycles = CardiacCycles.Find(new Recording(changed.Signals.Select(signal => signal.Shift(startS))));
            Assert.Equal(flip, cycles.Ppgs[0].IsInverted);
            Assert.All(cycles.Cycles.Zip(Clean.Cycles), pair =>
                Assert.Equal(pair.Second.Ppgs[0].ArrivalMs, pair.First.Ppgs[0].ArrivalMs, 0.01));
        }, seed: "0000000000aA", iter: 10, threads: 1);

    [Fact]
    public void A_cuffs_calibration_gives_no_pressure_and_no_beta()
    {
        Recording recording = CardiovascularSimulator.Simulate(new() { RateHz = 200 }).Recording;
        BetaSeries clean = Beta.Estimate(recording), paused = Beta.Estimate(recording.Through("calibration=12"));
        PulseSeries pulses = paused.Cycles.PulsesOf("ABP");
        Assert.Equal(5, pulses.UnusableSpans.Count(span => span.Reason == "cuff calibration"));
        Assert.Equal(clean.RPeaks.MeanRateBpm, pulses.MeanRateBpm, 1.0);
        Assert.All(paused.Cycles.Cycles.Zip(clean.Cycles.Cycles).Where(pair => pair.First.Pressure.Reason is null), pair =>
        {
            Assert.Equal(pair.Second.Pressure.SbpMmHg, pair.First.Pressure.SbpMmHg, 0.5);
            Assert.Equal(pair.Second.Pressure.DbpMmHg, pair.First.Pressure.DbpMmHg, 0.5);
        });
        Assert.InRange(paused.Cycles.Cycles.Count(cycle => cycle.Pressure.Reason == "cuff calibration"), 10, 18);
        Assert.All(paused.Beats.Zip(clean.Beats).Where(pair => pair.First.Accepted), pair =>
            Assert.Equal(1, pair.First.Beta / pair.Second.Beta, 0.01));
    }

    [Theory]
    [InlineData(0, 1), InlineData(0.003, 1), InlineData(0, -1)]
    public void Beta_rejects_the_clipped_pulses_that_beats_rejects(double noiseAfter, int sign)
    {
        var random = new SeededRandom(1);
        Recording recording = CardiovascularSimulator.Simulate(new() { RateHz = 250 }).Recording.Through("clip=0.8,from=30")
            .Edit("PPG", (_, value) => sign * (value + random.Normal(0, noiseAfter)));
        BetaSeries beta = Beta.Estimate(recording);
        Assert.All(beta.Beats.Where(beat => beat.TimeS is > 32 and < 58), beat => Assert.Equal("PPG: clipped", beat.Reason));
        Assert.All(beta.Beats.Where(beat => beat.TimeS < 29), beat => Assert.True(beat.Accepted));
        Assert.DoesNotContain(Pulses.Find(recording["PPG"]).Pulses, pulse => pulse.Accepted && pulse.FootS is > 32 and < 58);
    }

    [Fact]
    public void A_deep_cut_is_seen_through_the_filter_after_it()
    {
        Recording recording = CardiovascularSimulator.Simulate(new() { RateHz = 250 }).Recording.Through("clip=0.55");
        Assert.DoesNotContain(Pulses.Find(recording["PPG"].LowPass(15)).Pulses, pulse => pulse.Accepted);
    }

    [Fact]
    public void A_pressure_in_kilopascals_without_its_unit_is_questioned() => Assert.Contains("kPa", Assert.Single(
        CardiacCycles.Find(new Recording(Truth.Recording["ABP"].Map(value => value / 6, unit: ""))).Warnings));

    [Fact]
    public void A_clipped_trough_has_no_foot()
    {
        Signal ppg = Truth.Recording["finger"];
        double floor = Finite.Quantile(ppg.Samples, 0.4);
        CycleSeries cycles =
            CardiacCycles.Find(Truth.Recording.Edit("finger", (time, value) => time > 45 ? Math.Max(value, floor) : value));
        Assert.InRange(cycles.Cycles.Where(cycle => cycle.TimeS is > 47 and < 88).Average(cycle =>
            cycle.Ppgs[0].Reason == "clipped" ? 1 : 0), 0.9, 1);
        Assert.All(cycles.Cycles.Where(cycle => cycle.TimeS is > 1 and < 44), cycle => Assert.Null(cycle.Ppgs[0].Reason));
    }

    [Theory]
    [InlineData(1.6, 0.01, true), InlineData(0.5, 0.01, true), InlineData(0.5, 2, false)]
    public void A_step_of_gain_is_told_from_a_vessel_that_narrows(double factor, double widthS, bool warns)
    {
        CycleSeries cycles = CardiacCycles.Find(
            Truth.Recording.Edit("finger", (time, value) => value * double.Lerp(1, factor, Lab.Ramp(time, 40.2, widthS))));
        Assert.Equal(warns, cycles.Warnings.Any(warning => warning.Contains("steps by a factor")));
    }

    [Fact]
    public void A_brisk_response_to_pain_is_no_step_of_gain() => Assert.Empty(CardiacCycles.Find(
        PainStudySimulator.Simulate(new() { RateHz = 125 }).Study.Open("sim07-250hz.csv")).Warnings);

    [Theory]
    [InlineData(true), InlineData(false)]
    public void A_pulse_that_shrinks_and_speeds_up_is_followed(bool hasEcg)
    {
        static double Strain(double timeS) => Lab.Ramp(timeS, 30, 2.5) - Lab.Ramp(timeS, 50, 1.5);
        double[] timesS = Lab.Rhythm(timeS => 60 + 75 * Strain(timeS), 80);
        Signal ppg = Drawn.Render(timesS, 80, 250, 0.001, (beat, t) => Math.Pow(0.12, Strain(timesS[beat]))
            * Drawn.Pulse(t - 0.2, 1 / (1 + 1.25 * Strain(timesS[beat])), 0.35 + 0.25 * Strain(timesS[beat]))).Rename("PPG");
        Signal ecg = Drawn.Render(timesS, 80, 250, 0.005, (_, t) => Drawn.Complex(t, 0.6)).Rename("ECG");
        PulseSeries pulses = CardiacCycles.Find(hasEcg ? new Recording(ecg, ppg) : new Recording(ppg)).PulsesOf("PPG");
        Drawn.AssertTimes(timesS.Select(timeS => timeS + 0.2), pulses.AcceptedTimes(), 0.03);
    }

    [Theory]
    [InlineData(1), InlineData(-1)]
    public void A_wave_without_a_sign_of_its_own_gets_it_from_its_timing(int sign)
    {
        double[] timesS = Lab.Rhythm(_ => 75, 60);
        Signal ecg = Wave.Ecg.Make(timesS, 60).Rename("ECG");
        double Phase(double timeS) => Array.FindLastIndex(timesS[..^1], beatS => beatS <= timeS) is >= 0 and var k
            ? (timeS - timesS[k]) / (timesS[k + 1] - timesS[k])
            : 0;
        var ppg = new Signal(ecg.Samples.Select((_, i) => -sign * double.CosPi(2 * Phase(ecg.TimeAt(i) - 0.15))), 250, "PPG");
        CycleSeries cycles = CardiacCycles.Find(new Recording(ecg, ppg));
        Assert.Equal(sign < 0, cycles.Ppgs[0].IsInverted);
        Assert.DoesNotContain(cycles.Warnings, warning => warning.Contains("sign"));
    }

    // The second case shortens the upstroke by 30 % as the rate doubles, and starts as the fourth power of time.
    [Theory]
    [InlineData(2, false), InlineData(2, true), InlineData(4, true)]
    public void The_foot_stays_put_from_60_to_120_bpm_through_a_high_pass(int power, bool shortens)
    {
        double[] timesS = Lab.Rhythm(timeS => 60 + 60 * Lab.Ramp(timeS, 100, 8), 170);
        Signal ppg = Drawn.Render(timesS, 170, 250, 0.0005, (beat, t) =>
        {
            double u = Math.Max(t - 0.2, 0) / (0.12 * (shortens ? 1 - 0.3 * Lab.Ramp(timesS[beat], 100, 8) : 1));
            return Math.Pow(u * Math.Exp(1 - u), power);
        }).Rename("PPG");
        Recording recording = new Recording(Drawn.Render(timesS, 170, 250, 0.005, (_, t) => Drawn.Complex(t, 0.6)).Rename("ECG"),
            ppg).Through("high-pass=0.5");
        TransitSeries series = TransitTimes.Measure(recording);
        double Pat(double fromS, double toS) =>
            Finite.Median(series.Beats.Where(beat => beat.TimeS > fromS && beat.TimeS < toS).Select(beat => beat.Sites[0].PatMs));
        output.WriteLine(Invariant($"Power {power}, shortening {shortens}: {Pat(135, 170) - Pat(5, 55):0.0} ms"));
        Assert.Equal(Pat(5, 55), Pat(135, 170), 4.0);
        Assert.Equal(210, Pat(5, 55), 15.0);
        Assert.Contains(TransitTimes.Measure(recording, new TransitOptions { Foot = FootMethod.Parabola }).Warnings,
            warning => warning.Contains("the parabola's foot"));
    }

    [Fact]
    public void A_channel_called_cardiac_is_what_its_waveform_says()
    {
        Assert.IsType<BeatSeries>(CardiacCycles.Find(new Recording(Truth.Recording["ECG"].Rename("cardiac"))).Heartbeats);
        Assert.IsType<PulseSeries>(CardiacCycles.Find(new Recording(Truth.Recording["finger"].Rename("cardiac"))).Heartbeats);
    }
}
