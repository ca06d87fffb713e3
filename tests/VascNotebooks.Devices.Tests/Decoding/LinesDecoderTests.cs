namespace VascNotebooks.Devices.Tests;

public class LinesDecoderTests
{
    [Theory]
    [InlineData("1.5,-2", "ch1|ch2")]
    [InlineData("1.5 -2", "ch1|ch2")]
    [InlineData("1.5\t-2\t", "ch1|ch2")]
    [InlineData(" +15e-1, ,  -2.", "ch1|ch2")]
    [InlineData("ecg:1.5,ppg:-2", "ecg|ppg")]
    [InlineData("ecg: 1.5 ppg: -2", "ecg|ppg")]
    [InlineData("Lead 2:1.5,Finger pulse:-2", "Lead 2|Finger pulse")]
    [InlineData("1.5,ppg:-2", "ch1|ppg")]
    [InlineData("ECG (mV):1.5\tABP[mmHg]:-2", "ECG|ABP")]
    public void Every_form_of_line_gives_its_values_and_names(string line, string names)
    {
        var decoder = Wire.Decoder(DeviceProtocol.Lines);

        var rows = decoder.Decode(Wire.Text($"Booting v1.2\r\nRate: 250\r\n{line}\r\n{line}\n\r\n{line}\r\n"));

        Assert.Equal([[1.5, -2], [1.5, -2], [1.5, -2]], rows);
        Assert.Equal(names.Split('|'), decoder.Channels.Select(channel => channel.Name));
    }

    [Theory]
    [InlineData("ecg,finger pulse", ",", "ecg|finger pulse")]
    [InlineData("left: right:", " ", "left|right")]
    [InlineData("ECG PPG", " ", "ECG|PPG")]
    [InlineData("Starting up", " ", "ch1|ch2")]
    [InlineData("ECG ready", ",", "ch1|ch2")]
    public void A_line_of_labels_names_the_fields_and_a_greeting_does_not(string first, string separator, string names)
    {
        var decoder = Wire.Decoder(DeviceProtocol.Lines);

        decoder.Decode([.. Wire.Text(first + "\n"), .. Wire.Lines(0, 3, i => $"{i}{separator}7")]);

        Assert.Equal(names.Split('|'), decoder.Channels.Select(channel => channel.Name));
    }

    [Theory]
    [InlineData("23,7\n124,7\n125,7\n126,7\n", new[] { 124.0, 125, 126 })]
    [InlineData("cg:123\necg:124\necg:125\necg:126\n", new[] { 124.0, 125, 126 })]
    [InlineData("ecg:123\necg:124\necg:125\necg:12", new[] { 123.0, 124, 125 })]
    public void A_first_or_last_line_that_may_be_partial_gives_no_sample(string text, double[] expected) =>
        Assert.Equal(expected, Wire.Decoder(DeviceProtocol.Lines).Decode(Wire.Text(text)).Channel(0));

    [Theory]
    [InlineData("4,,4")]
    [InlineData("4,4,4,4")]
    [InlineData("4,4x,4")]
    [InlineData("4,4\0,4")]
    [InlineData("sensor error")]
    [InlineData("x:4,4,4")]
    public void A_malformed_line_is_a_missing_sample(string line)
    {
        var decoder = Wire.Decoder(DeviceProtocol.Lines);

        var rows = decoder.Decode(Wire.Text($"\n1,1,1\n2,2,2\n3,3,3\n{line}\n5,5,5\n"));

        Assert.Equal([1, 2, 3, double.NaN, 5], rows.Channel(2));
        Assert.StartsWith("1 lines", Assert.Single(decoder.Warnings));
    }

    [Fact]
    public void Labelled_fields_go_by_label_and_an_unprintable_float_is_missing_alone()
    {
        var rows = Wire.Decoder(DeviceProtocol.Lines).Decode(Wire.Text("a:1,b:2\nb:4,a:3\na:nan,b:6\na:7,b:ovf\n"));

        Assert.Equal([[1, 2], [3, 4], [double.NaN, 6], [7, double.NaN]], rows);
    }

    [Fact]
    public void A_repeated_line_of_labels_takes_no_sample() => Assert.Equal(
        [1, 2, 3, 4], Wire.Decoder(DeviceProtocol.Lines).Decode(Wire.Text("ecg,ppg\n1,0\n2,0\n3,0\necg,ppg\n4,0\n")).Channel(0));

    [Fact]
    public void Names_that_do_not_fit_the_lines_are_refused()
    {
        var error = Assert.Throws<InputException>(() => Wire.Decoder(DeviceProtocol.Lines, "ECG").Decode(Wire.Lines(0, 5, i => $"{i},2")));

        Assert.Contains("--channels names 1 channels (ECG), but the lines hold 2", error.Message);
    }
}
