using VascNotebooks.Beats;
using VascNotebooks.Formats;
using VascNotebooks.Review;
using VascNotebooks.Signals;

namespace VascNotebooks.Cli.Tests.Review;

public sealed class EditingTests : IDisposable
{
    private static readonly Recording Simulated =
        RecordingFile.Load(Repository.PathOf("data-samples/simulated-stiffness.csv")).Slice(0, 30);
    private static readonly double[] BeatsS = [.. RPeaks.Find(Simulated["ECG"]).Beats.Select(beat => beat.TimeS)];
    private readonly TempFolder folder = new();

    private string EditsPath => folder.PathOf("edits.csv");

    private Correction[] Saved => [.. CorrectionsFile.Load(EditsPath)];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("mitdb/101.hea", "MLII", 0.04)]
    [InlineData("icu/a810s.hea", "II", 0.04)]
    [InlineData("icu/a810s.hea", "ABP", 0.12)]
    [InlineData("icu/a810s.hea", "PLETH", 0.12)]
    public void A_click_beside_a_real_beat_snaps_to_the_detectors_time(string record, string channel, double offS)
    {
        Signal signal = RecordingFile.Load(Require.SharedData(record))[channel].Slice(0, 120);
        foreach (Signal signed in new[] { signal, signal.Map(value => -value) })
        {
            BeatTrain train = channel.EndsWith("II", StringComparison.Ordinal) ? RPeaks.Find(signed) : Pulses.Find(signed);
            double[] errorsS = [.. train.Marks.Where(mark => mark.IsNormal)
                .Select((mark, i) => Math.Abs(Snapping.Snap(train, mark.TimeS + (i % 2 == 0 ? offS : -offS / 2)) - mark.TimeS))];

            Assert.InRange(errorsS.Length, 100, 250);
            Assert.InRange(Numerics.Finite.Quantile(errorsS, 0.98), 0, 0.001);
        }
    }

    [Fact]
    public async Task Edits_of_an_edited_beat_replace_the_earlier_ones_and_undo_retraces_them()
    {
        ReviewSession session = Open(Simulated);
        var history = new Stack<Correction[]>([[]]);
        async Task<CorrectionAction[]> MakeAsync(GestureKind kind, double timeS, double toS = double.NaN)
        {
            await session.MakeAsync(new Gesture(kind, "ECG", timeS, toS, Snap: false));
            history.Push(Saved);
            return [.. Saved.Select(edit => edit.Action).Order()];
        }

        CorrectionAction[] moved = [CorrectionAction.AddBeat, CorrectionAction.RemoveBeat, CorrectionAction.EctopicBeat];
        Assert.Equal([CorrectionAction.EctopicBeat], await MakeAsync(GestureKind.Ectopic, BeatsS[5]));
        Assert.Equal(moved, await MakeAsync(GestureKind.Move, BeatsS[5], BeatsS[5] + 0.3));
        Assert.Equal(moved, await MakeAsync(GestureKind.Move, BeatsS[5] + 0.3, BeatsS[5] + 0.05));
        await session.Refresh();
        Assert.Equal(BeatsS[5] + 0.05, session.Latest.Train("ECG").Marks.Single(mark => mark.IsEctopic).TimeS, 1e-4);
        Assert.Equal([CorrectionAction.RemoveBeat], await MakeAsync(GestureKind.Remove, BeatsS[5] + 0.05));

        Correction[] last = history.Pop();
        foreach (Correction[] earlier in history)
        {
            session.Write(log => log.Undo());
            Assert.Equal(earlier.ToHashSet(), Saved.ToHashSet());
        }

        while (session.Log.CanRedo)
            session.Write(log => log.Redo());
        Assert.Equal(last, Saved);
    }

    [Fact]
    public async Task What_another_program_wrote_meanwhile_is_kept()
    {
        ReviewSession session = Open(Simulated);
        await session.MakeAsync(new Gesture(GestureKind.Remove, "ECG", BeatsS[3]));
        Correction[] typed =
            [.. new[] { "=1+1", "007", "a, \"b\"" }.Select((note, i) => Correction.BadSpan(20 + i, 21 + i) with { Note = note })];
        CorrectionsFile.Save([.. Saved, .. typed], EditsPath);

        await session.MakeAsync(new Gesture(GestureKind.Remove, "ECG", BeatsS[9]));
        session.Write(log => log.Undo());
        session.Write(log => log.Undo());

        Assert.Equal(typed, Saved);
    }

    [Fact]
    public async Task An_edit_that_would_change_nothing_is_refused()
    {
        ReviewSession session = Open(Simulated.Correct(Correction.BadSpan(20, 22), Correction.EctopicBeat(BeatsS[8])));
        (Gesture Gesture, string Message)[] refused =
        [
            (new(GestureKind.Add, "ECG", BeatsS[3] + 0.02), "already a beat"),
            (new(GestureKind.Add, "ECG", 21), "marked as bad"),
            (new(GestureKind.Move, "ECG", BeatsS[3], BeatsS[3] + 0.03), "snapped back"),
            (new(GestureKind.Move, "ECG", BeatsS[3], BeatsS[4]), "already a beat"),
            (new(GestureKind.Remove, "ECG", (BeatsS[3] + BeatsS[4]) / 2), "no beat"),
            (new(GestureKind.Normal, "ECG", BeatsS[8]), "recording's own file"),
        ];

        foreach (var (gesture, message) in refused)
            Assert.Contains(message, (await Assert.ThrowsAsync<InputException>(() => session.MakeAsync(gesture))).Message);
        Assert.False(File.Exists(EditsPath));
    }

    [Fact]
    public async Task An_edit_that_cannot_be_saved_is_not_made()
    {
        ReviewSession session = Open(Simulated);
        Directory.CreateDirectory(EditsPath);

        var error = await Assert.ThrowsAsync<InputException>(() => session.MakeAsync(new Gesture(GestureKind.Remove, "ECG", BeatsS[3])));

        Assert.Contains("Cannot write", error.Message);
        Assert.Equal((false, 0), (session.Log.CanUndo, session.Corrections.Length));
    }

    private ReviewSession Open(Recording recording) => new(recording, EditsPath, new());
}
