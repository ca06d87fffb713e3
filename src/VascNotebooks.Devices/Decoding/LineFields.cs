using System.Buffers;
using System.Globalization;
using System.Text;

namespace VascNotebooks.Devices;

/// <summary>The fields of one text line: numbers, each with or without a <c>label:</c>. One instance is reused for every line.</summary>
internal sealed class LineFields
{
    private static readonly SearchValues<byte> Separators = SearchValues.Create(", \t"u8);
    private static readonly SearchValues<byte> LabelEnds = SearchValues.Create(":,\t"u8);

    private readonly Range[] labels = new Range[RecordOptions.MostChannels + 1];
    private readonly double[] values = new double[RecordOptions.MostChannels + 1];

    public int Count { get; private set; }

    public ReadOnlySpan<double> Values => values.AsSpan(0, Count);

    /// <summary>Where a field's label stands in the line; empty if it has none.</summary>
    public Range LabelAt(int field) => labels[field];

    /// <summary>False unless the line is fields from end to end.</summary>
    public bool TryParse(ReadOnlySpan<byte> line)
    {
        Count = 0;
        for (int at = 0; line[at..].IndexOfAnyExcept(Separators) is >= 0 and int blank; Count++)
        {
            at += blank;
            if (Count == values.Length)
                return false;
            labels[Count] = at..at;
            if (!TryNumber(line, ref at) && !(TryLabel(line, ref at) && TryNumber(line, ref at)))
                return false;
        }

        return Count > 0;
    }

    // A label may hold spaces, and spaces may follow its colon.
    private bool TryLabel(ReadOnlySpan<byte> line, ref int at)
    {
        int length = line[at..].IndexOfAny(LabelEnds);
        if (length <= 0 || line[at + length] != ':')
            return false;
        labels[Count] = at..(at + line.Slice(at, length).TrimEnd((byte)' ').Length);
        at = line.Length - line[(at + length + 1)..].TrimStart((byte)' ').Length;
        return true;
    }

    private bool TryNumber(ReadOnlySpan<byte> line, ref int at)
    {
        ReadOnlySpan<byte> word = line[at..].IndexOfAny(Separators) is >= 0 and int length ? line.Slice(at, length) : line[at..];
        if (word is [.., (>= (byte)'0' and <= (byte)'9') or (byte)'.']
            && double.TryParse(word, NumberStyles.Float & ~NumberStyles.AllowLeadingWhite, CultureInfo.InvariantCulture, out double number))
            values[Count] = double.IsFinite(number) ? number : double.NaN;
        else if (IsNoNumber(word.TrimStart((byte)'-')))
            values[Count] = double.NaN;
        else
            return false;
        at += word.Length;
        return true;
    }

    // What Arduino prints for a float that it cannot show.
    private static bool IsNoNumber(ReadOnlySpan<byte> word) =>
        Ascii.EqualsIgnoreCase(word, "nan"u8) || Ascii.EqualsIgnoreCase(word, "inf"u8) || Ascii.EqualsIgnoreCase(word, "ovf"u8);
}
