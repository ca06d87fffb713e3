using System.Text;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Engines;
using VascNotebooks.Devices;

namespace VascNotebooks.Benchmarks;

/// <summary>
/// Ten minutes of 8 channels at 2 kHz as text lines, through a pseudo-terminal and a real SerialPort to a file, as fast as they go.
/// It fails if a sample is lost or changed, and prints the recorder's memory after each minute of signal.
/// </summary>
[SimpleJob(RunStrategy.Monitoring, warmupCount: 0, iterationCount: 3)]
public class DeviceBenchmarks
{
    private const int Channels = 8, RateHz = 2000, Minutes = 10;

    private readonly byte[] oneSecond = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Range(0, RateHz).Select(sample =>
        string.Join(',', Enumerable.Range(0, Channels).Select(channel => Value(sample, channel))) + "\r\n")));

    private readonly List<string> memory = [];
    private Take take;

    [Benchmark]
    public long TenMinutesOf8ChannelsAt2kHz()
    {
        using var terminal = new PseudoTerminal();
        using var recorder = Recorder.Start(new RecordOptions(terminal.Name)
        {
            Path = Path.Combine(Directory.CreateTempSubdirectory("vasc-").FullName, "take.csv"),
            RateHz = RateHz,
            DurationS = 60 * Minutes,
        });
        terminal.Write("\n"u8);
        for (var second = 1; second <= 60 * Minutes; second++)
        {
            for (var sent = 0; sent < oneSecond.Length && !recorder.Finished.IsCompleted;)
            {
                var count = terminal.Write(oneSecond.AsSpan(sent));
                sent += count;
                Thread.Sleep(count == 0 ? 1 : 0);
            }

            if (second % 60 == 0)
                memory.Add(Invariant($"{GC.GetTotalMemory(forceFullCollection: true) / 1e6:0.0}/{Environment.WorkingSet / 1e6:0}"));
        }

        take = recorder.Wait();
        return take.Samples;
    }

    [IterationCleanup]
    public void Verify()
    {
        Console.WriteLine($"// {take}. Heap/working set by minute, MB: {string.Join(' ', memory)}");
        var expected = Enumerable.Range(0, 60 * Minutes * RateHz);
        var isWhole =
            take.Load().Signals.Index().All(entry => entry.Item.Samples.SequenceEqual(expected.Select(i => (double)Value(i, entry.Index))));
        Directory.Delete(Path.GetDirectoryName(take.Path), recursive: true);
        memory.Clear();
        if (!isWhole || take.Lost > 0)
            throw new InvalidDataException("The take differs from what was sent.");
    }

    private static int Value(int sample, int channel) => (sample % RateHz * 37 + channel * 500) % 4096;
}
