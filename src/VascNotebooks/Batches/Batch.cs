using VascNotebooks.Numerics;

namespace VascNotebooks.Batches;

internal static class Batch
{
    /// <summary>Analyses what the store lacks. Items that failed are tried again, since the cause may have passed.</summary>
    public static BatchRecord[] Run(IReadOnlyList<BatchItem> items, BatchStore store, int jobs, IProgress<WorkProgress>? progress) =>
        ParallelWork.Map(items, item => store.Find(item) is { Error: null } kept
            ? new BatchRecord(item.Name, kept, wasReused: true)
            : new BatchRecord(item.Name, store.Analyse(item), wasReused: false), "Recordings", progress, jobs);

    /// <summary>
    /// Gathers what other processes stored. It refuses while any item is missing, so that no table looks whole that is not.
    /// </summary>
    public static BatchRecord[] Gather(IReadOnlyList<BatchItem> items, BatchStore store, IProgress<WorkProgress>? progress)
    {
        BatchPart?[] parts = ParallelWork.Map(items, store.Find, "Merging", progress);
        string[] missing = [.. items.Where((_, index) => parts[index] is null).Select(item => item.Name)];
        return missing.Length == 0
            ? [.. items.Zip(parts, (item, part) => new BatchRecord(item.Name, part!, wasReused: true))]
            : throw new InputException(
                $"{missing.Length} of {items.Count} recordings have no result yet, the first being '{missing[0]}', " +
                "so nothing was merged. " +
                "Run the batch again: it redoes only these.");
    }
}
