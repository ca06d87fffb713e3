using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Signals;

public class RecordingTests
{
    [Theory]
    [InlineData(ChannelKind.Ecg, "V,II,PLETH", "II")]
    [InlineData(ChannelKind.Ecg, "V5,MLII", "MLII")]
    [InlineData(ChannelKind.Ecg, "ECG rate,ECG100C", "ECG100C")]
    [InlineData(ChannelKind.Abp, "ABP mean,CVP,Art", "Art")]
    [InlineData(ChannelKind.Abp, "EKG,Blutdruck,Puls", "Blutdruck")]
    [InlineData(ChannelKind.Ppg, "EKG,Blutdruck,Puls", "Puls")]
    [InlineData(ChannelKind.Displacement, "Kraft,Weg", "Weg")]
    [InlineData(ChannelKind.Abp, "cuff pressure,Blood Pressure", "Blood Pressure")]
    [InlineData(ChannelKind.Ppg, "pulse rate,ppg_ear,ppg_finger", "ppg_ear")]
    [InlineData(ChannelKind.Ppg, "heart,bvp", "bvp")]
    public void A_channel_is_recognised_by_its_usual_names(ChannelKind kind, string names, string expected) =>
        Assert.Equal(expected, Named(names.Split(',')).Channel(kind).Name);

    [Fact]
    public void A_missing_channel_lists_those_present()
    {
        var recording = Named("II", "RESP");

        Assert.Matches("II, RESP.*--abp", Assert.Throws<InputException>(() => recording.Channel(ChannelKind.Abp)).Message);
        Assert.Contains("II, RESP", Assert.Throws<InputException>(() => recording["ECG"]).Message);
        Assert.Equal("RESP", recording.Channel(ChannelKind.Ppg, "resp").Name);
    }

    [Fact]
    public void Channels_of_one_name_are_numbered() =>
        Assert.Equal(["ECG", "ECG 2"], Named("ECG", "ECG").Signals.Select(signal => signal.Name));

    [Fact]
    public void A_bad_span_is_missing_in_its_channel_and_the_recorded_samples_stay()
    {
        var recording = Named("ECG", "PPG").Correct(Correction.BadSpan(0.2, 0.5, "ppg"), Correction.BadSpan(0.9, 5));

        Assert.Equal(1, recording["ECG"].CountMissing());
        Assert.Equal(4, recording["PPG"].CountMissing());
        Assert.All(recording.Signals, signal => Assert.Equal(0, signal.CountMissing()));
    }

    [Fact]
    public void A_beat_edit_without_a_channel_goes_to_the_ECG_if_there_is_one()
    {
        var edit = Correction.AddBeat(0.5);

        Assert.Equal(
            [1, 0],
            Named("ECG", "PPG").Correct(edit) is var both ? new[] { both["ECG"].Corrections.Length, both["PPG"].Corrections.Length } : []);
        Assert.Single(Named("PPG").Correct(edit)["PPG"].LowPass(2).Corrections);
    }

    [Fact]
    public void A_signal_is_not_changed_through_the_array_it_was_made_from()
    {
        double[] samples = [1, double.PositiveInfinity, 3];
        var signal = new Signal(samples, 10);
        samples[0] = 9;

        Assert.Equal([1, double.NaN, 3], signal.Samples.ToArray());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void A_signal_needs_a_rate(double rateHz) =>
        Assert.Contains("--rate", Assert.Throws<InputException>(() => new Signal([1], rateHz)).Message);

    [Fact]
    public void A_slice_keeps_its_times_and_excludes_its_end()
    {
        var slice = Named("x")["x"].Slice(0.3, 0.6);

        Assert.Equal([3.0, 4, 5], slice.Samples.ToArray());
        Assert.Equal(0.3, slice.StartS, 1e-12);
    }

    private static Recording Named(params string[] names) =>
        new(names.Select(name => new Signal(Enumerable.Range(0, 10).Select(i => (double)i), 10, name)));
}
