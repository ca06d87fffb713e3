using System.Globalization;
using System.Text;

namespace VascNotebooks.Formats.Sheets;

/// <summary>A number as some locale writes it.</summary>
/// <param name="Value">With <paramref name="Mark"/> read as the decimal mark.</param>
/// <param name="Mark">The decimal mark that the text has or implies; <see cref="NoMark"/> for a plain whole number.</param>
/// <param name="IsAmbiguous">True when the mark could as well set off thousands, as in <c>1,234</c>.</param>
internal readonly record struct NumberShape(double Value, char Mark, bool IsGrouped, bool IsAmbiguous)
{
    public const char NoMark = '\0';
    private const int GroupDigits = 3;
    private const int FullWidthShift = '０' - '0';

    /// <summary>Null if the text is not a number.</summary>
    public static NumberShape? Of(string cell)
    {
        string text = (Ascii.IsValid(cell) ? cell : string.Concat(cell.Select(ToAscii))).Trim();
        if (text.TrimStart('+', '-').ToUpperInvariant() is "INF" or "INFINITY" or "∞")
            return new NumberShape(text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity, NoMark, false, false);

        int at = text.AsSpan().LastIndexOfAny('.', ',');
        if (at >= 0 && text.IndexOf(text[at]) != at)
            at = -1;
        string whole = at < 0 ? text : text[..at], fraction = at < 0 ? "" : text[(at + 1)..];
        char mark = at < 0 ? NoMark : text[at];
        int groupAt = whole.AsSpan().IndexOfAny(".,' ");
        if (groupAt >= 0)
        {
            char group = whole[groupAt];
            if (!AreGroups(whole.Split(group)))
                return null;
            whole = whole.Replace(group.ToString(), "", StringComparison.Ordinal);
            mark = group switch { '.' => ',', ',' => '.', _ => mark };
        }

        return double.TryParse(at < 0 ? whole : $"{whole}.{fraction}", NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? new NumberShape(value, mark, groupAt >= 0, groupAt < 0 && AreGroups([whole, fraction]))
            : null;
    }

    private static bool AreGroups(string[] parts)
    {
        ReadOnlySpan<char> first = parts[0].AsSpan().TrimStart("+-");
        return first.Length is > 0 and <= GroupDigits && first[0] != '0' && !first.ContainsAnyExceptInRange('0', '9')
            && parts.Skip(1).All(part => part.Length == GroupDigits && part.All(char.IsAsciiDigit));
    }

    /// <summary>The plain form of a full-width character, a typographic minus or a no-break space.</summary>
    public static char ToAscii(char c) => c switch
    {
        '−' or '–' => '-',
        '’' => '\'',
        >= '！' and <= '～' => (char)(c - FullWidthShift),
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    };
}
