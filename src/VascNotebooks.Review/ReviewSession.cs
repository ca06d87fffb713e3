using System.Collections.Immutable;
using VascNotebooks.Cycles;
using VascNotebooks.Formats;
using VascNotebooks.Signals;

namespace VascNotebooks.Review;

/// <summary>One recording under review. An edit is saved at once, and the analyses follow in the background.</summary>
internal sealed class ReviewSession
{
    // An edit this close to one that is not analysed yet would be aimed at beats that may be gone.
    private const double SameBeatsS = 3;
    private readonly ReviewOptions options;
    private readonly Lock gate = new();
    private Task analysing = Task.CompletedTask;

    /// <param name="recording">Without the corrections of the file that is edited.</param>
    public ReviewSession(Recording recording, string correctionsPath, ReviewOptions options)
    {
        (Recording, Log, this.options) = (recording, new EditLog(correctionsPath), options);

        // Wrong usage is refused now, rather than shown as a warning later.
        options.Beta.Validated();
        options.Cycles.For(default);
        CycleSignals.Pick(recording, options.Cycles);
        ReadCorrections();
    }

    public Recording Recording { get; }

    public EditLog Log { get; }

    /// <summary>Those of the file, when it was last read.</summary>
    public ImmutableArray<Correction> Corrections { get; private set; }

    /// <summary>The first analysis, to compare with.</summary>
    public Analysis Opened { get; private set; } = Analysis.None;

    public Analysis Latest { get; private set; } = Analysis.None;

    public bool IsCurrent(Analysis analysis) => analysis != Analysis.None && analysis.FileCorrections.SequenceEqual(Corrections);

    /// <summary>Reads the file again, and analyses the recording if that has changed.</summary>
    /// <returns>A task that ends with that analysis.</returns>
    public Task Refresh()
    {
        lock (gate)
        {
            ReadCorrections();
            return analysing = analysing.ContinueWith(_ => Analyse(), TaskScheduler.Default);
        }
    }

    public async Task<Change> MakeAsync(Gesture gesture)
    {
        Task refreshed = Refresh();
        Analysis shown = Latest;
        IEnumerable<Correction> unanalysed = Corrections.Except(shown.FileCorrections).Concat(shown.FileCorrections.Except(Corrections));
        if (gesture.Kind != GestureKind.BadSpan && (shown == Analysis.None || unanalysed.Any(edit =>
            new[] { gesture.TimeS, gesture.ToS }.Any(timeS => timeS > edit.TimeS - SameBeatsS && timeS < edit.EndS + SameBeatsS))))
        {
            await refreshed;
        }

        Change change = gesture.ToChange(Latest);
        Recording.Correct(change.Added);
        return Write(log => log.Make(change));
    }

    public Change Write(Func<EditLog, Change> write)
    {
        lock (gate)
        {
            Change change = write(Log);
            Refresh();
            return change;
        }
    }

    private void ReadCorrections()
    {
        ImmutableArray<Correction> read = Log.Read();
        CorrectionsFile.Fit(Recording, read, Log.Path);
        Corrections = read;
    }

    // Edits that were made during an analysis are all taken by the next.
    private void Analyse()
    {
        if (IsCurrent(Latest))
            return;
        var analysis = Analysis.Run(Recording, Corrections, options);
        Opened = Opened == Analysis.None ? analysis : Opened;
        Latest = analysis;
    }
}
