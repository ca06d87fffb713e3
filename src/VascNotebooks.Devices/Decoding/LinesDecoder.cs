using System.Collections.Immutable;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Devices;

/// <summary>
/// Arduino-style text lines. The layout is learnt from the first few lines that agree; what comes before them is a banner.
/// </summary>
internal sealed class LinesDecoder(RecordOptions options) : DeviceDecoder
{
    public const int LongestLineBytes = 4096;

    private const int LinesToAgree = 3;
    private const int MostBanners = 64;
    private const int LeastBannerLetters = 4;

    private readonly LineFields fields = new();
    private readonly List<byte[]> agreeing = [];
    private readonly List<string> banners = [];
    private byte[][] labels = [];
    private LineLayout? layout;
    private string? headerLine;
    private double[] values = [];
    private bool isFirstLine = true, isOverlong, isRestarting;
    private int malformedSinceFrame;
    private long malformed;
    private string? firstMalformed;

    public override ImmutableArray<DeviceChannel> Channels => layout?.Channels ?? [];

    /// <summary>True if neither labels nor a line of labels named the fields.</summary>
    public bool IsUnnamed => headerLine is null && labels.All(label => label.Length == 0);

    internal override double ClockWrapS => layout?.ClockWrapS ?? base.ClockWrapS;

    internal override IEnumerable<string> Warnings => firstMalformed is null ? [] : [
        Invariant($"{malformed} lines did not have the fields of the others, and count as lost samples. The first was {firstMalformed}."),
    ];

    internal override string? Diagnosis => banners.Count == 0 ? null
        : $"It sends text such as {StoredText.Quote(banners[^1])}, but no lines of numbers. Print lines such as 'ecg:512,ppg:300'.";

    protected override int Read(ArraySegment<byte> bytes)
    {
        ReadOnlySpan<byte> start = bytes.AsSpan(0, Math.Min(bytes.Count, LongestLineBytes));
        int end = start.IndexOf((byte)'\n');
        if (end < 0)
        {
            isOverlong |= start.Length == LongestLineBytes;
            return start.Length == LongestLineBytes ? LongestLineBytes : 0;
        }

        ReadOnlySpan<byte> line = isOverlong ? "(a line without an end)"u8 : start[..end].Trim(" \t\r"u8);
        if (!line.IsEmpty && layout is null)
            Learn(line);
        else if (!line.IsEmpty)
            ReadSample(line);
        (isFirstLine, isOverlong) = (false, false);
        return end + 1;
    }

    private void Learn(ReadOnlySpan<byte> line)
    {
        if (!fields.TryParse(line))
        {
            agreeing.Clear();
            NoteBanner(line);
            return;
        }

        var found = new byte[fields.Count][];
        for (int field = 0; field < found.Length; field++)
            found[field] = line[fields.LabelAt(field)].ToArray();
        // The port may have opened in mid-line. Only a leading label can show that the first line is whole.
        if (isFirstLine && found[0].Length == 0)
            return;
        if (found.Length != labels.Length || found.Any(label => !labels.Any(known => known.AsSpan().SequenceEqual(label))))
            agreeing.Clear();
        if (agreeing.Count == 0)
            labels = found;
        agreeing.Add(line.ToArray());
        if (agreeing.Count == LinesToAgree)
            Settle();
    }

    private void NoteBanner(ReadOnlySpan<byte> line)
    {
        string text = LineLayout.Text(line);
        if (isOverlong || !System.Text.Unicode.Utf8.IsValid(line) || line.ContainsAnyInRange((byte)0, (byte)8) || text.Length == 0)
            return;
        if (banners.Count == MostBanners)
            banners.RemoveAt(0);
        banners.Add(text);
    }

    private void Settle()
    {
        string[] headings = [.. labels.Select(label => LineLayout.Text(label))];
        headerLine = banners.LastOrDefault(banner => LineLayout.HeadingsIn(banner, agreeing[0], labels.Length) is not null);
        if (headerLine is not null && labels.All(label => label.Length == 0))
            headings = LineLayout.HeadingsIn(headerLine, agreeing[0], labels.Length)!;
        double[][] rows = [.. agreeing.Select(line => fields.TryParse(line) ? fields.Values.ToArray() : [])];
        layout = new LineLayout(labels, rows, headings, options);
        values = new double[layout.Channels.Length];
        agreeing.ForEach(line => ReadSample(line));
    }

    private void ReadSample(ReadOnlySpan<byte> line)
    {
        if (!fields.TryParse(line) || !layout!.TryArrange(line, fields, values, out double clockS))
        {
            ReadOther(LineLayout.Text(line));
            return;
        }

        if (isRestarting)
            Interrupt("the device restarted");
        else
            Lose(malformedSinceFrame);
        (isRestarting, malformedSinceFrame) = (false, 0);
        EmitAt(clockS, values);
    }

    // A line of labels may be repeated at any time. Any other banner that returns means that the sketch has started again.
    private void ReadOther(string text)
    {
        if (text == headerLine || isRestarting)
            return;
        if (text.Count(char.IsLetter) >= LeastBannerLetters && banners.Contains(text))
        {
            isRestarting = true;
            return;
        }

        malformedSinceFrame++;
        malformed++;
        firstMalformed ??= StoredText.Quote(text);
    }
}
