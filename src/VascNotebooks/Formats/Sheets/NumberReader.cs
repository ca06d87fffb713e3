using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace VascNotebooks.Formats.Sheets;

/// <summary>Reads one column's numbers, with the decimal mark that the column shows, or else the file.</summary>
internal sealed class NumberReader
{
    // Up to this many digits and a power of ten are both exact as doubles, so their quotient is correctly rounded.
    private const int ExactDigits = 15;

    private readonly char separator;
    private readonly bool hasWholeNumbers;
    private char mark;
    private bool isMarkShown, sawOtherMarkAsDecimal;

    /// <param name="head">The column's first cells.</param>
    /// <param name="fileMark">The decimal mark that the whole file shows.</param>
    public NumberReader(IEnumerable<string> head, char? fileMark, char separator)
    {
        NumberShape[] shapes = ShapesOf(head);
        char? shown = MarkShownBy(shapes) ?? fileMark;
        (mark, isMarkShown, this.separator) = (shown ?? (separator == ';' ? ',' : '.'), shown is not null, separator);
        hasWholeNumbers = shapes.Any(shape => shape.Mark == NumberShape.NoMark);
    }

    /// <summary>A cell such as <c>1,234</c> that was read as thousands because the file's decimal mark is the other one.</summary>
    public string? ReadAsThousands { get; private set; }

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The decimal mark of most of the cells that leave no doubt; null if none does.</summary>
    public static char? MarkShownBy(IEnumerable<string> cells) => MarkShownBy(ShapesOf(cells));

    /// <summary>The quick way, for a bare number with the expected mark. Where it fails, <see cref="TryRead"/> decides.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReadPlain(ReadOnlySpan<char> cell, out double value)
    {
        if ((uint)(cell.Length - 1) >= ExactDigits)
            return TryReadLong(cell, out value);
        int minus = cell[0] == '-' ? 1 : 0, at = minus;
        long digits = 0;
        for (; (uint)at < (uint)cell.Length && (uint)(cell[at] - '0') is <= 9 and var digit; at++)
            digits = digits * 10 + digit;
        int wholeDigits = at - minus, decimals = 0;
        if ((uint)at < (uint)cell.Length && cell[at] == mark)
        {
            decimals = cell.Length - ++at;
            for (; (uint)at < (uint)cell.Length && (uint)(cell[at] - '0') is <= 9 and var digit; at++)
                digits = digits * 10 + digit;
        }

        if (at != cell.Length || wholeDigits == 0)
            return TryReadLong(cell, out value);
        value = digits / PowersOfTen[decimals] * (1 - 2 * minus);
        return true;
    }

    /// <exception cref="FormatException">The cell can be read in two ways. The message continues a sentence about it.</exception>
    public bool TryRead(ReadOnlySpan<char> text, out double value)
    {
        if (TryReadPlain(text, out value))
            return true;
        if (!text.ContainsAnyInRange('0', '9') && System.Text.Ascii.IsValid(text) || NumberShape.Of(text.ToString()) is not { } shape)
            return false;
        value = shape.Value;
        if (shape.Mark == NumberShape.NoMark || shape.Mark == mark)
            return true;
        if (shape.IsAmbiguous && isMarkShown && !sawOtherMarkAsDecimal)
        {
            ReadAsThousands ??= text.ToString();
            value = Math.Round(value * 1000);
            return true;
        }

        // In a comma-separated file with decimal points, "1,5" is a list.
        if (isMarkShown && separator == ',' && shape is { Mark: ',', IsGrouped: false, IsAmbiguous: false })
            return false;
        AcceptOtherMark(shape);
        return true;
    }

    private static NumberShape[] ShapesOf(IEnumerable<string> cells) => [.. cells.Select(NumberShape.Of).OfType<NumberShape>()];

    private static char? MarkShownBy(NumberShape[] shapes)
    {
        int points = shapes.Count(shape => shape is { Mark: '.', IsAmbiguous: false });
        int commas = shapes.Count(shape => shape is { Mark: ',', IsAmbiguous: false });
        return points + commas == 0 ? null : points >= commas ? '.' : ',';
    }

    private void AcceptOtherMark(NumberShape shape)
    {
        const string Remedy = "Save the file with one decimal mark and without thousands separators.";
        if (shape.IsAmbiguous && (isMarkShown || hasWholeNumbers || separator == ','))
            throw new FormatException(Invariant($"which may mean {shape.Value} or {shape.Value * 1000:0}. {Remedy}"));
        if (ReadAsThousands is not null || (shape.IsGrouped && isMarkShown))
            throw new FormatException($"whose decimal mark is not the '{mark}' of the cells above. {Remedy}");
        if (isMarkShown)
            sawOtherMarkAsDecimal = true;
        else
            (mark, isMarkShown) = (shape.Mark, !shape.IsAmbiguous);
    }

    // Inlined, the library's large stack frame would be cleared for every row.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TryReadLong(ReadOnlySpan<char> cell, out double value)
    {
        value = double.NaN;
        return !cell.IsEmpty && FastDoubleParser.TryParseDouble(cell, out int read, out value, NumberStyles.Float, mark)
            && read == cell.Length;
    }
}
