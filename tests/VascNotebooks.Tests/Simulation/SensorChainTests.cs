using CsCheck;
using VascNotebooks.Signals;
using VascNotebooks.Simulation;
using VascNotebooks.Tests.Cycles;

namespace VascNotebooks.Tests.Simulation;

public class SensorChainTests
{
    private static readonly Recording Sines = new(Sine("ECG"), Sine("ABP"), Sine("finger"));

    [Fact]
    public void The_high_pass_is_causal_and_of_first_order()
    {
        // At its corner such a filter passes 1 / √2, an eighth of a cycle early.
        Signal passed = Sines.Through("high-pass=1")["finger"].Slice(10, 12);
        Assert.All(passed.Samples, (value, i) => Assert.Equal(double.SinPi(2 * passed.TimeAt(i) + 0.25) / Math.Sqrt(2), value, 1e-3));
    }

    [Theory]
    [InlineData("drift=1000", "ABP", 10.01, 0), InlineData("delay=0.25", "ABP", 10.25, 0), InlineData("clip=0.75", "finger", 10.25, 0.5)]
    [InlineData("gain=3,from=10,to=11", "finger", 10.25, 5), InlineData("gain=3,from=10,to=11", "finger", 11.25, 1)]
    [InlineData("spikes=1,size=4,width=4,from=10", "ECG", 10.502, 8), InlineData("calibration=20", "ABP", 10.4, 0.1)]
    [InlineData("gain=2,channel=ecg", "ECG", 3.25, 3)]
    public void A_fault_changes_its_own_channel_as_stated(string fault, string channel, double timeS, double expected)
    {
        Recording disturbed = Sines.Through(fault);
        Assert.Equal(expected, disturbed[channel][(int)Math.Round(timeS * 1000)], 0.02);
        Assert.All(disturbed.Signals.Where(signal => signal.Name != channel), signal =>
            Assert.Equal(Sines[signal.Name].Samples, signal.Samples));
        Assert.True(disturbed.Signals.All(signal => signal.IsSimulated) && !Sines.IsSimulated);
    }

    [Fact]
    public void Automatic_gain_hides_a_smaller_pulse()
    {
        Signal hidden = Sines.Through("gain=0.5,from=20", "auto-gain=1")["finger"].Slice(28, 30);
        Assert.Equal(2, hidden.Samples.Max() - hidden.Samples.Min(), 0.02);
    }

    [Theory]
    [InlineData("wobble=1", "high-pass, clip"), InlineData("clip", "without a value"), InlineData("hum=0,5", "without a value")]
    [InlineData("hum=x", "'x'"), InlineData("hum=50,colour=2", "'colour'"), InlineData("high-pass=90", "corner")]
    [InlineData("gain=2,from=9,to=3", "end after"), InlineData("drift=5,from=3", "whole recording")]
    [InlineData("hum=50,channel=toe", "'toe'")]
    public void A_bad_fault_names_the_remedy(string fault, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Sines.Through(fault)).Message);

    [Fact]
    public void Any_text_is_read_or_refused()
    {
        string[] words = ["spikes", "drift", "size", "to", "channel", "=", "=", ",", "2", "-1e9", "NaN", " ", "ECG"];
        Gen.Int[0, words.Length - 1].Array[0, 8].Sample(
            picks => Record.Exception(() => { SensorFault.Parse(string.Concat(picks.Select(i => words[i]))); }) is null or InputException,
            seed: "0000000000aA", iter: 2000, threads: 1);
    }

    private static Signal Sine(string name) => new(Enumerable.Range(0, 30_000).Select(i => double.SinPi(i / 500.0)), 1000, name);
}
