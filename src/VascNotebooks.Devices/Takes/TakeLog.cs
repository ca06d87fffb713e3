using System.Collections.Immutable;
using System.Diagnostics;
using VascNotebooks.Formats.Text;
using VascNotebooks.Signals;

namespace VascNotebooks.Devices;

/// <summary>The take as it grows: rows and events go to the file, and the last seconds stay at hand. Not for two threads at once.</summary>
/// <param name="open">Creates the file, when the first sample has come.</param>
internal sealed class TakeLog(double limitS, bool isSimulated, Func<Stream> open) : IDisposable
{
    private const string GapLabel = "gap";
    private const int FlushBytes = 1 << 15;
    private const int MostKeptEvents = 10_000;
    private static readonly TimeSpan FlushInterval = TimeSpan.FromSeconds(0.1);

    private readonly MemoryStream block = new();
    private readonly List<Marker> events = [];
    private readonly List<string> warnings = [];
    private RecordingCsvWriter? csv;
    private long flushedAt;
    private int valuesSinceFlush;

    public ImmutableArray<DeviceChannel> Channels { get; private set; } = [];

    public double RateHz { get; private set; } = double.NaN;

    public bool IsSimulated => isSimulated;

    public TakeFile? File { get; private set; }

    public RecentSamples? Recent { get; private set; }

    public bool HasBegun => csv is not null;

    public bool IsFull { get; private set; }

    /// <summary>Lost ones included.</summary>
    public long Samples { get; private set; }

    public long Lost { get; private set; }

    /// <summary>One period after the last sample.</summary>
    public double EndS { get; private set; }

    public int Gaps { get; private set; }

    public Marker? FirstGap { get; private set; }

    public double GapsS { get; private set; }

    public IReadOnlyList<Marker> Events => events;

    public IReadOnlyList<string> Warnings => warnings;

    public void Begin(ImmutableArray<DeviceChannel> channels, double rateHz)
    {
        // A recording numbers names that are taken, and the file's columns must be as distinct.
        var named = new Recording(channels.Select(channel => Signal.Wrap([], rateHz, channel.Name)));
        (Channels, RateHz) = ([.. channels.Zip(named.Signals, (channel, signal) => channel with { Name = signal.Name })], rateHz);
        Recent = new RecentSamples(Channels, rateHz, isSimulated);
        File = new TakeFile(open());
        csv = new RecordingCsvWriter(block, new RecordingHeader(
            [.. Channels.Select(channel => new ChannelHeader(channel.Name, channel.Unit, rateHz))], DateTime.UtcNow, isSimulated));
    }

    /// <param name="skippedBefore">Lost samples before this one that get no row.</param>
    public void Add(double timeS, ReadOnlySpan<double> values, bool isLost = false, long skippedBefore = 0)
    {
        double periodS = 1 / RateHz;
        IsFull |= Samples > 0 && timeS >= limitS - periodS / 2;
        if (IsFull)
            return;
        csv!.WriteRow(timeS, values);
        Recent!.Skip(skippedBefore);
        Recent.Add(values);
        (Samples, Lost, EndS) = (Samples + skippedBefore + 1, Lost + skippedBefore + (isLost ? 1 : 0), timeS + periodS);
        IsFull = EndS >= limitS - periodS / 2;
        if ((valuesSinceFlush += values.Length + 1) * sizeof(double) >= FlushBytes)
            Flush();
    }

    public void Mark(Marker marker)
    {
        csv!.WriteEvent(marker);
        if (events.Count < MostKeptEvents)
            events.Add(marker);
    }

    /// <summary>Marks a gap that starts now. Its length is an estimate.</summary>
    public void MarkGap(double lengthS, string reason)
    {
        if (IsFull)
            return;
        var gap = new Marker(GapLabel, Math.Round(EndS, 6), Math.Round(Math.Min(lengthS, limitS - EndS), 6)) { Note = reason };
        (Gaps, GapsS, FirstGap) = (Gaps + 1, GapsS + gap.DurationS, FirstGap ?? gap);
        Mark(gap);
    }

    public void Warn(string warning)
    {
        if (!warnings.Contains(warning))
            warnings.Add(warning);
    }

    public void FlushIfDue()
    {
        if (HasBegun && Stopwatch.GetElapsedTime(flushedAt) >= FlushInterval)
            Flush();
    }

    /// <summary>Marks the file as whole, and waits until it is on the disk.</summary>
    public void Dispose()
    {
        csv?.Dispose();
        HandOver();
        File?.Dispose();
        block.Dispose();
    }

    private void Flush()
    {
        csv!.Flush();
        HandOver();
        (flushedAt, valuesSinceFlush) = (Stopwatch.GetTimestamp(), 0);
    }

    private void HandOver()
    {
        if (block.Length > 0)
            File!.Append(block.GetBuffer().AsSpan(0, (int)block.Length));
        block.SetLength(0);
    }
}
