using VascNotebooks.Complexity;
using VascNotebooks.Complexity.Windows;
using VascNotebooks.Numerics;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Studies;

namespace VascNotebooks.Tests.Complexity;

public class FeatureTests
{
    private static readonly StressStudySimulation Simulation =
        StressStudySimulator.Simulate(new() { Subjects = 2, Wavelengths = 1, RateHz = 256 });
    private static readonly Signal Ppg = Simulation.Study.Open(Simulation.Study.Files[0])["green"];
    private static readonly FeatureTable Plain = Extract(Ppg);

    [Fact]
    public void RateVariabilityAndAmplitudeAgreeWithTheTruth()
    {
        double[] Errors(Func<FeatureWindow, StressPulse[], double[], double> error) => [.. Plain.Windows.Select(window =>
        {
            StressPulse[] truth = [.. Simulation.Pulses("S01").Where(pulse => pulse.OnsetS >= window.StartS && pulse.OnsetS < window.EndS)];
            return Math.Abs(error(window, truth, [.. truth.Zip(truth.Skip(1), (a, b) => 1000 * (b.OnsetS - a.OnsetS))]));
        })];
        static double Rmssd(double[] ms) => Math.Sqrt(ms.Zip(ms.Skip(1), (a, b) => (b - a) * (b - a)).Average());
        Assert.InRange(Errors((window, _, ms) => window["hr_bpm"] - 60_000 / ms.Average()).Max(), 0, 0.6);
        Assert.InRange(Finite.Median(Errors((window, _, ms) => window["spectral_hr_bpm"] - 60_000 / ms.Average())), 0, 2);
        Assert.InRange(Finite.Median(Errors((window, _, ms) => window["ln_sdnn_ms"] - Math.Log(Finite.Sd(ms)))), 0, 0.04);
        Assert.InRange(Finite.Median(Errors((window, _, ms) => window["ln_rmssd_ms"] - Math.Log(Rmssd(ms)))), 0, 0.06);
        Assert.InRange(Finite.Median(Errors((window, truth, _) => window["mean"] / truth.Average(pulse => pulse.Amplitude) - 1)), 0, 0.03);
    }

    [Fact]
    public void ModulationFindsATrendAndABreathingRhythm()
    {
        double[] times = [.. Enumerable.Range(0, 75).Select(i => 0.8 * i)];
        var modulation = new Modulation(
            times, times.Select((t, i) => i == 40 ? double.NaN : 0.01 * t + 0.2 * Math.Sin(Math.Tau * 0.27 * t)), 60);
        Assert.Equal(0.6, modulation.TrendPerMinute, 0.04);
        Assert.Equal(0.27, modulation.BreathingHz, 0.003);
        Assert.Equal(0.2 * 0.2 / 2, modulation.Breathing, 0.002);
        Assert.True(modulation.Slow < 0.02 * modulation.Breathing && modulation.Regularity > 0.9);
    }

    [Fact]
    public void ShapeFeaturesAreThoseOfAKnownWave()
    {
        // 90 bpm with a second harmonic of a third. The band-pass leaves both almost whole.
        var wave = new Signal(
            Enumerable.Range(0, 12_000).Select(i => Math.Tau * 1.5 * i / 100).Select(u => Math.Sin(u) + Math.Sin(2 * u) / 3), 100, "PPG");
        FeatureWindow window = Extract(wave).Windows[1];
        Assert.Equal(90, window["hr_bpm"], 0.01);
        Assert.Equal(1 / 3.0, Math.Exp(window["ln_harmonic_2"]), 0.01);
        Assert.Equal(1, window["harmonic_2_sin"], 0.01);
        Assert.Equal(0.5, window["pulse_area"], 0.01);
        Assert.Equal((9 * 1.5 + 3) / 10, window["spectral_centroid_hz"], 0.01);
    }

    [Fact]
    public void GainOffsetAndSignMoveOnlyTheFeaturesThatHaveAUnit()
    {
        FeatureTable other = Extract(Ppg.Map(value => 500 - 37 * value));
        foreach (string name in FeatureTable.Names.Except(FeatureCatalogue.GainDependent))
        {
            double shift = name == FeatureCatalogue.LogAmplitude ? Math.Log(37) : 0;
            Assert.All(Plain.Windows.Zip(other.Windows), pair => Assert.Equal(pair.First[name] + shift, pair.Second[name], 1e-6));
        }
    }

    [Fact]
    public void TheRateMovesEachFeatureFarLessThanWindowsDiffer()
    {
        FeatureTable slow = Extract(Ppg.Resample(64));
        Assert.All(FeatureTable.Names, name => Assert.True(
            Finite.Median(Plain.Windows.Zip(slow.Windows, (a, b) => Math.Abs(a[name] - b[name]))) < 0.5 * Finite.Sd(
                Plain.Windows.Select(w => w[name])),
            name));
    }

    [Fact]
    public void UnusableWindowsAreKeptWithAReasonAndNoValues()
    {
        var random = new SeededRandom(1);
        var spoilt = new Signal(Ppg.Samples.Select((value, i) => (int)(Ppg.TimeAt(i) / 60) switch
        {
            1 => double.NaN,
            3 => 90,
            5 => random.Normal(90, 1),
            _ => value,
        }), Ppg.RateHz, "PPG");
        FeatureTable table = Extract(spoilt);
        Assert.Equal([null, "missing samples", null, "too few pulses", null, "too few pulses", null],
            table.Windows.Take(7).Select(window => window.Reason));
        Assert.All(table.Windows[5].Values, value => Assert.True(double.IsNaN(value)));
        Assert.Equal(Plain.Windows[8]["hr_bpm"], table.Windows[8]["hr_bpm"], 0.01);
    }

    [Fact]
    public void WindowsLieWhollyInsideTheirSpans()
    {
        string file = Simulation.Study.Files[0];
        StudySpan[] spans = [new("A", file, "a", "rest", 10.1, 130.1), new("A", file, "b", "stress", 200, 259),
            new("A", file, "c", "rest", 830, 920)];
        FeatureTable table = PpgFeatures.Extract(new Study("few", spans, Simulation.Study.Open), new FeatureOptions { StepS = 30 });
        Assert.Equal([10.1, 40.1, 70.1, 830, 860], table.Windows.Select(window => window.StartS));
        Assert.Equal("outside the recording", table.Windows[^1].Reason);
        Assert.Contains("1 of 3 spans are shorter than 60 s, and have no window.", table.Warnings);
        Assert.Contains("--window", Assert.Throws<InputException>(() => Extract(Ppg.Slice(0, 59))).Message);
    }

    [Fact]
    public void SettingsSurviveTheTable()
    {
        var options = new FeatureOptions
        {
            WindowS = 45.5,
            StepS = 7.25,
            Detector = PulseMethod.Published,
            MinimumQuality = 0.3,
            Entropy = new EntropyOptions
            {
                Decimals = -1,
                Dimension = 3,
                ToleranceSd = 0.2,
                MaximumLag = 8,
                Petrosian = PetrosianRule.MeanCrossings
            },
        };
        Assert.Equal(options, FeatureOptions.Decode(options.Encode()));
        Assert.Throws<InputException>(() => FeatureOptions.Decode(options.Encode().Replace("features-1", "features-2")));
        Assert.Throws<InputException>(() => FeatureOptions.Decode(options.Encode().Replace("45.5", "1e9")));
    }

    private static FeatureTable Extract(Signal ppg) => PpgFeatures.Extract(new Recording(ppg));
}
