using VascNotebooks.Batches;
using VascNotebooks.Commands.Batches;
using VascNotebooks.Formats;
using VascNotebooks.Simulation;

namespace VascNotebooks.Cli.Tests.Verbs;

public sealed class BatchVerbTests : IDisposable
{
    private readonly TempFolder folder = new();

    public BatchVerbTests()
    {
        foreach (var (seed, name) in new[] { (1, "a.csv"), (2, "deep/b.csv"), (3, "c.csv") })
            Simulate(name, seed);
        folder.Write("takes/broken.csv", "not a recording");
        folder.Write("takes/README.txt", "notes");
    }

    private string Out => folder.PathOf("all.csv");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_table_holds_each_recordings_own_rows_and_the_report_puts_doubt_first()
    {
        folder.Write("takes/c.corrections.csv", "action,time_s,end_s,channel\nbad,3,12,PPG\n");
        Vasc.Run("beta", folder.PathOf("takes/deep/b.csv"), "--method", "direct", "--out", folder.PathOf("b.csv")).Succeeded();

        var run = Batch("--method", "direct").Succeeded();

        Assert.Contains("broken.csv failed", run.Errors);
        var all = TableFile.Load(Out);
        var files = all["file"].Texts();
        Assert.Equal(["a.csv", "c.csv", "deep/b.csv"], files.Distinct());
        Assert.Equal(
            TableFile.Load(folder.PathOf("b.csv"))["beta"].Numbers().ToArray(),
            all.Where(row => files[row] == "deep/b.csv")["beta"].Numbers().ToArray());
        Assert.Matches(
            "<td>broken.csv</td><td>failed<.*?<td>c.csv</td><td>doubtful<.*?<td>a.csv</td><td>ok<",
            File.ReadAllText(folder.PathOf("all.html")));
    }

    [Fact]
    public void Only_what_changed_is_redone()
    {
        // The broken file is tried each time.
        Assert.Equal(4, Analysed());
        var first = File.ReadAllText(Out);
        File.SetLastWriteTimeUtc(folder.PathOf("takes/a.csv"), new DateTime(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc));
        Assert.Equal(1, Analysed());
        Assert.Equal(first, File.ReadAllText(Out));

        Simulate("c.csv", seed: 9);
        Assert.Equal(2, Analysed());
        folder.Write("takes/a.corrections.csv", "action,time_s,end_s\nbad,3,5\n");
        Assert.Equal(2, Analysed());
        Assert.Equal(4, Analysed("--min-r2", "0.8"));
    }

    [Fact]
    public void After_a_kill_it_resumes_to_the_same_table()
    {
        Batch().Succeeded();
        var whole = File.ReadAllText(Out);
        File.Delete(Out);
        string[] parts = [.. Directory.GetFiles(BatchPaths.PartsFolder(Out)).OrderByDescending(part => new FileInfo(part).Length)];
        File.Delete(parts[0]);
        File.WriteAllText(parts[1], File.ReadAllText(parts[1])[..200]);

        Assert.Equal(3, Analysed("--jobs", "1"));
        Assert.Equal(whole, File.ReadAllText(Out));
    }

    [Fact]
    public void Shards_merge_only_when_all_are_done()
    {
        Batch("--shard", "1/2").Succeeded();
        Assert.Contains("2 of 4 recordings have no result", Batch("--merge").Errors);
        Assert.False(File.Exists(Out));

        Batch("--shard", "2/2").Succeeded();
        Batch("--merge", "--per-record").Succeeded();

        var records = TableFile.Load(Out);
        Assert.Equal(["ok", "failed", "ok", "ok"], records["status"].Texts().ToArray());
        Assert.Equal(0.4, records["median_beta"].Numbers()[0], 0.01);
    }

