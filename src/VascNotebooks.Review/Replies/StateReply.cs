using VascNotebooks.Signals;
using VascNotebooks.Tables;
using VascNotebooks.Views;

namespace VascNotebooks.Review;

/// <summary>What the page shows whatever its window: the channels, the corrections and the results.</summary>
internal static class StateReply
{
    private static readonly string[] ShownKeys =
    [
        "beats", "accepted", "ectopic", "coverage", "mean_hr_bpm", "variability.sdnn_ms", "variability.rmssd_ms",
        "variability.pnn50_percent", "variability.lf_hf_ratio", "median_beta", "median_r2", "ppg_lag_s",
    ];

    public static object Of(ReviewSession session)
    {
        Recording recording = session.Recording;
        Analysis analysis = session.Latest;
        Recording corrected = recording.Correct(session.Corrections.Except(recording.Corrections));
        Signal[] shown = [.. recording.Signals.Where((signal, index) => WindowReply.IsShown(signal, index, analysis))];
        string[] omitted = shown.Length == recording.Signals.Length ? []
            : [Invariant($"Only {shown.Length} of the {recording.Signals.Length} channels are shown.")];
        return new
        {
            recording.Name,
            recording.IsSimulated,
            StartS = recording.Signals.Min(signal => signal.StartS),
            recording.EndS,
            File = session.Log.Path,
            session.Log.CanUndo,
            session.Log.CanRedo,
            IsCurrent = session.IsCurrent(analysis),
            HasBeta = analysis.Stiffness is not null,
            Channels = Array.ConvertAll(shown, signal => new
            {
                signal.Name,
                signal.Unit,
                Colour = SignalColours.Of(signal) is var colour && colour == Palette.Black ? null : colour,
                Doubts = analysis.FindTrain(signal.Name) is { } train ? analysis.DoubtsS(train).Length : (int?)null,
            }),
            Corrections = corrected.Corrections.Select(correction => new
            {
                Correction = correction,
                Channels = shown.Where(signal => corrected.AppliesTo(signal, correction)).Select(signal => signal.Name),
                IsFixed = recording.Corrections.Contains(correction),
            }),
            Results = analysis.Results.Select(result => new
            {
                result.Title,
                result.Channel,
                Rows = Rows(result.Summary, session.Opened.Results.FirstOrDefault(opened => opened.Title == result.Title)?.Summary),
            }),
            Warnings = recording.Warnings.Concat(omitted).Concat(analysis.Warnings),
        };
    }

    private static IEnumerable<object> Rows(Summary now, Summary? opened)
    {
        Dictionary<string, string> before = opened is null ? [] : Readable.Facts(opened).ToDictionary();
        return Readable.Facts(now).Where(fact => ShownKeys.Contains(fact.Key)).Select(fact => new
        {
            Name = Headings.Words(fact.Key.Split('.')[^1]),
            Opened = before.GetValueOrDefault(fact.Key, Readable.Missing),
            Now = fact.Text,
        });
    }
}
