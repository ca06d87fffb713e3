using VascNotebooks.Elastance;
using VascNotebooks.Statistics;

namespace VascNotebooks.Views;

internal sealed class ElastanceCurveView : ResultView<ElastanceCurve>
{
    public override string Title => "Wall elastance";

    protected override IEnumerable<object> Parts(ElastanceCurve result)
    {
        if (result.BeatsUsed > 0)
            yield return result.Plot();
        if (result.PeakReadings.Length > 1)
            yield return result.PlotFrequencies();
        yield return result.PlotBeats();
        yield return new CaptionedTable("Steps of the drive", result.StepTable());
    }
}

internal sealed class ElastanceStudyView : ResultView<ElastanceStudy>
{
    public override string Title => "Wall elastance in a study";

    protected override IEnumerable<object> Parts(ElastanceStudy result)
    {
        MethodAgreement agreement = result.Agreement;
        var labels = new AgreementLabels("Multiple", "Single", "dyn/cm", Figure.DataLabel(result))
        {
            Groups = result.Sweeps.Select(row => row.Label),
        };
        return agreement.N < 3
            ? [result.ToTable()]
            : [result.ToTable(), agreement.PlotRegression(labels), agreement.PlotBlandAltman(labels), agreement.ToTable()];
    }
}
