using VascNotebooks.Signals;

namespace VascNotebooks.Views;

/// <summary>Shows where a user's corrections took effect: a line at each beat, and a shade over each bad span.</summary>
internal static class EditMarks
{
    // Each is a shape of its own on the page.
    private const int MostMarked = 300;

    // About the share of an axis that a label takes.
    private const double LabelShare = 0.1;

    /// <param name="leads">Whether this panel carries the labels.</param>
    public static Panel WithEdits(this Panel panel, IEnumerable<AppliedEdit> edits, double fromS, double toS, bool leads)
    {
        Marker[] marks = [.. edits.Where(edit => edit.TimeS < toS && edit.EndS >= fromS).OrderBy(edit => edit.TimeS).Select(edit =>
            new Marker(AppliedEdit.Words(edit.Kind), Math.Max(edit.TimeS, fromS), Math.Min(edit.EndS, toS) - Math.Max(edit.TimeS, fromS)))];
        if (marks.Length == 0)
            return panel;
        panel = panel.Shade(marks.Take(MostMarked), "Manual edit", Palette.Purple, labelled: leads && AreApart(marks, toS - fromS));
        return leads && marks.Length > MostMarked
            ? panel.Note(Invariant($"The first {MostMarked} of {marks.Length} manual edits are marked"))
            : panel;
    }

    private static bool AreApart(Marker[] marks, double lengthS) =>
        marks.Zip(marks.Skip(1)).All(pair => pair.Second.StartS - pair.First.EndS > LabelShare * lengthS);
}
