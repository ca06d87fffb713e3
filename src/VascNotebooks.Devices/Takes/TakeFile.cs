using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;

namespace VascNotebooks.Devices;

/// <summary>Appends to a take on a thread of its own, so that a slow disk does not hold up the port.</summary>
internal sealed class TakeFile : IDisposable
{
    // Blocks come ten times a second, so the disk may stall for a minute. After that the recorder waits, and memory stays bounded.
    private const int MostQueuedJobs = 600;
    private static readonly TimeSpan SyncInterval = TimeSpan.FromSeconds(0.5);

    private readonly Stream stream;
    private readonly BlockingCollection<Action> jobs = new(MostQueuedJobs);
    private readonly Thread writer;
    private Task sync = Task.CompletedTask;
    private long syncedAt;
    private volatile Exception? failure;

    public TakeFile(Stream stream)
    {
        this.stream = stream;
        writer = new Thread(Work) { IsBackground = true, Name = "Take file" };
        writer.Start();
    }

    /// <summary>Why writing stopped. Nothing is appended after a failure, so the file has no hole.</summary>
    public Exception? Failure => failure;

    /// <summary>Refuses now what would fail once the data flow, and touches no existing take.</summary>
    public static void CheckPath(string path, bool overwrite)
    {
        if (!path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) || Directory.Exists(path))
            throw new InputException(
                $"A take is written as a .csv file, but --out is '{path}'. `vasc load TAKE.csv --out …` converts it afterwards.");
        if (File.Exists(path) && !overwrite)
            throw new InputException($"'{path}' exists, and a take is never overwritten unasked. Choose another name, or add --force.");
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        Guarded(path, () => new FileStream(
            Path.Combine(Directory.CreateDirectory(folder).FullName, Path.GetRandomFileName()),
            FileMode.CreateNew, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose)).Dispose();
    }

    /// <summary>Unbuffered, and open to readers.</summary>
    public static Stream Create(string path, bool overwrite) =>
        Guarded(path, () => new FileStream(path, overwrite ? FileMode.Create : FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0));

    public void Append(ReadOnlySpan<byte> block)
    {
        (byte[] copy, int length) = (ArrayPool<byte>.Shared.Rent(block.Length), block.Length);
        block.CopyTo(copy);
        Post(() =>
        {
            if (failure is null)
                stream.Write(copy.AsSpan(0, length));
            ArrayPool<byte>.Shared.Return(copy);
        });
    }

    /// <summary>Runs on the file's thread, after what was appended so far.</summary>
    public void Post(Action job) => jobs.Add(job);

    /// <summary>Waits until everything is on the disk.</summary>
    public void Dispose()
    {
        jobs.CompleteAdding();
        writer.Join();
        sync.Wait();
        Try(Sync);
        Try(stream.Dispose);
        jobs.Dispose();
    }

    private static FileStream Guarded(string path, Func<FileStream> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot write '{path}': {error.Message} Check that the folder is writable and the disk has room.", error);
        }
    }

    // A write alone survives a kill. Syncing is for a power cut; it can take long, so it runs beside the writes.
    private void Work()
    {
        foreach (Action job in jobs.GetConsumingEnumerable())
        {
            Try(job);
            if (sync.IsCompleted && Stopwatch.GetElapsedTime(syncedAt) >= SyncInterval)
                (sync, syncedAt) = (Task.Run(() => Try(Sync)), Stopwatch.GetTimestamp());
        }
    }

    private void Sync()
    {
        if (stream is FileStream file)
            RandomAccess.FlushToDisk(file.SafeFileHandle);
    }

    private void Try(Action job)
    {
        try
        {
            job();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file that has reached the file system's size limit as an argument out of range.
            failure ??= error;
        }
    }
}
