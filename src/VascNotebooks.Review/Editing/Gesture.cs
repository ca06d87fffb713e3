using VascNotebooks.Beats;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Signals;

namespace VascNotebooks.Review;

internal enum GestureKind
{
    Add,
    Move,
    Remove,
    Normal,
    Ectopic,
    BadSpan,
}

/// <summary>What the user did on the page.</summary>
/// <param name="Channel">Null for a bad span in every channel.</param>
/// <param name="ToS">Where a beat is moved to, or where a bad span ends.</param>
/// <param name="Snap">Whether a new time goes to the nearest wave.</param>
internal sealed record Gesture(GestureKind Kind, string? Channel, double TimeS, double ToS = double.NaN, bool Snap = true)
{
    // Times are written to a tenth of a millisecond, and those closer than a few milliseconds are one wave's.
    private const int Decimals = 4;
    private const double SameWaveS = 0.004;

    /// <summary>The corrections that do it. An edit of an edited beat replaces the earlier ones.</summary>
    public Change ToChange(Analysis analysis)
    {
        if (Kind == GestureKind.BadSpan)
            return new Change([Correction.BadSpan(Round(Math.Min(TimeS, ToS)), Round(Math.Max(TimeS, ToS)), Channel)], []);
        BeatTrain train = analysis.Train(Channel);
        if (Kind == GestureKind.Add)
            return Adding(train, analysis);
        Mark beat = BeatAt(train, TimeS) ?? throw new InputException(Invariant($"There is no beat at {TimeS:0.###} s."));
        return Kind switch
        {
            GestureKind.Remove => Removing(beat, analysis),
            GestureKind.Move => Moving(beat, train, analysis),
            _ => Labelling(beat, analysis),
        };
    }

    private static double Round(double timeS) => Math.Round(timeS, Decimals);

    private static Mark? BeatAt(BeatTrain train, double timeS) =>
        Edits.Nearest(train.Marks, timeS, Edits.ToleranceS / train.Findings.Tempo);

    private static Correction[] Droppable(IEnumerable<Correction>? corrections, Analysis analysis) =>
        corrections?.Except(analysis.FileCorrections).Any() == true
            ? throw new InputException("This beat's correction is stored in the recording's own file, which review does not change.")
            : [.. corrections ?? []];

    // Adding a beat where one was removed takes the removal back, and so gives the detector's beat again.
    private Change Adding(BeatTrain train, Analysis analysis)
    {
        double timeS = Place(train, TimeS, moved: null);
        return RemovalAt(timeS, analysis) is { } removal ? new Change([], [removal]) : new Change([Correction.AddBeat(timeS, Channel)], []);
    }

    private Change Removing(Mark beat, Analysis analysis) => new(
        beat.ByHand?.Change is EditKind.Added or EditKind.Moved ? [] : [Correction.RemoveBeat(Round(beat.TimeS), Channel)],
        [.. Droppable(beat.ByHand?.Corrections, analysis)]);

    // The beat keeps its verdict, since an added one is never judged by its shape.
    private Change Moving(Mark beat, BeatTrain train, Analysis analysis)
    {
        double timeS = Place(train, ToS, beat);
        if (Snap && Math.Abs(timeS - beat.TimeS) < SameWaveS)
            throw new InputException("The beat snapped back to its wave. Turn off Snap to place it freely.");
        Change removal = Removing(beat, analysis);
        Correction[] verdict = beat.IsEctopic || beat.ByHand?.IsEctopic is not null ? [Verdict(beat.IsEctopic, timeS)] : [];
        return removal with { Added = [.. removal.Added, Correction.AddBeat(timeS, Channel), .. verdict] };
    }

    private Change Labelling(Mark beat, Analysis analysis) => new(
        [Verdict(Kind == GestureKind.Ectopic, Round(beat.TimeS))],
        [.. Droppable(beat.ByHand?.Corrections.Where(edit => edit.Action != CorrectionAction.AddBeat), analysis)]);

    private Correction Verdict(bool isEctopic, double timeS) =>
        isEctopic ? Correction.EctopicBeat(timeS, Channel) : Correction.NormalBeat(timeS, Channel);

    private Correction? RemovalAt(double timeS, Analysis analysis) => analysis.FileCorrections.FirstOrDefault(edit =>
        Snap && edit.Action == CorrectionAction.RemoveBeat && edit.Channel == Channel && Math.Abs(edit.TimeS - timeS) < SameWaveS);

    private double Place(BeatTrain train, double timeS, Mark? moved)
    {
        Signal signal = train.Signal;
        if (!(timeS >= signal.StartS && timeS < signal.EndS) || double.IsNaN(signal[(int)signal.IndexAt(timeS)]))
            throw new InputException(Invariant($"There is no signal at {timeS:0.###} s, or it is marked as bad."));
        timeS = Round(Snap ? Snapping.Snap(train, timeS) : timeS);
        return BeatAt(train, timeS) is { } other && other != moved && (other.Accepted || moved is not null)
            ? throw new InputException(Invariant($"There is already a beat at {other.TimeS:0.###} s. Move or remove that one."))
            : timeS;
    }
}
