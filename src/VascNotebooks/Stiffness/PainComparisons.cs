using VascNotebooks.Statistics;

namespace VascNotebooks.Stiffness;

/// <summary>Tukey's test of two groups of trials.</summary>
/// <param name="Measure"><c>beta_n</c>, or a rating's name.</param>
/// <param name="Difference">The first group's mean less the second's.</param>
/// <param name="P">With the groups taken as independent, as published.</param>
/// <param name="WithinSubjectP">With each subject compared with themselves, over those who are in every group.</param>
public sealed record PainComparison(
    string Measure, string First, string Second, double Difference, Interval Ci, double P, double WithinSubjectP);

/// <summary>A value per subject, under one condition.</summary>
internal sealed record TrialGroup(string Label, Dictionary<string, double> BySubject);

/// <summary>The paper's two families of comparisons.</summary>
internal static class PainComparisons
{
    public static IEnumerable<PainComparison> All(IReadOnlyList<PainTrial> trials) => trials
        .GroupBy(trial => trial.FrequencyHz)
        .OrderBy(block => block.Key)
        .SelectMany(block => Tukey("beta_n", StrongestAgainstNone(block), FrequencyPrefix(block.Key)))
        .Concat(Enum.GetValues<Rating>().SelectMany(rating => Tukey(rating.Column(), StrongestByFrequency(trials, rating), "")));

    /// <summary>βn in each repeat of the strongest stimulus and of none, in the protocol's order.</summary>
    public static TrialGroup[] StrongestAgainstNone(IEnumerable<PainTrial> block)
    {
        PainTrial[] trials = [.. block];
        double strongest = trials.Max(trial => trial.Level);
        return [.. trials
            .Where(trial => trial.Level == 0 || trial.Level == strongest)
            .GroupBy(trial => (trial.Level, trial.Repeat))
            .OrderBy(group => group.Average(trial => trial.StartS))
            .Select(group => Group(
                Invariant($"level {group.Key.Level}{(group.Key.Repeat > 1 ? $", repeat {group.Key.Repeat}" : "")}"), group, t => t.BetaN))];
    }

    /// <summary>Each subject's mean rating of the strongest stimulus, per frequency.</summary>
    public static TrialGroup[] StrongestByFrequency(IReadOnlyList<PainTrial> trials, Rating rating)
    {
        double strongest = trials.Max(trial => trial.Level);
        return [.. trials
            .Where(trial => trial.Level == strongest)
            .GroupBy(trial => trial.FrequencyHz)
            .OrderBy(group => group.Key)
            .Select(group => Group(FrequencyLabel(group.Key), group, trial => trial.Reported(rating)))];
    }

    public static string FrequencyLabel(double frequencyHz) => double.IsNaN(frequencyHz) ? "all trials" : Invariant($"{frequencyHz} Hz");

    private static string FrequencyPrefix(double frequencyHz) => double.IsNaN(frequencyHz) ? "" : $"{FrequencyLabel(frequencyHz)}, ";

    private static TrialGroup Group(string label, IEnumerable<PainTrial> trials, Func<PainTrial, double> value) => new(
        label,
        trials.Where(trial => double.IsFinite(value(trial))).GroupBy(trial => trial.Subject)
            .ToDictionary(own => own.Key, own => own.Average(value)));

    private static IEnumerable<PainComparison> Tukey(string measure, TrialGroup[] all, string prefix)
    {
        TrialGroup[] groups = [.. all.Where(group => group.BySubject.Count > 0)];
        if (groups.Length < 2)
            return [];
        string[] subjects = [.. groups.SelectMany(group => group.BySubject.Keys).Distinct()];
        double[][] values =
        [
            .. groups.Select(group => subjects.Select(subject => group.BySubject.GetValueOrDefault(subject, double.NaN)).ToArray()),
        ];
        return Stat.Tukey(values).Zip(Stat.TukeyWithinSubjects(values), (pair, within) =>
            new PainComparison(
                measure, prefix + groups[pair.First].Label, prefix + groups[pair.Second].Label, pair.Difference, pair.Ci, pair.P,
                within.P));
    }
}
