using System.Text.Json.Nodes;
using VascNotebooks.Complexity;
using VascNotebooks.Formats;
using VascNotebooks.Tables;

namespace VascNotebooks.Cli.Tests.Verbs;

public sealed class StressVerbTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EntropyMeasuresAPlainColumnWithoutARate()
    {
        double[] series = [.. Enumerable.Range(0, 120).Select(i => Math.Sin(i * i * 0.1))];
        string file = folder.Write("series.csv", "other,ac\n" + string.Join('\n', series.Select(value => Invariant($"1,{value}"))));
        JsonNode json = Vasc.Json("entropy", file, "--signal", "AC", "--decimals", "2", "--out", folder.PathOf("profile.csv"));
        SeriesComplexity expected = Entropy.Measure(series, new EntropyOptions { Decimals = 2 });
        Assert.Equal(
            [expected.Mean, expected.Sd, expected.Katz, expected.Petrosian, expected.Higuchi, expected.SampEn, expected.Profile.Total,
                expected.Profile.Average],
            PhaseComparison.Features.Select(key => (double)json[key]));
        Table profile = TableFile.Load(folder.PathOf("profile.csv"));
        Assert.Equal<double>(expected.Profile.Tolerances, profile["r"].Numbers());
        Assert.Equal<double>(expected.Profile.SampEn, profile["sampen"].Numbers());
        Assert.Contains("--signal", Vasc.Refusal("entropy", file));
        Assert.Null(Vasc.Json("entropy", folder.Write("short.csv", "x\n1\n4\n2\n8\n5\n"), "--out", folder.PathOf("short.html"))["sampen"]);
    }

    [Fact]
    public void AStudyGoesFromRecordingsToAnAppliedModel()
    {
        string study = folder.PathOf("study.csv"), features = folder.PathOf("f.csv"), model = folder.PathOf("m.json"),
        output = folder.PathOf("out.csv");
        string recording = folder.PathOf("stress-S01.csv"), page = folder.PathOf("page.html");
        Vasc.Run("simulate", "stress-study", "--subjects", "4", "--wavelengths", "1", "--rate", "32", "--effect", "2", "--out",
            study).Succeeded();
        VascRun measured = Vasc.Run("features", study, "--window", "45", "--step", "60", "--out", features, "--json").Succeeded();
        Assert.Contains("Measuring features", measured.Errors);
        Assert.Equal(60, (int)JsonNode.Parse(measured.Output)["windows"]);
        Assert.Equal(["subject", "class", "start_s", "end_s"], TableFile.Load(features).Columns.Take(4).Select(column => column.Name));

        JsonNode trained = Vasc.Json(
            "train", features, "--positive", "stress", "--calibrate", "subject", "--model", model, "--out", output);
        Assert.True((double)trained["auc"] > 0.9 && (double)trained["balanced_accuracy"] > 0.8 && (bool)trained["simulated"]);
        Assert.Equal((60, 4, 60), ((int)trained["windows"], (int)trained["subjects"], TableFile.Load(output)["probability"].Count));

        Assert.Equal(15, (int)Vasc.Json("predict", recording, "--model", model, "--ppg-polarity", "upright", "--out", output)["windows"]);
        Assert.Equal(45, TableFile.Load(output)["end_s"].Numbers()[0]);
        JsonNode again = Vasc.Json("predict", features, "--model", model, "--out", page);
        Assert.Null(again["auc"]);
        Assert.Contains("trained on windows of these subjects", (string)again["warnings"][0]);
        Assert.Equal(48, (int)Vasc.Json("phases", study, "--out", page)["comparisons"]);
        int accepted = (int)Vasc.Json("amplitudes", recording, "--detector", "published", "--out", page)["accepted"];
        Assert.Equal(accepted, (int)Vasc.Json("entropy", recording, "--ppg", "green", "--detector", "published", "--out", page)["values"]);

        Assert.Contains("vasc features", Vasc.Refusal("predict", study, "--model", model));
        Assert.Contains("vasc features", Vasc.Refusal("train", study));
        File.Delete(recording);
        Assert.Contains("stress-S01.csv", Vasc.Refusal("features", study));
    }

    [Fact]
    public void WrongFilesAreRefusedAndLeftAsTheyWere()
    {
        const string Text = "subject,class,x\na,rest,1\na,stress,2\nb,rest,1\nb,stress,3\n";
        string table = folder.Write("f.csv", Text), model = folder.PathOf("m.json");
        Assert.Contains("both", Vasc.Refusal("train", table, "--model", table));
        Assert.Contains("--onnx", Vasc.Refusal("train", table, "--model", folder.PathOf("m.onnx")));
        Assert.Contains("absent.csv", Vasc.Refusal("train", folder.PathOf("absent.csv")));
        Assert.Contains("--model", Vasc.Refusal("predict", table));
        Assert.Contains("not a VascNotebooks model", Vasc.Refusal("predict", table, "--model", table));
        Vasc.Run("train", table, "--model", model, "--onnx", folder.PathOf("m.onnx"), "--out", folder.PathOf("report.html")).Succeeded();
        Assert.Contains("needs: x", Vasc.Refusal("predict", folder.Write("g.csv", Text.Replace(",x", ",y")), "--model", model));
        Assert.Equal(Text, File.ReadAllText(table));
    }
}
