using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using VascNotebooks.Signals;
using VascNotebooks.Tables;

namespace VascNotebooks.Formats;

public static class RecordingFile
{
    // Every reader of this assembly.
    private static readonly IRecordingReader[] Readers = [.. typeof(RecordingFile).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IRecordingReader)))
        .Select(type => (IRecordingReader)Activator.CreateInstance(type)!)];

    public static Recording Load(string path, LoadOptions? options = null)
    {
        options ??= new LoadOptions();
        if (!File.Exists(path))
            throw new InputException($"There is no file '{path}'. Check the path.");
        var head = new byte[4096];
        using (FileStream stream = File.OpenRead(path))
            head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
        Recording recording = Readers.FirstOrDefault(reader => reader.Recognises(path, head))?.Read(path, options)
            ?? (Path.GetFileName(path).StartsWith("BVP.csv", StringComparison.Ordinal) ? ReadE4(path) : ReadText(path, options));
        return double.IsFinite(options.FromS) || double.IsFinite(options.ToS) ? recording.Slice(options.FromS, options.ToS) : recording;
    }

    public static void Save(Recording recording, string path)
    {
        Table table = recording.ToTable();
        table = new Table(table.Columns.Select((column, i) =>
            i > 0 && recording.Signals[i - 1].Unit is { Length: > 0 } unit ? column.Rename($"{column.Name} ({unit})") : column));
        TableFile.Save(recording.IsSimulated ? table.With(Column.Of("simulated", Enumerable.Repeat(true, table.RowCount))) : table, path);
    }

    private static Recording ReadE4(string path)
    {
        using Stream file = File.OpenRead(path);
        using var reader = new StreamReader(path.EndsWith('z') ? new GZipStream(file, CompressionMode.Decompress) : file);
        double[] values = [.. reader.ReadToEnd().Trim().Split('\n').Skip(1).Select(line => double.Parse(line, CultureInfo.InvariantCulture))];
        return new Recording(Signal.Wrap(values[1..], values[0], "BVP")) { Name = path };
    }

    private static Recording ReadText(string path, LoadOptions options)
    {
        Table table = TableFile.Load(path);
        var times = table.Find("time_s")?.Numbers();
        double rateHz = times is { } t
            ? Math.Round((t.Length - 1) / (t[^1] - t[0]), 6)
            : options.RateHz ?? throw new InputException($"'{path}' has no time column. Give the sampling rate with --rate.");
        return new Recording(table.Columns.Where(column => column.Kind == ColumnKind.Number && column.Name != "time_s").Select(column =>
        {
            GroupCollection parts = Regex.Match(column.Name, @"^(.*?)\s*(?:[(\[](.*)[)\]])?$").Groups;
            return Signal.Wrap([.. column.Numbers()], rateHz, parts[1].Value, parts[2].Value, times?[0] ?? 0, table.Find("simulated") is not null);
        }))
        { Name = Path.GetFileNameWithoutExtension(path) };
    }
}
