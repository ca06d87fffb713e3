using VascNotebooks.Batches;
using VascNotebooks.Tables;

namespace VascNotebooks.Views;

internal sealed class BatchView : ResultView<BatchResult>
{
    public override string Title => "Batch quality report";

    protected override IEnumerable<object> Parts(BatchResult result)
    {
        BatchRecord[] records = [.. result.DoubtfulFirst];
        double[] coverages = [.. records.Select(record => 100 * record.Coverage).Where(double.IsFinite).Order()];
        if (coverages.Length > 0)
        {
            var panel = new Panel("Recordings, in order of coverage", "Coverage (%)") { YRange = (0, 104) };
            yield return new Figure(
                "How much of each recording was usable", result, panel.Points(coverages.Select((_, rank) => rank + 1.0), coverages));
        }

        yield return new CaptionedTable("Recordings, the most doubtful first", Table.Of(records)
            .Add("file", record => record.File)
            .Add("status", record => record.Status)
            .Add("coverage", record => record.Coverage)
            .Add("rows", record => record.RowCount ?? double.NaN)
            .Add("notes", record => record.Error ?? string.Join(' ', record.Warnings))
            .Build());
        Table headlines = result.RecordTable(records.Where(record => record.Error is null));
        yield return new CaptionedTable(
            "Headline values", new Table(headlines.Columns.Where(column => column.Name is not ("status" or "notes"))));
    }
}
