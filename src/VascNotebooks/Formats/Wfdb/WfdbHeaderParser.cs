using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Wfdb;

/// <summary>Parses the text that header(5) of the WFDB Applications Guide describes.</summary>
internal static partial class WfdbHeaderParser
{
    private const int MaxMegabytes = 16;
    private const int MaxSignals = 4096;
    private const int MaxSamplesPerFrame = 1 << 20;
    private const long MaxFrames = 1L << 40;
    private const int SignalFields = 9;
    private static readonly char[] Blanks = [' ', '\t', '\u00A0'];

    public static WfdbHeader Parse(string path)
    {
        Line[] lines = [.. Decode(BinaryFile.ReadAll(path, MaxMegabytes, "a WFDB header")).ReplaceLineEndings("\n").Split('\n')
            .Select((text, index) => new Line(path, index + 1, text.Trim().Trim('\x1A')))
            .Where(line => line.Text.Length > 0 && line.Text[0] != '#')];
        if (lines.Length == 0)
            throw new InputException($"'{path}' has no record line, so it is not a WFDB header. Get the file again.");

        Line first = lines[0];
        string[] fields = first.Split(int.MaxValue), name = fields[0].Split('/', 2);
        long signals = first.Integer(fields.ElementAtOrDefault(1) ?? "", "number of signals", 0, MaxSignals);
        var header = new WfdbHeader(
            path,
            fields.Length > 2 ? Rate(first, fields[2]) : null,
            fields.Length > 3 ? first.Integer(fields[3], "number of samples", 0, MaxFrames) : 0,
            fields.Length > 5 ? StartTime(fields[4], fields[5]) : null);

        bool isSegmented = name.Length > 1;
        long expected = isSegmented ? first.Integer(name[1], "number of segments", 1, int.MaxValue) : signals;
        if (lines.Length - 1 < expected)
            throw first.Fault(
                Invariant($"it announces {expected} {(isSegmented ? "segments" : "signals")}, but {lines.Length - 1} follow"));
        IEnumerable<Line> body = lines.Skip(1).Take((int)expected);
        return isSegmented ? header with { Segments = [.. body.Select(Segment)] } : header with { Signals = [.. body.Select(Signal)] };
    }

    private static string Decode(byte[] bytes)
    {
        if (!bytes.Contains((byte)0))
            return StoredText.Decode(bytes);
        using var reader = new StreamReader(new MemoryStream(bytes), Encoding.Latin1, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    // A counter frequency may follow after a slash.
    private static double Rate(Line line, string field) =>
        line.Number(field.Split('/')[0], "sampling rate") is >= 1e-9 and <= 1e12 and var rate
            ? rate
            : throw line.Fault($"the sampling rate {StoredText.Quote(field)} must be above 0");

    private static DateTime? StartTime(string time, string date) => DateTime.TryParseExact(
        $"{date} {time}", ["d/M/yyyy H:m:s.FFFFFFF", "d/M/yyyy m:s.FFFFFFF"], CultureInfo.InvariantCulture,
        DateTimeStyles.None, out var start)
        ? start
        : null;

    private static (string, long) Segment(Line line) => line.Split(3) is [string name, string frames, ..]
        ? (name, line.Integer(frames, "segment length", 0, MaxFrames))
        : throw line.Fault("a segment needs a name and a length");

    private static WfdbSignal Signal(Line line, int index)
    {
        string[] fields = line.Split(SignalFields);
        string Field(int number) => fields.ElementAtOrDefault(number) ?? "";
        long Optional(string text, string what, long absent, long least = int.MinValue, long most = uint.MaxValue) =>
            text.Length == 0 ? absent : line.Integer(text, what, least, most);

        GroupCollection storage = Match(StorageField(), line, Field(1), "format"), scale = Match(ScaleField(), line, Field(2), "gain");
        int format = (int)line.Integer(storage["format"].Value, "format", 0, int.MaxValue);
        if (format != 0 && !WfdbFormats.IsKnown(format))
            throw line.Fault(Invariant($"{format} is not a WFDB sample format"));
        Optional(Field(3), "resolution", 0);
        long zero = Optional(Field(4), "ADC zero", 0);
        double gain = scale["gain"].Length == 0 ? 0 : line.Number(scale["gain"].Value, "gain");

        return new WfdbSignal(fields[0], format, Field(8).Length > 0 ? Field(8) : Invariant($"signal {index + 1}"))
        {
            SamplesPerFrame = (int)Math.Max(1, Optional(storage["frame"].Value, "number of samples per frame", 1, 0, MaxSamplesPerFrame)),
            Skew = (int)Optional(storage["skew"].Value, "skew", 0, 0, int.MaxValue),
            ByteOffset = Optional(storage["offset"].Value, "byte offset", 0, 0, MaxFrames),
            Gain = Math.Abs(gain) < 1e-200 ? null : gain,
            Baseline = Optional(scale["baseline"].Value, "baseline", zero, long.MinValue / 2, long.MaxValue / 2),
            Unit = scale["unit"].Success ? scale["unit"].Value : "mV",
            InitialValue = Optional(Field(5), "initial value", zero),
            Checksum = unchecked((ushort)Optional(Field(6), "checksum", 0, long.MinValue, long.MaxValue)),
        };
    }

    private static GroupCollection Match(Regex pattern, Line line, string field, string what) =>
        pattern.Match(field) is { Success: true } match ? match.Groups : throw line.Fault($"{StoredText.Quote(field)} is not a {what}");

    [GeneratedRegex(@"^(?<format>\d+)([xX](?<frame>\d+)|:(?<skew>\d+)|\+(?<offset>\d+))*$")]
    private static partial Regex StorageField();

    [GeneratedRegex(@"^(?<gain>[^(/]*)(\((?<baseline>[^)]*)\))?(/(?<unit>.*))?$")]
    private static partial Regex ScaleField();

    private sealed record Line(string Path, int LineNumber, string Text)
    {
        public string[] Split(int most) => Text.Split(Blanks, most, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

        public double Number(string text, string what) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? value
                : throw Fault($"the {what} {StoredText.Quote(text)} is not a number with a decimal point");

        public long Integer(string text, string what, long least, long most) =>
            long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
                && value >= least && value <= most
                ? value
                : throw Fault(Invariant($"the {what} {StoredText.Quote(text)} is not a whole number from {least} to {most}"));

        public InputException Fault(string cause) =>
            new(Invariant(
                $"Line {LineNumber} of the WFDB header '{Path}' cannot be read: {cause}. Correct the line, or get the file again."));
    }
}
