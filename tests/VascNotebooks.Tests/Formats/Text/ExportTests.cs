using CsCheck;
using VascNotebooks.Formats;
using VascNotebooks.Formats.Text;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Tests.Formats.Text;

public sealed class ExportTests : FileTest
{
    private static readonly string[] Awkward =
        ["=1+1", "+cmd", "-x", "@SUM(A1)", "'=quoted", "<script>alert(1)</script>", "a,b;c", "say \"hi\"", "two\nlines", "# end", "7", "NA",
         "血圧 (left)", "time_s"];

    private static Recording Stored { get; } = new Recording(
        new Signal([0.1, -0.25, double.NaN, 1e-7, 1 / 3.0], 4, "ECG", "mV"), new Signal([80, 120.5], 2, "cuff, left", "mmHg", 0.5))
    {
        StartTime = new DateTime(2024, 1, 31, 9, 30, 0, 250, DateTimeKind.Utc),
        Events = [new Marker("=cold", 0.125, 0.5) { Note = "4 °C; \"left\" hand" }],
    }.AsSimulated().Correct(Correction.BadSpan(0.7, 0.8, "ECG") with { Note = "cable" });

    [Theory, InlineData("recording-v1.csv"), InlineData("recording-v1.parquet")]
    public void Version_1_files_load(string name) => AssertSame(Stored, RecordingFile.Load(Fixture(name)));

    [Fact]
    public void The_csv_is_written_as_version_1()
    {
        RecordingFile.Save(Stored, Folder.PathOf("a.csv"));
        Assert.Equal(File.ReadAllText(Fixture("recording-v1.csv")), File.ReadAllText(Folder.PathOf("a.csv")));
    }

    [Fact]
    public void A_later_version_is_refused() =>
        AssertRefused(
            () => Load(File.ReadAllText(Fixture("recording-v1.csv")).Replace("recording,1", "recording,2")), "version 2", "Update");

    [Theory, InlineData("a.csv"), InlineData("a.csv.gz"), InlineData("a.parquet")]
    public void Any_recording_comes_back_exactly(string name)
    {
        Gen<string> text = OneOf(Awkward);
        Gen<double> sample = Gen.Frequency((5, Gen.Double.Where(double.IsFinite)), (1, Gen.Const(double.NaN)));
        Gen<Signal> signal = Gen.Select(
            sample.Array[1, 30], OneOf(1, 62.5, 250, 360, 1000 / 3.0), text, OneOf("", "mV", "l/min (x)"), OneOf(0, 0, 0.1, -2, 1234.5678),
            (samples, rateHz, channel, unit, startS) => new Signal(samples, rateHz, channel, unit, startS));
        Gen<Marker> marker = Gen.Select(
            text, Gen.Double[-5, 5], Gen.Double[0, 5], text, (label, at, length, note) => new Marker(label, at, length) { Note = note });
        Gen.Select(signal.Array[1, 4], marker.Array[0, 3]).Array[40].Sample(
            cases => Assert.All(cases, parts =>
            {
                var recording = new Recording(parts.Item1) { Events = [.. parts.Item2] };
                RecordingFile.Save(recording, Folder.PathOf(name));
                AssertSame(recording, RecordingFile.Load(Folder.PathOf(name)));
            }),
            seed: "0000000000b2", iter: 1, threads: 1);
    }

    [Theory]
    [InlineData(500, 125, "a.csv"), InlineData(360, 250, "a.csv"), InlineData(64, 4, "a.parquet")]
    [InlineData(250, 250, "a.csv"), InlineData(1000, 999, "a.csv")]
    public void The_bare_table_of_a_recording_loads_with_its_rates(double fastHz, double slowHz, string name)
    {
        static Signal Ramp(double rateHz, string channel) =>
            new(Enumerable.Range(0, (int)(4 * rateHz)).Select(i => i is 5 or 6 ? double.NaN : i), rateHz, channel);
        Recording recording = new Recording(Ramp(fastHz, "ECG"), Ramp(slowHz, "PPG (toe)")).AsSimulated();
        TableFile.Save(recording, Folder.PathOf(name));
        Recording loaded = RecordingFile.Load(Folder.PathOf(name));
        AssertSameSignals(recording, loaded);
        Assert.Empty(loaded.Warnings);
    }

