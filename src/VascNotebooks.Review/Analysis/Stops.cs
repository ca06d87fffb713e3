using VascNotebooks.Beats;
using VascNotebooks.Beats.Detection;
using VascNotebooks.Signals;

namespace VascNotebooks.Review;

/// <summary>A place that the keys jump to.</summary>
internal sealed record Stop(double TimeS, string Verdict, bool IsSpan = false);

internal static class Stops
{
    /// <summary>The beat or the doubt after a time, or before it; null if there is none.</summary>
    public static Stop? Next(Analysis analysis, BeatTrain train, bool isDoubtful, double fromS, bool backwards)
    {
        if (isDoubtful)
        {
            IEnumerable<Stop> doubts = Doubts(analysis, train);
            return backwards ? doubts.LastOrDefault(stop => stop.TimeS < fromS) : doubts.FirstOrDefault(stop => stop.TimeS >= fromS);
        }

        int index = Edits.CountBefore(train.Marks, fromS) - (backwards ? 1 : 0);
        return index >= 0 && index < train.Marks.Count ? AtBeat(analysis, train, index) : null;
    }

    /// <summary>
    /// Each rejected or ectopic beat, each other that ends an unusual interval, and each unusable span with its beats as one. What the
    /// user has ruled on is no longer in doubt.
    /// </summary>
    public static IEnumerable<Stop> Doubts(Analysis analysis, BeatTrain train)
    {
        bool IsInDoubt(Mark mark, int i) => mark.Accepted
            ? mark.ByHand?.IsEctopic is null && (mark.IsEctopic || EndsUnusualInterval(train.Marks, i))
            : UnusableSpan.FirstIn(train.Findings.Spans, mark.TimeS, mark.TimeS) is null;
        AppliedEdit[] badSpans = [.. AppliedEdit.SpansOf(train.Signal)];
        bool IsMarkedBad(UnusableSpan span) => badSpans.Any(bad => bad.TimeS < span.EndS && span.StartS < bad.EndS);
        return train.Marks.Index().Where(beat => IsInDoubt(beat.Item, beat.Index))
            .Select(beat => AtBeat(analysis, train, beat.Index))
            .Concat(train.UnusableSpans.Where(span => !IsMarkedBad(span)).Select(span =>
                new Stop(span.StartS, Invariant($"unusable for {span.EndS - span.StartS:0.#} s: {span.Reason}"), IsSpan: true)))
            .OrderBy(stop => stop.TimeS);
    }

    public static string Verdict(BeatTrain train, int index) => train.Marks[index] switch
    {
        { Reason: { } reason } => $"rejected: {reason}",
        { IsEctopic: true } => "ectopic",
        var mark when EndsUnusualInterval(train.Marks, index) => Invariant($"unusual interval of {1000 * mark.IntervalS:0} ms"),
        _ => "normal",
    };

    private static Stop AtBeat(Analysis analysis, BeatTrain train, int index) =>
        new(train.Marks[index].TimeS, analysis.Verdict(train, index));

    private static bool EndsUnusualInterval(List<Mark> marks, int i) =>
        !marks[i].IsNormal && double.IsFinite(marks[i].IntervalS) && marks[i - 1] is { Accepted: true, IsEctopic: false };
}
