using System.Collections.Immutable;
using VascNotebooks.Numerics;
using VascNotebooks.Statistics;
using VascNotebooks.Tables;

namespace VascNotebooks.Responses;

/// <summary>One value per trial of a condition, each with its subject.</summary>
public sealed class ResponseGroup
{
    internal const int MostCompared = 12;

    public ResponseGroup(string name, IEnumerable<string> subjects, IEnumerable<double> values)
    {
        (Name, Subjects, Values) = (name, [.. subjects], [.. values]);
        if (Subjects.Length != Values.Length)
            throw new InputException($"Group '{name}' needs a subject for each value, but has {Subjects.Length} and {Values.Length}.");
    }

    public string Name { get; }

    public ImmutableArray<string> Subjects { get; }

    public ImmutableArray<double> Values { get; }

    /// <summary>
    /// A row for each pair of groups; differences are first − second. <c>cliffs_delta</c> and <c>trial_p</c> (Brunner–Munzel) count every
    /// trial as independent, as Xu et al. do. <c>subject_p</c> is Wilcoxon's signed-rank test on each subject's two means, and is the one
    /// to quote when subjects have several trials. Both p are Holm-adjusted over the rows.
    /// </summary>
    public static Table Compare(IEnumerable<ResponseGroup> groups)
    {
        ResponseGroup[] all = [.. groups];
        var pairs = all.SelectMany(
            (first, i) => all.Skip(i + 1).Select(second => (First: first, Second: second, Shifts: first.Minus(second)))).ToArray();
        return Table.Of(pairs)
            .Add("first", pair => pair.First.Name)
            .Add("second", pair => pair.Second.Name)
            .Add("cliffs_delta", pair => Stat.CliffsDelta(pair.First.Values, pair.Second.Values).Value)
            .Build()
            .With(Column.Of("trial_p", Stat.Holm(pairs.Select(pair => Stat.BrunnerMunzel(pair.First.Values, pair.Second.Values).P))))
            .With(Column.Of("subjects", pairs.Select(pair => (double)pair.Shifts.Length)))
            .With(Column.Of("subject_difference", pairs.Select(pair => Finite.Mean(pair.Shifts))))
            .With(Column.Of("subject_p", Stat.Holm(pairs.Select(pair => Stat.Wilcoxon(pair.Shifts, new double[pair.Shifts.Length]).P))));
    }

    public override string ToString() => Invariant($"{Name}: {Finite.Mean(Values):0.00} ± {Finite.Sd(Values):0.00}");

    // The difference of means of each subject who is in both groups.
    private double[] Minus(ResponseGroup other) =>
        Finite.Values(Subjects.Distinct().Select(subject => MeanOf(subject) - other.MeanOf(subject)));

    private double MeanOf(string subject) => Finite.Mean(Values.Where((_, i) => Subjects[i] == subject));
}
