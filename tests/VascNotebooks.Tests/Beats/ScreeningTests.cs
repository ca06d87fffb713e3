using VascNotebooks.Beats;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Tests.Cycles;
using static VascNotebooks.Tests.Beats.Drawn;

namespace VascNotebooks.Tests.Beats;

/// <summary>What a lab adds to one channel.</summary>
public class ScreeningTests
{
    private static readonly double[] Times = Lab.Rhythm(_ => 72, 50);

    [Fact]
    public void Spikes_of_any_size_width_and_rate_add_no_beat()
    {
        var random = new SeededRandom(1);
        foreach (double rateHz in Enumerable.Repeat<double[]>([250, 360, 500, 1000, 4000], 8).SelectMany(rates => rates))
        {
            double perS = random.Uniform(0.3, 5), size = random.Uniform(0.5, 10) * (2 * random.Index(2) - 1);
            var spikes =
                new SensorFault(SensorFaultKind.Spikes, perS) { Size = size, WidthMs = random.Uniform(1, 4), FromS = 15, ToS = 35 };
            BeatSeries beats = RPeaks.Find(SensorChain.Apply(Ecg(rateHz), spikes)["ECG"]);
            AssertTimes(Times, beats.AcceptedTimes(), 0.008);
            Assert.Empty(beats.Warnings);
            Assert.InRange(beats.Findings.Screened.Spikes, 0.85 * 20 * perS - 1, 1.05 * 20 * perS + 1);
        }
    }

    [Theory]
    [InlineData(250, false), InlineData(500, false), InlineData(360, true), InlineData(1000, true)]
    public void A_spike_that_the_amplifier_has_filtered_adds_no_beat(double rateHz, bool isCausal)
    {
        Signal fine = new(Enumerable.Range(0, 200_000).Select(i => (i + 400) % 851 < 12 ? 10.0 : 0), 4000);
        double[] lagging = [.. fine.Samples];
        FilterDesign.LowPass(100, 4000, order: 2).Forward(lagging);
        Signal ringing = fine.Resample(rateHz), ecg = Ecg(rateHz)["ECG"];
        Signal spiked =
            ecg.WithSamples([.. ecg.Samples.Select((value, i) => value + (isCausal ? lagging[(int)(i * 4000 / rateHz)] : ringing[i]))]);
        AssertTimes(Times, RPeaks.Find(spiked).AcceptedTimes(), 0.015);
    }

    [Theory]
    [InlineData(1000, 0.15), InlineData(250, 0.07), InlineData(500, -0.2)]
    public void The_amplifiers_recovery_from_a_spike_adds_no_beat(double rateHz, double tail)
    {
        Signal ecg = Ecg(rateHz)["ECG"];
        int period = (int)(rateHz / 1.5), width = (int)Math.Ceiling(0.002 * rateHz);
        double Spike(int since) => since < width ? 10 : -10 * tail * Math.Exp((width - since) / rateHz / 0.015);
        Signal spiked = ecg.WithSamples([.. ecg.Samples.Select((value, i) => value + Spike((i + period / 2) % period))]);
        AssertTimes(Times, RPeaks.Find(spiked).AcceptedTimes(), 0.008);
    }

    [Theory]
    [InlineData(256, 0.0038), InlineData(250, 0.005)]
    public void A_very_narrow_R_wave_is_no_spike(double rateHz, double sdS)
    {
        BeatSeries beats = RPeaks.Find(Render(Times, 50, rateHz, 0.005, (_, t) =>
            Bump(t, 0, sdS) - 0.25 * Bump(t, 0.025, 0.008) + 0.2 * Bump(t, 0.25, 0.05)));
        AssertTimes(Times, beats.AcceptedTimes(), 0.002);
        Assert.Equal(0, beats.Findings.Screened.Spikes);
    }

    [Fact]
    public void Brief_bursts_of_a_sine_current_move_no_beat() => AssertTimes(RPeaks.Find(Ecg(500)["ECG"]).Times(),
        RPeaks.Find(Ecg(500).Through("hum=5,size=3,from=10.4,to=13.4", "hum=5,size=3,from=20.7,to=23.7")["ECG"]).AcceptedTimes(), 0.002);

