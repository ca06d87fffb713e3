using System.Text.Json.Nodes;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using VascNotebooks.Numerics;
using VascNotebooks.Tables;

namespace VascNotebooks.Learning.Tests;

public sealed class ModelFileTests : IDisposable
{
    private static readonly string Fixture = Repository.PathOf("tests/VascNotebooks.Learning.Tests/Fixtures/model-v1.json");

    private static readonly Table FixtureInput = new(
        Column.Of("hr_bpm", [80, 60, double.NaN, 200]), Column.Of("ln_rmssd_ms", [3.0, 4.5, 3.5, double.NaN]));

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Trainer.Logistic)]
    [InlineData(Trainer.Forest)]
    [InlineData(Trainer.Boosted)]
    [InlineData(Trainer.Blend)]
    public void ASavedModelAndItsOnnxExportGiveTheSameProbabilities(Trainer trainer)
    {
        static Table Draw(int seed) => Cohorts.Normal(2, 60, effect: 1.5, seed: seed)
            .Changed("signal", (value, _) => (float)(100 + 7 * value))
            .Changed("noise", (value, row) => row % 9 == 0 ? double.NaN : row == 5 ? 1e6 : (float)value)
            .With(Column.Of("fixed", Enumerable.Repeat((double)seed, 120)));
        StressModel trained = Classifier.Train(Draw(1), new TrainOptions { Trainer = trainer }).Model;
        trained.Save(folder.PathOf("model.json"));
        StressModel loaded = StressModel.Load(folder.PathOf("model.json"));
        Table fresh = Draw(2);
        double[] expected = trained.Predict(fresh).Probabilities();
        Assert.Equal(expected, loaded.Predict(fresh).Probabilities());

        loaded.SaveOnnx(folder.PathOf("model.onnx"));
        using var session = new InferenceSession(folder.PathOf("model.onnx"));
        float[] cells = [.. Enumerable.Range(0, 120).SelectMany(row => loaded.Features.Select(name => (float)fresh[name].Numbers()[row]))];
        using var results = session.Run([NamedOnnxValue.CreateFromTensor("features", new DenseTensor<float>(cells, [120, 3]))]);
        float[] actual = [.. results.Single(result => result.Name == "probability").AsEnumerable<float>()];
        Assert.Equal(120, actual.Length);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-5));
        Assert.Equal("""["signal","noise","fixed"]""", session.ModelMetadata.CustomMetadataMap["features"]);
    }

    [Fact]
    public void AVersion1FileKeepsItsMeaning()
    {
        StressModel model = StressModel.Load(Fixture);
        Assert.Equal((45, 15, "green"), (model.FeatureOptions.WindowS, model.FeatureOptions.StepS, model.FeatureOptions.Ppg));
        // The rows standardise to (1, −1), (−1, 2), (0, 0) and (3, 0). Each is the mean of a line's log-odds and a vote's.
        double[] logOdds = [(1.4 + Math.Log(3) + 0.2) / 2, (-1.7 - Math.Log(4) + 0.2) / 2, (0.1 - Math.Log(4) + 0.2) / 2,
            (2.5 + 0 + 0.2) / 2];
        Assert.All(logOdds.Zip(model.Predict(FixtureInput).Probabilities()), pair =>
            Assert.Equal(1 / (1 + Math.Exp(-pair.First)), pair.Second, 12));
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "Update VascNotebooks")]
    [InlineData("\"left\": [-1, -2]", "\"left\": [0, -2]", "damaged")]
    [InlineData("\"left\": [-1, -2]", "\"left\": [-1, -9]", "damaged")]
    [InlineData("\"features\": [0, 1]", "\"features\": [0, 2]", "damaged")]
    [InlineData("\"sds\": [10, 0.5]", "\"sds\": [10, 0]", "damaged")]
    [InlineData("\"weights\": [0.8, -0.5]", "\"weights\": [1e308, -1e308]", "damaged")]
    [InlineData("\"trees\": []", "\"trees\": [null]", "damaged")]
    [InlineData("\"positive\": \"stress\",", "", "damaged")]
    [InlineData("\"stress\"", "\"\\u001b[2J\"", "control character")]
    [InlineData("window=45", "window=1e12", "--window")]
    [InlineData("ppg-features-1", "ppg-features-7", "another version")]
    [InlineData("VascNotebooks classifier", "other", "not a VascNotebooks model")]
    public void ABadFileIsRefusedClearly(string good, string bad, string message) =>
        Assert.Contains(message,
            Cohorts.Refusal(() => StressModel.Load(folder.Write("bad.json", File.ReadAllText(Fixture).Replace(good, bad)))));

    [Fact]
    public void AMissingHugeOrDeepFileIsRefused()
    {
        Assert.Contains("no model file", Cohorts.Refusal(() => StressModel.Load(folder.PathOf("absent.json"))));
        Assert.Contains("over 16 MB", Cohorts.Refusal(() => StressModel.Load(folder.Write("huge.json", new byte[(16 << 20) + 1]))));
        string deep = "{\"format\":\"VascNotebooks classifier\",\"x\":" + new string('[', 100_000);
        Assert.Contains("damaged", Cohorts.Refusal(() => StressModel.Load(folder.Write("deep.json", deep))));
    }

    [Fact]
    public void AnyOneChangedValueIsRefusedOrStillGivesProbabilities()
    {
        var random = new SeededRandom(1);
        string[] values = ["null", "[]", "{}", "-1", "0", "2147483647", "-2147483648", "1e999", "\"\"", "true", "[null]"];
        static IEnumerable<JsonNode> Below(JsonNode node) =>
            (node is JsonObject fields ? fields.Select(field => field.Value) : node as JsonArray ?? []).SelectMany(
                child => Below(child).Prepend(child));
        int refused = 0;
        for (int trial = 0; trial < 400; trial++)
        {
            JsonNode root = JsonNode.Parse(File.ReadAllText(Fixture));
            JsonNode[] nodes = [.. Below(root)];
            nodes[random.Index(nodes.Length)].ReplaceWith(JsonNode.Parse(values[random.Index(values.Length)]));
            try
            {
                Assert.All(StressModel.Load(folder.Write("changed.json", root.ToJsonString())).Predict(FixtureInput).Probabilities(), p =>
                    Assert.InRange(p, 0, 1));
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 300, 399);
    }
}
