using System.IO.Compression;
using System.Text;
using VascNotebooks.Formats;
using VascNotebooks.Signals;

namespace VascNotebooks.Tests.Formats.Text;

/// <summary>A scratch folder, and ways to put files in it.</summary>
public abstract class FileTest : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Fixture(string name) => Repository.PathOf($"tests/VascNotebooks.Tests/Formats/Text/Fixtures/{name}");

    protected static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    protected static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    protected static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, string text) in files)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTimeOffset(2024, 1, 31, 0, 0, 0, TimeSpan.Zero);
                using Stream stream = entry.Open();
                stream.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return packed.ToArray();
    }

    protected static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => Invariant(line(i)) + "\n"));

    protected static void AssertRefused(Action load, params string[] parts)
    {
        string message = Assert.Throws<InputException>(load).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }

    protected static void AssertWarns(Recording recording, string part) =>
        Assert.Contains(recording.Warnings, warning => warning.Contains(part));

    protected static void AssertSameSignals(Recording expected, Recording actual)
    {
        static object Describe(Signal signal) =>
            (signal.Name, signal.Unit, signal.RateHz, signal.StartS, signal.Length, signal.IsSimulated);
        Assert.Equal(expected.Signals.Select(Describe), actual.Signals.Select(Describe));
        Assert.All(expected.Signals.Zip(actual.Signals), pair => AssertSamples(pair.Second, [.. pair.First.Samples]));
    }

    protected static void AssertSamples(Signal signal, params double[] expected) => Assert.Equal(expected, signal.Samples.ToArray());

    protected Recording Load(string text, double? rateHz = null) =>
        RecordingFile.Load(Folder.Write("take.csv", text), new LoadOptions { RateHz = rateHz });
}
