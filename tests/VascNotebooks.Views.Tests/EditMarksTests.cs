using VascNotebooks.Beats;
using VascNotebooks.Formats;
using VascNotebooks.Signals;

namespace VascNotebooks.Views.Tests;

public class EditMarksTests
{
    private static readonly Recording Simulated =
        RecordingFile.Load(Repository.PathOf("data-samples/simulated-stiffness.csv")).Slice(0, 40);
    private static readonly double[] BeatsS = [.. RPeaks.Find(Simulated["ECG"]).Beats.Select(beat => beat.TimeS)];

    private static readonly Recording Edited = Simulated.Correct(
        Correction.RemoveBeat(BeatsS[5]), Correction.NormalBeat(BeatsS[10]), Correction.EctopicBeat(BeatsS[15]),
        Correction.BadSpan(30, 32));

    [Fact]
    public void A_plot_of_beats_marks_the_edits_that_took_effect_within_it()
    {
        BeatSeries beats = RPeaks.Find(Edited["ECG"]);

        Assert.Equal([(BeatsS[5], "removed"), (BeatsS[15], "marked ectopic"), (30, "marked bad")], Marks(beats.Plot().Panels[0]));
        Assert.Equal([BeatsS[5], BeatsS[15], 30], Marks(beats.Plot().Panels[1]).Select(mark => mark.TimeS));
        Assert.Equal([(31, "marked bad")], Marks(beats.Plot(31, 40).Panels[0]));
        Assert.DoesNotContain(RPeaks.Find(Simulated["ECG"]).Plot().Panels[0].Layers, layer => layer.Name == "Manual edit");
    }

    [Fact]
    public void Every_time_axis_of_an_analysis_marks_them_and_a_recording_its_bad_spans()
    {
        Figure[] figures =
        [
            Stiffness.Beta.Estimate(Edited).Plot(), Cycles.CardiacCycles.Find(Edited).Plot(), Transit.TransitTimes.Measure(Edited).Plot(),
        ];

        Assert.All(
            figures.SelectMany(figure => figure.Panels),
            panel => Assert.Equal([BeatsS[5], BeatsS[15], 30], Marks(panel).Select(mark => mark.TimeS)));
        Assert.Empty(Marks(Stiffness.Beta.Estimate(Edited).PlotFit(20).Panels[0]));
        Assert.Equal([0, 0, 1], Simulated.Correct(Correction.BadSpan(3, 4, "PPG")).Plot().Panels.Select(panel => Marks(panel).Length));
    }

    private static (double TimeS, string Label)[] Marks(Panel panel) =>
        [.. panel.Guides.Where(guide => guide.Colour == Palette.Purple).Select(guide => (guide.From, guide.Label))];
}
