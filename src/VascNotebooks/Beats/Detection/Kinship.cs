namespace VascNotebooks.Beats.Detection;

/// <summary>
/// Follows a pulse that changes under a stimulus. It soon loses all likeness to the typical pulse, but it changes little from one beat
/// to the next, where movement breaks in at once. So trust is handed on from each clear pulse to a neighbour that resembles it.
/// </summary>
/// <param name="beats">Each with its correlation with the typical pulse.</param>
internal sealed class Kinship(List<Candidate> beats, Trace trace, double[] slope)
{
    private const double ClearCorrelation = 0.89, KinCorrelation = 0.9;

    // From one beat to the next, as logarithms.
    private const double MostHeightChange = 0.7, MostIntervalChange = 0.3;

    // A pulse may change within one beat if it shrinks, which movement does not make it do, and then keeps its new form for some beats.
    private const double LeastRemainingCorrelation = 0.5, MostShrinking = 1.4;
    private const int BeatsInNewForm = 4;

    // The window around the steepest point, in intervals.
    private const double WindowBefore = 0.3, WindowAfter = 0.6, LongestIntervalS = 1;

    // A few odd beats do not break the line.
    private const int MostSkipped = 3;

    /// <summary>Sets each beat's <see cref="Candidate.Likeness"/>.</summary>
    public void HandOn()
    {
        beats.ForEach(beat => beat.Likeness = beat.Correlation);
        foreach (int step in (int[])[1, -1])
        {
            for (int i = step > 0 ? 0 : beats.Count - 1, last = -1; i >= 0 && i < beats.Count; i += step)
            {
                if (beats[i].Likeness <= ClearCorrelation && last >= 0 && Math.Abs(i - last) <= MostSkipped + 1
                    && Inherited(i, last, step) is > KinCorrelation and var likeness)
                    beats[i].Likeness = likeness;
                last = beats[i].Likeness > ClearCorrelation ? i : last;
            }
        }
    }

    private double Inherited(int heir, int last, int step)
    {
        double growth = beats[heir].Height - beats[last].Height;
        if (growth is > MostHeightChange or < -MostShrinking || !KeepsPace(heir, last, step))
            return 0;
        double likeness = Between(heir, last);
        if (likeness > KinCorrelation && growth > -MostHeightChange)
            return likeness;
        if (likeness < LeastRemainingCorrelation || growth > 0)
            return 0;
        likeness = 1;
        for (int k = 1, i = heir + step; k < BeatsInNewForm && likeness > KinCorrelation; k++, i += step)
            likeness = KeepsPace(i, i - step, step) ? Math.Min(likeness, Between(i, i - step)) : 0;
        return likeness;
    }

    private bool KeepsPace(int beat, int other, int step) =>
        Math.Abs(Math.Log(Interval(beat, beat - step) / Interval(other, other - step))) < MostIntervalChange;

    private double Interval(int beat, int other) =>
        Math.Min(beat, other) >= 0 && Math.Max(beat, other) < beats.Count && beats[beat].Run == beats[other].Run
            ? Math.Abs(beats[beat].Index - beats[other].Index)
            : double.NaN;

    private double Between(int beat, int other)
    {
        double length = Math.Min(double.MinNumber(Interval(beat, beat - 1), Interval(beat, beat + 1)), LongestIntervalS * trace.RateHz);
        var window = new Shapes(slope, trace.Runs, (int)Math.Ceiling(WindowBefore * length), (int)Math.Ceiling(WindowAfter * length));
        return window.Match(beats[beat], window.Of(beats[other]), reach: 1).Correlation;
    }
}
