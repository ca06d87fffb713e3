using System.Runtime.InteropServices;
using VascNotebooks.Beats;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Numerics;

namespace VascNotebooks.Review;

internal enum BeatKind
{
    Normal,
    Ectopic,
    Rejected,
}

/// <param name="Note">Why it is rejected.</param>
internal readonly record struct TrendPoint(double TimeS, double Value, BeatKind Kind, string? Note = null);

/// <summary>One channel's intervals, and β, beat by beat.</summary>
internal static class TrendsReply
{
    public static BeatKind KindOf(Mark mark) => !mark.Accepted ? BeatKind.Rejected : mark.IsEctopic ? BeatKind.Ectopic : BeatKind.Normal;

    public static object Of(Analysis analysis, string? channel, Window window, bool withDoubts)
    {
        BeatTrain? train = analysis.FindTrain(channel);
        return new
        {
            Intervals = Thinned(train?.Marks ?? [], window, mark =>
                new TrendPoint(mark.TimeS, 1000 * mark.IntervalS, mark.IsNormal || mark.IsEctopic ? KindOf(mark) : BeatKind.Rejected))
                .FindAll(point => double.IsFinite(point.Value)),
            Beta = Thinned(analysis.Stiffness?.Beats ?? [], window, beat =>
                new TrendPoint(beat.TimeS, beat.Beta, beat.Accepted ? BeatKind.Normal : BeatKind.Rejected, beat.Reason)),
            DoubtsS = withDoubts && train is not null ? window.Visible(analysis.DoubtsS(train), timeS => (timeS, timeS)) : [],
        };
    }

    // Each column keeps the least and the greatest of each kind.
    private static List<TrendPoint> Thinned<T>(IReadOnlyList<T> beats, Window window, Func<T, TrendPoint> pointOf)
    {
        var ends = new Dictionary<(int Column, BeatKind), (TrendPoint Least, TrendPoint Greatest)>();
        int end = Sorted.FirstFrom(beats, beat => pointOf(beat).TimeS, window.ToS);
        for (int i = Sorted.FirstFrom(beats, beat => pointOf(beat).TimeS, window.FromS); i < end; i++)
        {
            TrendPoint point = pointOf(beats[i]);
            ref var kept = ref CollectionsMarshal.GetValueRefOrAddDefault(
                ends, (window.ColumnOf(point.TimeS), point.Kind), out bool exists);
            kept = !exists || double.IsNaN(kept.Least.Value) ? (point, point)
                : (point.Value < kept.Least.Value ? point : kept.Least, point.Value > kept.Greatest.Value ? point : kept.Greatest);
        }

        return [.. ends.Values.SelectMany<(TrendPoint Least, TrendPoint Greatest), TrendPoint>(kept =>
            kept.Least == kept.Greatest ? [kept.Least] : [kept.Least, kept.Greatest])];
    }
}
