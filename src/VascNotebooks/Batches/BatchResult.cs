using System.Collections.Immutable;
using VascNotebooks.Tables;

namespace VascNotebooks.Batches;

/// <summary>How one recording of a batch fared.</summary>
public sealed class BatchRecord
{
    private const double LeastSoundCoverage = 0.8;

    internal BatchRecord(string file, BatchPart part, bool wasReused, bool keepRows)
    {
        (File, Error, WasReused, RowCount) = (file, part.Error, wasReused, part.Output?.Rows.RowCount);
        Output = keepRows || part.Output is null ? part.Output : part.Output with { Rows = new Table() };
    }

    /// <summary>Relative to the folder, or as the study names it.</summary>
    public string File { get; }

    /// <summary>Why it has no result, or null.</summary>
    public string? Error { get; }

    /// <summary>The share of its beats, windows or duration that the analysis could use. NaN where the analysis gives none.</summary>
    public double Coverage => Output?.Headlines.Find("coverage") is { Kind: ColumnKind.Number } column ? column.Numbers()[0] : double.NaN;

    public IReadOnlyList<string> Warnings => Output?.Warnings ?? [];

    /// <summary>It failed, gave no rows, or has a coverage below 80 %.</summary>
    public bool IsDoubtful => RowCount is not > 0 || Coverage < LeastSoundCoverage;

    internal BatchOutput? Output { get; }

    internal int? RowCount { get; }

    /// <summary>Its result came from an earlier run.</summary>
    internal bool WasReused { get; }

    internal string Status => Error is not null ? "failed" : IsDoubtful ? "doubtful" : Warnings.Count > 0 ? "warned" : "ok";
}

/// <summary>One analysis over many recordings.</summary>
public sealed class BatchResult : IReportable
{
    private const int MostFailuresListed = 20;

    internal BatchResult(string source, string analysis, IEnumerable<BatchRecord> records)
    {
        (Source, Analysis, Records) = (source, analysis, [.. records]);
        IsSimulated = Records.Any(record => record.Output?.IsSimulated == true);
    }

    /// <summary>The verb and its options.</summary>
    public string Analysis { get; }

    /// <summary>In order of their names, or in the study's order.</summary>
    public ImmutableArray<BatchRecord> Records { get; }

    /// <summary>True if any recording is. The tables' column <c>simulated</c> says which.</summary>
    public bool IsSimulated { get; }

    /// <summary>The first 20 failures.</summary>
    public IReadOnlyList<string> Warnings =>
        Records.Where(record => record.Error is not null).Take(MostFailuresListed)
            .Select(record => $"{record.File} failed: {record.Error}").ToArray();

    internal string Source { get; }

    /// <summary>Failures, then other doubtful records, each group by rising coverage.</summary>
    internal IEnumerable<BatchRecord> DoubtfulFirst => Records
        .OrderBy(record =>
            (record.Error is null, !record.IsDoubtful, double.IsNaN(record.Coverage) ? 1 : record.Coverage, -record.Warnings.Count));

    internal bool IsPerRecord { get; init; }

    /// <summary>Every recording's rows, under a column <c>file</c>. After <c>--per-record</c>, the record table.</summary>
    public Table ToTable() => IsPerRecord
        ? ToRecordTable()
        : Table.Concat(Records.Where(record => record.Output is not null).Select(record => Labelled(record, record.Output!.Rows)));

    /// <summary>A row per recording, failed ones included: its status and the single values of its summary.</summary>
    public Table ToRecordTable() => RecordTable(Records);

    public Summary Summarize() => new()
    {
        ["analysis"] = Analysis,
        ["records"] = Records.Length,
        ["analysed"] = Records.Count(record => !record.WasReused),
        ["reused"] = Records.Count(record => record.WasReused),
        ["failed"] = Records.Count(record => record.Error is not null),
        ["doubtful"] = Records.Count(record => record.Error is null && record.IsDoubtful),
    };

    public override string ToString() => Source;

    internal Table RecordTable(IEnumerable<BatchRecord> records) => Table.Concat(records.Select(record =>
    {
        Column[] own = [Column.Of("status", [record.Status]), Column.Of("notes", [record.Error ?? string.Join(' ', record.Warnings)])];
        IEnumerable<Column> headlines = (record.Output?.Headlines.Columns ?? [])
            .Where(column => own.All(other => other.Name != column.Name));
        return Labelled(record, new Table([.. own, .. headlines]));
    }));

    private Table Labelled(BatchRecord record, Table rows)
    {
        var named = new Table(
            [Column.Of("file", Enumerable.Repeat(record.File, rows.RowCount)), .. rows.Columns.Where(column => column.Name != "file")]);
        return IsSimulated
            ? named.With(Column.Of("simulated", Enumerable.Repeat(record.Output?.IsSimulated == true, rows.RowCount)))
            : named;
    }
}
