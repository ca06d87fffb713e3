using VascNotebooks.Tables;

namespace VascNotebooks.Batches;

/// <summary>One recording's work.</summary>
/// <param name="Name">Its path from the folder or the study's CSV, as the tables show it.</param>
/// <param name="Files">Every file whose content its result depends on.</param>
/// <param name="Settings">Everything else that its result depends on.</param>
internal sealed record BatchItem(string Name, IReadOnlyList<string> Files, string Settings, Func<BatchOutput> Analyse);

/// <param name="Rows">The result's main table.</param>
/// <param name="Headlines">Its summary's single values, as one row.</param>
internal sealed record BatchOutput(Table Rows, Table Headlines, string[] Warnings, bool IsSimulated)
{
    public static BatchOutput Of(IReportable result, IEnumerable<string> warnings)
    {
        Summary summary = result.Summarize();
        IEnumerable<Column> headlines = summary.Keys.SelectMany<string, Column>(key => summary[key] switch
        {
            Enum choice => [Column.Of(key, [Summary.Spell(choice)])],
            double or int or long or bool or string => [Column.Infer(key, [summary[key]])],
            IEnumerable<double> values when key.Contains("_ci", StringComparison.Ordinal) && values.ToArray() is [var low, var high] =>
                [Column.Of($"{key}_low", [low]), Column.Of($"{key}_high", [high])],
            _ => [],
        });
        return new BatchOutput(result.ToTable(), new Table(headlines), [.. warnings], result.IsSimulated);
    }
}
