using VascNotebooks.Complexity;
using VascNotebooks.Numerics;

namespace VascNotebooks.Views;

public static class FeatureCharts
{
    private const int Columns = 3;
    private static readonly string[] Usual =
        ["hr_bpm", "ln_rmssd_ms", "ln_ac_cv", "avg_sampen_scale_free", "ln_harmonic_3", "quality_trusted"];

    /// <summary>Features by class, with a point for each subject's mean; or against time, for one recording.</summary>
    /// <param name="features">Left out, one or two of each kind.</param>
    public static Figure Plot(this FeatureTable result, params string[] features)
    {
        FeatureWindow[] accepted = [.. result.Windows.Where(window => window.Accepted)];
        bool labelled = result.Windows.Any(window => window.Class.Length > 0);
        string[] shown = features.Length > 0 ? features : Usual;
        Figure figure = labelled
            ? new Figure("Each subject's mean by class", result, shown.Select(feature => ByClass(accepted, feature)))
            : new Figure("Features over time", result, shown.Select(feature => InTime(accepted, feature)));
        return figure.InColumns(Math.Min(Columns, shown.Length));
    }

    private static Panel ByClass(FeatureWindow[] windows, string feature)
    {
        var panel = new Panel("", Headings.Words(feature));
        foreach ((int index, IGrouping<string, FeatureWindow> ofClass) in windows.GroupBy(window => window.Class).Index())
        {
            IEnumerable<double> means = ofClass.GroupBy(window => window.Subject, window => window[feature]).Select(Finite.Mean);
            panel = panel.Box(ofClass.Key, means, Palette.At(index));
        }

        return panel;
    }

    private static Panel InTime(FeatureWindow[] windows, string feature) => new Panel("Time (s)", Headings.Words(feature)).Points(
        windows.Select(window => (window.StartS + window.EndS) / 2), windows.Select(window => window[feature]), colour: Palette.Measured);
}

internal sealed class FeatureTableView : ResultView<FeatureTable>
{
    public override string Title => "PPG features";

    protected override IEnumerable<object> Parts(FeatureTable result) => [result.Summarize()["classes"]!, result.Plot()];
}
