using VascNotebooks.Numerics;

namespace VascNotebooks.Batches;

/// <param name="keepRows">False leaves each recording's rows on disk, so that memory does not grow with their number.</param>
internal sealed class Batch(BatchStore store, bool keepRows, int jobs, IProgress<WorkProgress>? progress)
{
    /// <summary>Analyses what the store lacks. Items that failed are tried again, since the cause may have passed.</summary>
    public BatchRecord[] Run(IReadOnlyList<BatchItem> items) => ParallelWork.Map(items, item => store.Find(item) is { Error: null } kept
        ? new BatchRecord(item.Name, kept, wasReused: true, keepRows)
        : new BatchRecord(item.Name, store.Analyse(item), wasReused: false, keepRows), "Recordings", progress, jobs);

    /// <summary>
    /// Gathers what other processes stored. It refuses while any item is missing, so that no table looks whole that is not.
    /// </summary>
    public BatchRecord[] Gather(IReadOnlyList<BatchItem> items)
    {
        BatchRecord?[] records = ParallelWork.Map(items, item =>
            store.Find(item) is { } part ? new BatchRecord(item.Name, part, wasReused: true, keepRows) : null, "Merging", progress, jobs);
        string[] missing = [.. items.Where((_, index) => records[index] is null).Select(item => item.Name)];
        return missing.Length == 0
            ? [.. records.OfType<BatchRecord>()]
            : throw new InputException(
                $"{missing.Length} of {items.Count} recordings have no result yet, the first being '{missing[0]}', " +
                "so nothing was merged. Run the batch again: it redoes only these.");
    }
}