    [Theory]
    [InlineData(1000, "hum=50,size=3", "50"), InlineData(256, "hum=59.93,size=0.2", "59.9")]
    [InlineData(1000, "hum=5,size=5,from=12.1,to=36.1", "5")]
    [InlineData(1000, "hum=125,size=5,from=12.1,to=36.1", "125"), InlineData(360, "hum=250,size=5,from=12.1,to=36.1", "110")]
    [InlineData(500, "hum=50,size=2;hum=150,size=0.7;spikes=5,size=5,width=3", "50, 150")]
    public void A_tone_is_subtracted_and_moves_no_beat(double rateHz, string faults, string reported)
    {
        Recording ecg = Ecg(rateHz);
        BeatSeries clean = RPeaks.Find(ecg["ECG"]), beats = RPeaks.Find(ecg.Through(faults.Split(';'))["ECG"]);
        AssertTimes(clean.Times(), beats.AcceptedTimes(), 0.002);
        Assert.Equal(Variability.Of(clean).RmssdMs, Variability.Of(beats).RmssdMs, 0.3);
        Assert.Contains($"interference at {reported} Hz", beats.Methods());
        Assert.Empty(beats.Warnings);
    }

    [Theory]
    [InlineData(Wave.Ecg, 60, 100), InlineData(Wave.Ecg, 240, 1000), InlineData(Wave.Ecg, 280, 250), InlineData(Wave.Pulse, 280, 500)]
    public void A_heart_as_steady_as_a_clock_is_no_interference(Wave wave, double bpm, double rateHz)
    {
        BeatTrain train = wave.Find(wave.Make(Steady(bpm, 30), 30, rateHz));
        Assert.Same(train.Signal, train.Findings.Screened.Repaired);
    }

    [Theory]
    [InlineData(25, 1.3, 0.05), InlineData(100, 0.9, 0), InlineData(500, 2.1, 0.1)]
    public void A_steady_sine_is_no_pulse(double rateHz, double frequencyHz, double noise)
    {
        var random = new SeededRandom(2);
        PulseSeries pulses = Pulses.Find(new Signal(
            Enumerable.Range(0, (int)(60 * rateHz)).Select(i =>
                1000 + double.SinPi(2 * frequencyHz * i / rateHz) + random.Normal(0, noise)), rateHz));
        Assert.Empty(pulses.Pulses);
        Assert.Contains("steady sine", Assert.Single(pulses.Warnings));
    }

    [Theory]
    [InlineData(60), InlineData(80), InlineData(100), InlineData(115)]
    public void A_pulse_with_an_undershoot_is_upright_and_its_rebound_is_no_beat(double bpm)
    {
        double[] times = Lab.Rhythm(_ => bpm, 40);
        Signal wave = Render(times, 40, 100, 0.003, (_, t) => Bump(t, 0.1, 0.05) - 0.55 * Bump(t, 0.24, 0.06) + 0.3 * Bump(t, 0.4, 0.06));
        foreach (int sign in new[] { 1, -1 })
        {
            PulseSeries pulses = Pulses.Find(wave.Map(value => sign * value));
            Assert.Equal(sign < 0, pulses.IsInverted);
            AssertTimes(times, pulses.Times(), 0.04);
        }
    }

    [Theory]
    [InlineData(2), InlineData(1000.0 / 360)]
    public void A_rate_that_makes_the_complexes_too_narrow_is_questioned(double factor) => Assert.Contains("too narrow",
        Assert.Single(RPeaks.Find(new Signal(Ecg(360)["ECG"].Samples, 360 * factor)).Warnings));

    [Theory]
    [InlineData(420), InlineData(560), InlineData(700)]
    public void A_mouse_is_not_taken_for_a_person(double bpm)
    {
        var mouse = new Signal(Ecg(250)["ECG"].Samples, 250 * bpm / 72);
        BeatSeries beats = RPeaks.Find(mouse);
        Assert.True(double.IsNaN(beats.MeanRateBpm));
        Assert.Contains("--max-bpm", Assert.Single(beats.Warnings));
        Assert.Equal(bpm, RPeaks.Find(mouse, new BeatOptions { MaximumBpm = 900 }).MeanRateBpm, 0.02 * bpm);
    }

    [Theory]
    [InlineData(30), InlineData(45)]
    public void A_long_still_diastole_is_no_calibration(double bpm) => Assert.Empty(
        Pulses.Find(Wave.Pulse.Make(Steady(bpm, 60), 60).Map(value => 70 + 50 * value).Rename("BP", "mmHg")).UnusableSpans);

    private static Recording Ecg(double rateHz) => new(Wave.Ecg.Make(Times, 50, rateHz).Rename("ECG"));
}