    [Theory, InlineData("a.csv"), InlineData("a.parquet")]
    public void A_table_comes_back_unchanged(string name)
    {
        int count = Awkward.Length;
        var table = new Table(
            Column.Of("=name", Awkward),
            Column.Of("subject", Enumerable.Range(0, count).Select(i => $"00{i}")),
            Column.Of("value (ms)", [double.NaN, double.PositiveInfinity, -1.5, .. Enumerable.Range(3, count - 3).Select(i => 1.0 / i)]),
            Column.Of("reason", Enumerable.Range(0, count).Select(i => i % 2 == 0 ? null : " low R², -5")),
            Column.Of("accepted", Enumerable.Range(0, count).Select(i => i % 3 == 0)));
        TableFile.Save(table, Folder.PathOf(name));
        Table loaded = TableFile.Load(Folder.PathOf(name));
        Assert.Equal(
            table.Columns.Select(column => (column.Name, column.Kind)), loaded.Columns.Select(column => (column.Name, column.Kind)));
        Assert.Equal(table.Columns.SelectMany(column => column.Texts()), loaded.Columns.SelectMany(column => column.Texts()));
    }

    [Fact]
    public void Text_cannot_run_as_a_formula_and_numbers_stay_numbers()
    {
        TableFile.Save(new Table(Column.Of("=1+1", ["@x", " =2", "-3", "a;=4", null]), Column.Of("n", [-1.5, 2, 3, 4, double.NaN])),
            Folder.PathOf("a.csv"));
        Assert.Equal("'=1+1,n\n'@x,-1.5\n' =2,2\n-3,3\n\"a;=4\",4\n\"\",\n", File.ReadAllText(Folder.PathOf("a.csv")));
    }

    [Fact]
    public void An_unknown_extension_writes_nothing()
    {
        AssertRefused(() => RecordingFile.Save(Stored, Folder.PathOf("a.xlsx")), "a.xlsx", ".parquet");
        Assert.Empty(Directory.GetFiles(Folder.Root));
    }

    [Fact]
    public void A_take_that_is_cut_at_any_byte_loads_up_to_its_last_whole_line()
    {
        using var stream = new MemoryStream();
        using (var writer = new RecordingCsvWriter(stream, new RecordingHeader([new ChannelHeader("ECG", "mV", 360)])))
        {
            writer.WriteRow(0, [10.125]);
            writer.WriteRow(1 / 360.0, [11.125]);
            writer.WriteEvent(new Marker("cuff, on", 0.005));
            writer.WriteRow(3 / 360.0, [13.125]);
        }

        string text = System.Text.Encoding.UTF8.GetString(stream.ToArray());
        int After(string line) => text.IndexOf('\n', text.IndexOf(line, StringComparison.Ordinal)) + 1;
        for (int length = After("10.125"); length <= text.Length; length++)
        {
            Recording take = Load(text[..length]);
            double[] all = [10.125, 11.125, double.NaN, 13.125];
            AssertSamples(take["ECG"], all[..(length >= After("13.125") ? 4 : length >= After("11.125") ? 2 : 1)]);
            Assert.Equal(length >= After("cuff") ? ["cuff, on"] : [], take.Events.Select(marker => marker.Label));
            Assert.Equal(360, take["ECG"].RateHz);
        }
    }

    [Fact]
    public void A_saved_file_that_lost_its_end_says_so()
    {
        string text = File.ReadAllText(Fixture("recording-v1.csv"));
        AssertWarns(Load(text[..text.IndexOf("0.75,", StringComparison.Ordinal)]), "3 of its 5 samples");
    }

    [Fact]
    public void A_saved_file_with_a_column_added_still_loads()
    {
        Recording edited = Load(
            "# VascNotebooks recording,1\n# simulated,true\n# channel,x,V,2,0,2\ntime_s,x (V),y\n0,1,5\n0.5,2,6\n# end\n");
        AssertSamples(edited["y"], 5, 6);
        Assert.True(edited.IsSimulated);
    }

    [Fact]
    public void A_saved_file_keeps_its_notes_under_another_separator()
    {
        Recording edited = Load("# VascNotebooks recording,1\n# simulated,true\ntime_s;x\n0;1\n0,5;2\n# event,0.5,0,go,\n");
        Assert.Equal((true, new Marker("go", 0.5)), (edited.IsSimulated, edited.Events.Single()));
    }

    private static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static void AssertSame(Recording expected, Recording actual)
    {
        AssertSameSignals(expected, actual);
        Assert.Equal(expected.StartTime?.ToString("o"), actual.StartTime?.ToString("o"));
        Assert.Equal(expected.Events.ToArray(), actual.Events.ToArray());
        Assert.Equal(expected.Corrections.ToArray(), actual.Corrections.ToArray());
        Assert.Empty(actual.Warnings);
    }
}
