using System.Runtime.ExceptionServices;

namespace VascNotebooks.Numerics;

internal static class ParallelWork
{
    /// <summary>Maps on all cores. Results keep the items' order, and the error thrown is that of the earliest item that fails.</summary>
    /// <param name="threads">Left out, one per core.</param>
    public static TResult[] Map<TItem, TResult>(
        IReadOnlyList<TItem> items, Func<TItem, TResult> work, string task = "", IProgress<WorkProgress>? progress = null,
        int? threads = null)
    {
        var results = new TResult[items.Count];
        var errors = new ExceptionDispatchInfo?[items.Count];
        var reporting = new Lock();
        int done = 0;
        progress?.Report(new WorkProgress(task, 0, items.Count));
        Parallel.For(0, items.Count, new ParallelOptions { MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount }, (i, loop) =>
        {
            try
            {
                results[i] = work(items[i]);
                lock (reporting)
                    progress?.Report(new WorkProgress(task, ++done, items.Count));
            }
            catch (Exception error)
            {
                errors[i] = ExceptionDispatchInfo.Capture(error);
                loop.Break();
            }
        });
        Array.Find(errors, error => error is not null)?.Throw();
        return results;
    }
}
