using System.Text;

namespace VascNotebooks.Formats.Sheets;

internal enum CellKind
{
    Missing,
    Number,

    /// <summary>A date, a clock time or both.</summary>
    Stamp,
    Text,
}

/// <summary>What a single cell's text means.</summary>
internal static class CellText
{
    private const char Guard = '\'';

    // As R, pandas, MATLAB, SPSS, databases, C runtimes and spreadsheets in several languages write a missing value.
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingWords = new HashSet<string>(
        [
            "", "-", "--", "–", "—", ".", "?", "na", "n/a", "n.a.", "nan", "-nan", "nat", "<na>", "null", "none", "missing", "\\N",
            "1.#QNAN", "-1.#IND", "-nan(ind)", "#N/A", "#NA", "#NV", "#DIV/0!", "#VALUE!", "#WERT!", "#NUM!", "#REF!", "#NAME?", "#NULL!",
        ],
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    public static bool IsMissing(ReadOnlySpan<char> text) => MissingWords.Contains(text.Trim());

    /// <summary>True for the first cell of a '#' line or of a Markdown code fence.</summary>
    public static bool StartsComment(ReadOnlySpan<char> text) => text.StartsWith('#') ? !IsMissing(text) : text.StartsWith("```");

    public static CellKind KindOf(string text) =>
        IsMissing(text) ? CellKind.Missing
        : NumberShape.Of(text) is not null ? CellKind.Number
        : Stamp.IsStamp(text) ? CellKind.Stamp
        : CellKind.Text;

    public static bool? Flag(string? text) => bool.TryParse(text, out bool flag) ? flag : text?.ToUpperInvariant() switch
    {
        "WAHR" or "VRAI" or "VERDADERO" => true,
        "FALSCH" or "FAUX" or "FALSO" => false,
        _ => null,
    };

    /// <summary>Puts an apostrophe before text that a spreadsheet would run as a formula. <see cref="Unguarded"/> takes it off.</summary>
    public static string Guarded(string text) => NeedsGuard(text) ? Guard + text : text;

    /// <summary>The text that was meant: without a formula guard, and with accents composed.</summary>
    public static string Unguarded(ReadOnlySpan<char> cell)
    {
        string text = (cell.StartsWith(Guard) && NeedsGuard(cell[1..]) ? cell[1..] : cell).ToString();
        return Ascii.IsValid(text) || text.Contains('\uFFFE') || text.Any(char.IsSurrogate) ? text : text.Normalize();
    }

    // Text that already looks guarded gets a further apostrophe, so that it too comes back as it was.
    private static bool NeedsGuard(ReadOnlySpan<char> text) => text.TrimStart(Guard) switch
    {
        ['\t' or '\r' or '\n', ..] => true,
        var rest => rest.TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            && !(rest is ['-', >= '0' and <= '9', ..] && double.TryParse(rest, System.Globalization.CultureInfo.InvariantCulture, out _)),
    };
}
