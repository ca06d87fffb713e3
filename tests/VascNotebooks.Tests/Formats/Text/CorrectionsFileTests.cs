using VascNotebooks.Formats;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Formats.Text;

public sealed class CorrectionsFileTests : FileTest
{
    private const string Take = "time_s,ECG,PPG\n0,1,5\n1,2,6\n2,3,7\n";

    private static readonly Correction[] Stored =
    [
        Correction.AddBeat(12.504, "ECG") with { Note = "missed" },
        Correction.RemoveBeat(20.25),
        Correction.BadSpan(30, 41.5, "PPG") with { Note = "moved arm, twice" },
    ];

    [Fact]
    public void Version_1_is_read_and_written()
    {
        Assert.Equal(Stored, CorrectionsFile.Load(Fixture("corrections-v1.csv")).ToArray());
        CorrectionsFile.Save(Stored, Folder.PathOf("a.csv"));
        Assert.Equal(File.ReadAllText(Fixture("corrections-v1.csv")), File.ReadAllText(Folder.PathOf("a.csv")));
    }

    [Fact]
    public void Version_2_is_read_and_written()
    {
        Correction[] labelled = [Stored[0], Correction.NormalBeat(50.125, "ECG"), Correction.EctopicBeat(61) with { Note = "PVC" }];
        Assert.Equal(labelled, CorrectionsFile.Load(Fixture("corrections-v2.csv")).ToArray());
        CorrectionsFile.Save(labelled, Folder.PathOf("a.csv"));
        Assert.Equal(File.ReadAllText(Fixture("corrections-v2.csv")), File.ReadAllText(Folder.PathOf("a.csv")));
    }

    [Fact]
    public void A_file_without_corrections_loads()
    {
        CorrectionsFile.Save([], Folder.PathOf("a.csv"));
        Assert.Empty(CorrectionsFile.Load(Folder.PathOf("a.csv")));
    }

    [Fact]
    public void A_hand_typed_file_needs_two_columns() => Assert.Equal(
        [Correction.AddBeat(1.5), Correction.RemoveBeat(0.02)],
        CorrectionsFile.Load(Folder.Write("a.csv", "Time (ms);Action\r\n1500,0;Add beat\r\n20;REMOVE\r\n")).ToArray());

    [Fact]
    public void The_file_beside_a_recording_applies_unless_another_is_named()
    {
        string take = Folder.Write("take.csv.gz", Gzip(Take));
        Folder.Write("take.corrections.csv", "action,time_s,end_s,channel\nbad-span,0.5,1.5,ppg\n");
        Recording recording = RecordingFile.Load(take);
        AssertSamples(recording["PPG"], 5, double.NaN, 7);
        AssertSamples(recording["ECG"], 1, 2, 3);
        AssertWarns(recording, "take.corrections.csv");

        var other = new LoadOptions { CorrectionsPath = Folder.Write("other.csv", "action,time_s\nadd-beat,1500\n") };
        Assert.Equal(Correction.AddBeat(1500), RecordingFile.Load(take, other).Corrections.Single());
        AssertWarns(RecordingFile.Load(take, other), "after the recording's end");
    }

    [Fact]
    public void Corrections_follow_a_recording_into_edf()
    {
        RecordingFile.Save(Load(Take).Correct(Correction.AddBeat(1.5)), Folder.PathOf("out.edf"));
        Assert.Equal(Correction.AddBeat(1.5), RecordingFile.Load(Folder.PathOf("out.edf")).Corrections.Single());
    }

    [Theory]
    [InlineData("action,time_s\nmove,1\n", "Line 2", "'move'")]
    [InlineData("action,time_s\nadd-beat,\n", "Line 2", "no time")]
    [InlineData("action,time_s,end_s\nbad-span,2,1\n", "Line 2", "end_s")]
    [InlineData("action,time_s,end_s\nremove-beat,1,2\n", "Line 2", "bad-span")]
    [InlineData("action,time_s,channel\nadd-beat,1,EEG\n", "take.corrections.csv", "ECG, PPG")]
    [InlineData("action,time_s,version\nadd-beat,1,3\n", "version 2", "Update")]
    [InlineData("what,when\nadd-beat,1\n", "no column 'action'", "what, when")]
    public void A_faulty_file_is_refused(string text, string first, string second)
    {
        Folder.Write("take.corrections.csv", text);
        AssertRefused(() => Load(Take), first, second);
    }
}
