using System.Globalization;
using System.Text;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Edf;

/// <summary>A time-stamped annotation list of EDF+. The first in each data record gives that record's onset, with an empty text.</summary>
internal sealed record EdfAnnotationList(double OnsetS, double DurationS, string[] Texts)
{
    private const byte TextEnd = 0x14, DurationStart = 0x15;
    private const string Seconds = "0.#########";

    /// <summary>The lists in one record's annotation signal; null for each that is malformed.</summary>
    public static List<EdfAnnotationList?> ParseAll(ReadOnlySpan<byte> bytes)
    {
        List<EdfAnnotationList?> lists = [];
        bytes = bytes.TrimEnd((byte)0);
        foreach (Range list in bytes.Split((byte)0))
        {
            if (!bytes[list].IsEmpty)
                lists.Add(Parse(bytes[list]));
        }

        return lists;
    }

    /// <summary>Whether the bytes hold nothing but a record's onset, as most do. Cheaper than parsing them.</summary>
    public static bool IsOnsetOnly(ReadOnlySpan<byte> bytes) =>
        bytes.TrimEnd((byte)0) is var used
            && (used.IsEmpty || (used is [.., TextEnd, TextEnd] && used.IndexOf(TextEnd) == used.Length - 2));

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(
        OnsetS.ToString($"+{Seconds};-{Seconds};+0", CultureInfo.InvariantCulture)
        + (DurationS > 0 ? (char)DurationStart + DurationS.ToString(Seconds, CultureInfo.InvariantCulture) : "")
        + string.Concat(Texts.Select(text => (char)TextEnd + text)) + (char)TextEnd + '\0');

    private static EdfAnnotationList? Parse(ReadOnlySpan<byte> bytes)
    {
        int stampEnd = bytes.IndexOf(TextEnd);
        if (stampEnd < 0 || bytes[0] is not ((byte)'+' or (byte)'-'))
            return null;
        ReadOnlySpan<byte> stamp = bytes[..stampEnd], rest = bytes[stampEnd..].Trim(TextEnd);
        int split = stamp.IndexOf(DurationStart);
        double onsetS = Number(split < 0 ? stamp : stamp[..split]), durationS = split < 0 ? 0 : Number(stamp[(split + 1)..]);
        return double.IsFinite(onsetS + durationS) && durationS >= 0
            ? new EdfAnnotationList(onsetS, durationS, rest.IsEmpty ? [] : StoredText.Decode(rest).Split((char)TextEnd))
            : null;
    }

    private static double Number(ReadOnlySpan<byte> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;
}
