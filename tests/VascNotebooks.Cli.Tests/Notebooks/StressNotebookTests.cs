using VascNotebooks.Formats;
using VascNotebooks.Learning;
using VascNotebooks.Tables;

namespace VascNotebooks.Cli.Tests.Notebooks;

public class StressNotebookTests
{
    [Fact]
    public void The_classifier_notebook_trains_saves_and_applies_a_model_of_a_real_study()
    {
        using var folder = new TempFolder();
        string labels = Require.SharedData("stress-wearable/labels.csv"), study = folder.PathOf("six.csv"), page = folder.PathOf("p.html");
        Table all = TableFile.Load(labels);
        string[] subjects = [.. all["subject"].Texts().Distinct().Take(6)];
        Table six = all.Where(row => subjects.Contains(all["subject"].TextAt(row)));
        IEnumerable<string> files = six["file"].Texts().Select(file => Require.SharedData($"stress-wearable/{file}"));
        TableFile.Save(six.With(Column.Of("file", files)), study);

        Vasc.Run("run", Repository.PathOf("notebooks/06-stress-classifier.ipynb"), "--param", $"study={study}", "--param", "ppg=bvp",
            "--param", $"folder={folder.Root}", "--out", page).Succeeded();

        StressModel model = StressModel.Load(folder.PathOf("stress-model.json"));
        Assert.Equal((false, Calibration.None, 5), (model.IsSimulated, model.Calibration, model.File.Training.Subjects));
        Assert.InRange(StressModel.Load(folder.PathOf("stress-model-calibrated.json")).File.Training.HeldOutAuc, 0.7, 1);
        Assert.True(File.Exists(folder.PathOf("stress-model.onnx")));
        Assert.Contains("Data: S06", File.ReadAllText(page));
    }
}
