using System.Text.Json.Nodes;
using VascNotebooks.Formats;
using VascNotebooks.Tables;

namespace VascNotebooks.Cli.Tests.Verbs;

public sealed class TfVerbTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_file_gives_the_promised_keys_and_columns()
    {
        string input = Write("y.csv", "time_s,y", t => Invariant($"{5 + Step(t - 60)}")), output = folder.PathOf("fit.csv");
        JsonNode fit = Vasc.Json("tf", input, "--onset", "60", "--from", "50", "--to", "80", "--low-pass", "0.15", "--out", output);

        // The step response t²·exp(−t) is that of 2s / (s + 1)³, and is steepest at 2 − √2.
        Assert.Equal(1.25, (double)fit["dead_time_s"], 0.002);
        Assert.Equal(2 - Math.Sqrt(2), (double)fit["rise_time_s"], 0.002);
        Assert.Equal(3.25 - Math.Sqrt(2), (double)fit["peak_time_s"], 0.002);
        Assert.Equal(0.4612, (double)fit["peak_amplitude"], 0.001);
        Assert.InRange(1.25, (double)fit["dead_time_ci_s"][0], (double)fit["dead_time_ci_s"][1]);
        Assert.Equal([2, 0], fit["numerator"].AsArray().Select(value => Math.Round((double)value, 2)));
        Assert.Equal([1, 3, 3, 1], fit["denominator"].AsArray().Select(value => Math.Round((double)value, 2)));
        Assert.True((double)fit["fit_percent"] > 99.9 && (double)fit["mse"] < 1e-9 && (double)fit["aic"] < (double)fit["bic"]);
        Table table = TableFile.Load(output);
        Assert.Equal(["time_s", "measured", "fitted"], table.Columns.Select(column => column.Name));
        Assert.Equal((301, 50.0, 80.0), (table.RowCount, table["time_s"][0], table["time_s"][300]));
    }

    [Fact]
    public void A_study_passes_on_what_reading_its_files_warned_of()
    {
        File.AppendAllText(Write("cut.csv", "time_s,y", t => Invariant($"{Step(t - 20) - Step(t - 24)}")), "\n200");
        string study = folder.Write("study.csv", "subject,file,label,class,start_s,end_s\n1,cut.csv,pain,stress,20,24\n");
        string warning = (string)Vasc.Json("load", folder.PathOf("cut.csv"))["warnings"][0];
        JsonArray warnings = Vasc.Json("tf", study, "--resamples", "0")["warnings"].AsArray();
        Assert.Contains($"cut.csv: {warning}", warnings.Select(item => (string)item));
    }

    [Fact]
    public void The_stimulus_may_be_onsets_a_table_of_events_or_a_channel()
    {
        static double Pulses(double t, Func<double, double> step) => step(t - 20) - step(t - 24) + step(t - 60) - step(t - 64);
        string input = Write("y.csv", "time_s,y,trigger", t => Invariant($"{Pulses(t, Step)},{Pulses(t, since => since >= 0 ? 1 : 0)}"));
        File.WriteAllText(folder.PathOf("events.csv"), "file,onset_s,duration_s\ny.csv,20,4\nother.csv,40,4\ny.csv,60,4\n");
        string[][] ways =
        [
            ["--signal", "Y", "--onset", "20", "--onset", "60", "--duration", "4"],
            ["--signal", "y", "--events", folder.PathOf("events.csv")],
            ["--stimulus", "trigger"],
        ];
        Assert.All(ways, way => Assert.Equal(1.25, (double)Vasc.Json(["tf", input, "--resamples", "0", .. way])["dead_time_s"], 0.002));
    }

    [Fact]
    public void Beta_gives_one_fit_from_the_recording_from_its_table_and_in_a_study()
    {
        Vasc.Run("simulate", "tf-study", "--subjects", "1", "--trials", "1", "--rate", "125", "--out", folder.PathOf("study.csv"))
            .Succeeded();
        string recording = folder.PathOf("sim01-pain-1.csv");
        Vasc.Run("beta", recording, "--out", folder.PathOf("beta.csv")).Succeeded();
        JsonNode raw = Vasc.Json("tf", recording, "--signal", "beta", "--onset", "60", "--resamples", "0");
        JsonNode fromTable = Vasc.Json("tf", folder.PathOf("beta.csv"), "--onset", "60", "--resamples", "0");
        Assert.Equal((double)raw["dead_time_s"], (double)fromTable["dead_time_s"], 1e-3);
        Assert.True((bool)fromTable["simulated"]);
        Assert.Equal(
            "heart rate", (string)Vasc.Json("tf", recording, "--signal", "heart-rate", "--onset", "60", "--resamples", "0")["signal"]);

        VascRun run = Vasc.Run(
            "tf", folder.PathOf("study.csv"), "--label", "PAIN", "--resamples", "0", "--out", folder.PathOf("trials.csv")).Succeeded();
        Assert.Contains("Fitting responses: 0 of 1", run.Errors);
        Assert.Equal((double)raw["dead_time_s"], Assert.Single(TableFile.Load(folder.PathOf("trials.csv"))["dead_time_s"].Numbers()), 1e-3);
        Assert.Contains("pain, cooling", Vasc.Refusal("tf", folder.PathOf("study.csv"), "--label", "heat"));
        Assert.Contains("is a study", Vasc.Refusal("tf", folder.PathOf("study.csv"), "--onset", "60"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_table_of_uneven_beats_is_fitted_without_its_rejected_rows(bool hasRejected)
    {
        IEnumerable<string> rows =
            Enumerable.Range(0, 120).Select(beat => (Time: 0.8 * beat + 0.1 * Math.Sin(beat), Bad: hasRejected && beat % 9 == 0))
            .Select(beat => Invariant($"{beat.Time},{(beat.Bad ? 99 : Step(beat.Time - 60))}")
                + (hasRejected ? beat.Bad ? ",false" : ",true" : ""));
        File.WriteAllLines(folder.PathOf("beats.csv"), rows.Prepend(hasRejected ? "time_s,beta,accepted" : "time_s,value"));
        Assert.Equal(1.25, (double)Vasc.Json("tf", folder.PathOf("beats.csv"), "--onset", "60", "--resamples", "0")["dead_time_s"], 0.02);
    }

    [Fact]
    public void A_report_shows_the_responses_the_delays_and_the_orders()
    {
        string input = Write("y.csv", "time_s,y", t => Invariant($"{Step(t - 60) + 0.01 * Math.Sin(t * t)}"));
        Vasc.Run("tf", input, "--onset", "60", "--resamples", "40", "--compare-orders", "--out", folder.PathOf("fit.html")).Succeeded();
        string page = File.ReadAllText(folder.PathOf("fit.html"));
        Assert.All(["Impulse response", "against the delay", "Model orders"], part => Assert.Contains(part, page));
    }

    [Theory]
    [InlineData("--onset S", "--signal", "y")]
    [InlineData("name one of y, flat", "--onset", "60")]
    [InlineData("is flat", "--signal", "flat", "--onset", "60")]
    [InlineData("lies outside", "--signal", "y", "--onset", "600")]
    [InlineData("more zeros than poles", "--signal", "y", "--onset", "60", "--poles", "2", "--zeros", "3")]
    [InlineData("'soon'", "--signal", "y", "--onset", "soon")]
    [InlineData("Choose one", "--signal", "y", "--onset", "60", "--stimulus", "flat")]
    [InlineData("neither a file nor a label", "--signal", "y", "--events", "shock")]
    public void Wrong_usage_is_explained(string message, params string[] options) =>
        Assert.Contains(message, Vasc.Refusal(["tf", Write("y.csv", "time_s,y,flat", t => Invariant($"{Step(t - 60)},1")), .. options]));

    private static double Step(double sinceOnsetS) => sinceOnsetS - 1.25 is > 0 and var t ? t * t * Math.Exp(-t) : 0;

    private string Write(string name, string header, Func<double, string> cells)
    {
        File.WriteAllLines(
            folder.PathOf(name), Enumerable.Range(0, 1000).Select(i => Invariant($"{i / 10.0},{cells(i / 10.0)}")).Prepend(header));
        return folder.PathOf(name);
    }
}
