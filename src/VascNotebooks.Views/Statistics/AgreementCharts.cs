using VascNotebooks.Numerics;
using VascNotebooks.Statistics;

namespace VascNotebooks.Views;

/// <summary>What an agreement's figures print.</summary>
/// <param name="Data">Which data these are. Say so if they are simulated.</param>
public sealed record AgreementLabels(string Reference, string Test, string Unit, string Data)
{
    /// <summary>A name for each pair given to <see cref="Stat.Agreement"/>, by which its point is coloured.</summary>
    public IEnumerable<string?>? Groups { get; init; }

    /// <summary>For the groups, in order of first appearance. Left out, they follow the palette.</summary>
    public IEnumerable<string>? Colours { get; init; }
}

public static class AgreementCharts
{
    private const int HeightPx = 420;
    private const double LabelRoom = 0.15;

    /// <summary>The test against the reference, with the regression and the line of identity.</summary>
    public static Figure PlotRegression(this MethodAgreement agreement, AgreementLabels labels)
    {
        Regression line = agreement.Regression;
        double[] ends = Ends(agreement.Pairs.Select(pair => pair.Reference));
        Panel panel = new Panel($"{labels.Reference} ({labels.Unit})", $"{labels.Test} ({labels.Unit})")
            .Line(ends, ends, "identity", Palette.Grey, dashed: true)
            .Line(ends, ends.Select(line.Predict), "regression", Palette.Black)
            .Pairs(agreement, labels, pair => pair.Reference, pair => pair.Test)
            .Note(line.Reason
                ?? Invariant($"y = {Short(line.Intercept)} + {line.Slope:F3} x\nr = {line.R:F3}, SEE = {Short(line.See)}, n = {line.N}"));
        return new Figure($"{labels.Test} against {labels.Reference}", labels.Data, panel) { RowHeightPx = HeightPx };
    }

    /// <summary>Differences against means, with the bias, the limits of agreement and their intervals.</summary>
    public static Figure PlotBlandAltman(this MethodAgreement agreement, AgreementLabels labels)
    {
        double[] ends = Ends(agreement.Pairs.Select(pair => pair.Mean));
        ends[1] += LabelRoom * (ends[1] - ends[0]);
        var panel = new Panel($"Mean of the two ({labels.Unit})", $"{labels.Test} − {labels.Reference} ({labels.Unit})");
        (string Name, double Level, Interval Ci)[] levels =
        [
            ("upper limit", agreement.Limits.High, agreement.UpperLimitCi),
            ("bias", agreement.Bias, agreement.BiasCi),
            ("lower limit", agreement.Limits.Low, agreement.LowerLimitCi),
        ];
        foreach ((string name, double level, Interval ci) in levels.Where(line => double.IsFinite(line.Level)))
        {
            panel = panel.Band(ends, [ci.Low, ci.Low], [ci.High, ci.High], "confidence interval", Palette.Grey)
                .HorizontalLine(level, $"{name} {Short(level)}", Palette.Black);
        }

        panel = panel.Pairs(agreement, labels, pair => pair.Mean, pair => pair.Difference);
        return new Figure("Bland–Altman plot", labels.Data, panel) { RowHeightPx = HeightPx };
    }

    private static string Short(double value) => Math.Abs(value) < 100 ? Invariant($"{value:G3}") : Invariant($"{value:N0}");

    private static double[] Ends(IEnumerable<double> values) => [Finite.Min(values), Finite.Max(values)];

    private static Panel Pairs(
        this Panel panel, MethodAgreement agreement, AgreementLabels labels, Func<AgreementPair, double> x, Func<AgreementPair, double> y)
    {
        string?[]? groups = labels.Groups?.ToArray();
        if (groups is not null && agreement.Pairs.Any(pair => pair.Index >= groups.Length))
            throw new InputException($"Each of the {agreement.Pairs[^1].Index + 1} pairs needs a group, but there are {groups.Length}.");
        foreach ((int index, var group) in agreement.Pairs.GroupBy(pair => groups?[pair.Index]).Index())
        {
            string colour = labels.Colours?.ElementAtOrDefault(index) ?? Palette.At(index);
            panel = panel.Points(group.Select(x), group.Select(y), group.Key, colour);
        }

        return panel;
    }
}
