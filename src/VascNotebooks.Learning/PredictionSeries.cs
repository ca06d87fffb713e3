using System.Collections.Immutable;
using VascNotebooks.Learning.Models;
using VascNotebooks.Learning.Validation;
using VascNotebooks.Numerics;
using VascNotebooks.Results;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Learning;

/// <summary>A model's probability for each window of a recording or a feature table.</summary>
public sealed record PredictionSeries : AnalysisResult
{
    // With more of the values than this beyond 3 SD of the training data, the model is extrapolating.
    private const double MostExtremeShare = 0.1;

    internal PredictionSeries(
        Provenance provenance, StressModel model, ImmutableArray<WindowPrediction> windows, double[][] values, string[] seenSubjects,
        IEnumerable<string> warnings)
        : base(provenance)
    {
        (Model, Windows) = (model, windows);
        HashSet<string> seen = [.. seenSubjects];
        WindowPrediction[] unseen = [.. windows.Where(window => !seen.Contains(window.Subject))];
        WindowPrediction[] labelled = [.. unseen.Where(window => window.Accepted && window.Class.Length > 0)];
        if (labelled.DistinctBy(window => window.IsOf(model.Positive)).Count() == 2)
            Performance = new Performance(unseen, model.Positive, seed: 1);
        Warnings =
        [
            .. AboutScore(seenSubjects, labelled), .. OwnWarnings([.. values.Where((_, row) => windows[row].Accepted)]), .. warnings,
        ];
    }

    public StressModel Model { get; }

    /// <summary>Those with a withheld probability included.</summary>
    public ImmutableArray<WindowPrediction> Windows { get; }

    /// <summary>
    /// Null unless the windows have both classes. It leaves out subjects whose training windows the model recognises, but the model
    /// cannot recognise a new recording of the same person.
    /// </summary>
    public Performance? Performance { get; }

    /// <summary>The PPG that was used; null for a feature table.</summary>
    public string? Channel { get; internal init; }

    public override ImmutableArray<Citation> Citations => [];

    internal ImmutableArray<Marker> Events { get; init; } = [];

    public override string Methods() =>
        $"Each window was scored by a {Model}, with the classes taken as equally likely. " +
        (Model.Calibration == Calibration.Subject ? "Features were first standardised within the subject, without labels. " : "") +
        $"The probability was withheld for {Windows.Count(window => !window.Accepted)} of {Windows.Length} windows." +
        Provenance.EditsSentence;

    public override Table ToTable()
    {
        TableBuilder<WindowPrediction> table = Table.Of(Windows)
            .Add("start_s", window => window.StartS)
            .Add("end_s", window => window.EndS)
            .Add("probability", window => window.Probability)
            .Add("quality", window => window.Quality)
            .Add("accepted", window => window.Accepted)
            .Add("reason", window => window.Reason);
        return (Channel is null ? table.Add("subject", window => window.Subject).Add("class", window => window.Class) : table).Build();
    }

    public override Summary Summarize()
    {
        Summary summary = Performance?.Summarize() ?? new Summary();
        summary["windows"] = Windows.Length;
        summary["rejected"] = Windows.Count(window => !window.Accepted);
        summary["coverage"] = (double)Windows.Count(window => window.Accepted) / Windows.Length;
        summary["mean_probability"] = Finite.Mean(Windows.Select(window => window.Probability));
        summary["positive"] = Model.Positive;
        summary["calibration"] = Model.Calibration;
        if (Channel is not null)
            summary["channel"] = Channel;
        return summary;
    }

    private IEnumerable<string> AboutScore(string[] seenSubjects, WindowPrediction[] labelled)
    {
        if (seenSubjects.Length > 0)
        {
            yield return $"The model was trained on windows of these subjects: {TrainingChecks.List(seenSubjects)}. Their probabilities " +
                "flatter it, and count in no score. `train --out` gives their held-out probabilities.";
        }

        if (Performance is null && labelled.Length > 0)
        {
            yield return $"There is no score: it needs windows of class '{Model.Positive}' and of another, and those that count have " +
                $"{TrainingChecks.List(labelled.Select(window => $"'{window.Class}'").Distinct())}.";
        }
    }

    private IEnumerable<string> OwnWarnings(double[][] scored)
    {
        if (Model.IsSimulated)
            yield return "The model was trained on simulated data. Its probabilities say nothing about real people.";
        if (Model.Calibration == Calibration.Subject)
        {
            yield return "The model is calibrated, so each probability is relative to the same person's other windows. It expects about " +
                Invariant($"{100 * Model.File.Training.PositiveShare:0} % of those to be '{Model.Positive}'. ") +
                "Among windows of one class, some will still score as the other.";
        }

        double extreme = Finite.Mean(
            scored.SelectMany(Model.File.Scorer.Standardise).Select(value => Math.Abs(value) >= Scorer.Limit ? 1.0 : 0));
        if (extreme > MostExtremeShare)
        {
            yield return Invariant($"{100 * extreme:0} % of the feature values lie beyond 3 SD of the training data. ") +
                "The sensor, site or person is unlike those that the model learnt from, so its probabilities are doubtful.";
        }

        foreach ((string reason, int count) in Windows.Where(window => !window.Accepted).CountBy(window => window.Reason!))
            yield return $"The probability is withheld for {count} of {Windows.Length} windows: {reason}.";
    }
}