    [Fact]
    public void A_study_labels_the_rows_and_goes_on_past_a_missing_file()
    {
        var study = folder.Write(
            "study.csv", "subject,file,label,class,start_s,end_s\nP1,takes/a.csv,cold,stress,5,10\nP2,takes/gone.csv,cold,stress,5,10\n");

        var summary = Vasc.Json("batch", "beats", study, "--ecg", "ECG", "--out", folder.PathOf("all.parquet"));

        Assert.Equal(1, (int)summary["failed"]);
        var rows = TableFile.Load(folder.PathOf("all.parquet"));
        Assert.Equal(["P1"], rows["subject"].Texts().Distinct());
        Assert.Equal(rows["time_s"].Numbers().Select(time => time is >= 5 and < 10 ? "cold" : null), rows["label"].Texts());
    }

    [Fact]
    public void Features_of_a_study_equal_those_of_the_verb_alone()
    {
        var study = folder.Write(
            "study.csv", "subject,file,label,class,start_s,end_s\nP1,takes/a.csv,x,rest,0,20\nP2,takes/c.csv,y,stress,0,20\n");
        Vasc.Run("features", study, "--window", "20", "--out", folder.PathOf("alone.csv")).Succeeded();

        Vasc.Run("batch", "features", study, "--window", "20", "--out", Out).Succeeded();

        var batch = TableFile.Load(Out);
        Assert.Equal(2, batch.RowCount);
        Assert.All(
            TableFile.Load(folder.PathOf("alone.csv")).Columns,
            column => Assert.Equal(column.Texts().ToArray(), batch[column.Name].Texts().ToArray()));
    }

    [Fact]
    public void A_WFDB_record_is_one_item_with_all_its_files()
    {
        folder.Write("w/r.hea", "r/2 1 10 4\ns1 2\ns2 2\n");
        foreach (var segment in new[] { "s1", "s2" })
        {
            folder.Write($"w/{segment}.hea", $"{segment} 1 10 2\n{segment}x.mat 16 200 16 0 0 0 0 II\n");
            folder.Write($"w/{segment}x.mat", new byte[4]);
        }

        var record = Assert.Single(RecordingFinder.In(folder.PathOf("w")));

        Assert.Equal(["r.hea", "s1.hea", "s1x.mat", "s2.hea", "s2x.mat"], new RecordingFinder().FilesOf(record).Select(Path.GetFileName));
    }

    [Fact]
    public void Mistakes_are_refused_once_and_before_any_work()
    {
        var takes = folder.PathOf("takes");

        Assert.Contains("two-step, direct", Vasc.Refusal("batch", "beta", takes, "--method", "best", "--out", Out));
        Assert.Contains("no option '--poles'", Vasc.Refusal("batch", "beta", takes, "--poles", "2", "--out", Out));
        Assert.Contains("whole cohort", Vasc.Refusal("batch", "pain", takes, "--out", Out));
        Assert.Contains("among the inputs", Vasc.Refusal("batch", "beta", takes, "--out", folder.PathOf("takes/a.csv")));
        var study = folder.Write("study.csv", "subject,file,label,class,start_s,end_s\nP1,takes/a.csv,x,rest,0,20\n");
        Assert.Contains("overwrite the input", Vasc.Refusal("batch", "beta", study, "--out", folder.PathOf("takes/a.csv")));
        Assert.Contains("overwrite the input", Vasc.Refusal("features", study, "--out", folder.PathOf("takes/a.csv")));
        Assert.False(Directory.Exists(BatchPaths.PartsFolder(Out)));
    }

    [Fact]
    public async Task A_quoted_word_passes_through_the_shell_unchanged()
    {
        const string Word = "it's \"$(touch x)\" `y` \\ ; *\n";

        var run = await ChildProcess.RunAsync(Require.Program("sh"), ["-c", $"printf %s {Slurm.Quote(Word)}"], folder.Root);

        Assert.Equal(Word, run.Output);
    }

    private void Simulate(string name, int seed) => RecordingFile.Save(
        CardiovascularSimulator.Simulate(new() { DurationS = 20, RateHz = 125, Seed = seed }).Recording, folder.PathOf($"takes/{name}"));

    private VascRun Batch(params string[] options) => Vasc.Run(["batch", "beta", folder.PathOf("takes"), "--out", Out, .. options]);

    private int Analysed(params string[] options) =>
        (int)Vasc.Json(["batch", "beta", folder.PathOf("takes"), "--out", Out, .. options])["analysed"];
}
