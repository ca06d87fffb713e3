using VascNotebooks.Complexity;
using VascNotebooks.Numerics;

namespace VascNotebooks.Views;

public static class FeatureCharts
{
    private const int Columns = 3;
    private static readonly string[] Usual = ["hr_bpm", "ln_rmssd_ms", "ln_ac_cv", "avg_sampen_scale_free", "ln_harmonic_3", "quality_trusted"];

    /// <summary>Features by class, with a point for each subject's mean; or against time, for one recording.</summary>
    /// <param name="features">Left out, one or two of each kind.</param>
    public static Figure Plot(this FeatureTable result, params string[] features)
    {
        FeatureWindow[] accepted = [.. result.Windows.Where(window => window.Accepted)];
        bool labelled = result.Windows.Any(window => window.Class.Length > 0);
        Panel ByClass(string feature) => accepted.GroupBy(window => window.Class).Index().Aggregate(new Panel("", feature), (panel, entry) =>
            panel.Box(entry.Item.Key, entry.Item.GroupBy(w => w.Subject).Select(own => Finite.Mean(own.Select(w => w[feature]))), Palette.At(entry.Index)));
        Panel InTime(string feature) => new Panel("Time (s)", feature)
            .Points(accepted.Select(window => (window.StartS + window.EndS) / 2), accepted.Select(window => window[feature]), colour: Palette.Measured);
        string[] shown = features.Length > 0 ? features : Usual;
        return new Figure(labelled ? "Each subject's mean by class" : "Features over time", result, shown.Select(name => labelled ? ByClass(name) : InTime(name)))
            .InColumns(Math.Min(Columns, shown.Length));
    }
}

internal sealed class FeatureTableView : ResultView<FeatureTable>
{
    public override string Title => "PPG features";

    protected override IEnumerable<object> Parts(FeatureTable result) => [result.Summarize()["classes"]!, result.Plot()];
}
