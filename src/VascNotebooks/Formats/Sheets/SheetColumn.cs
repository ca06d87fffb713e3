using System.Numerics;
using System.Runtime.InteropServices;

namespace VascNotebooks.Formats.Sheets;

/// <summary>A column as it was read. Each cell is a number, a text or missing. The arrays may be longer than the sheet.</summary>
internal sealed class SheetColumn(string heading, int position, double[] numbers)
{
    /// <summary>As the file has it, with any unit. Empty if there is none.</summary>
    public string Heading => heading;

    /// <summary>The heading or, without one, the column's number from 1.</summary>
    public string Title => heading.Length > 0 ? heading : Invariant($"{position + 1}");

    /// <summary>From a row of units.</summary>
    public string Unit { get; init; } = "";

    /// <summary>NaN where a cell is no number. With <see cref="Stamps"/>, the time of day in seconds.</summary>
    public double[] Numbers { get; private set; } = numbers;

    /// <summary>Null while there is no text in the column.</summary>
    public string?[]? Texts { get; private set; }

    /// <summary>Set for a column of dates or clock times.</summary>
    public StampReader? Stamps { get; init; }

    /// <summary>The unit of time that the heading or the row of units states, in seconds.</summary>
    public double? SecondsPerUnit => Headings.SecondsPerUnit(heading) ?? Headings.SecondsPer(Unit);

    public void SetText(int row, string text)
    {
        (Texts ??= new string?[Numbers.Length])[row] = text;
        Numbers[row] = double.NaN;
    }

    public void Resize(int rows)
    {
        if (rows == Numbers.Length)
            return;
        Numbers = Resized(Numbers, rows);
        Texts = Texts is null ? null : Resized(Texts, rows);
    }

    /// <summary>Moves these rows, which are in rising order, to the top.</summary>
    public void Keep(int[] rows)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            Numbers[i] = Numbers[rows[i]];
            Texts?[i] = Texts[rows[i]];
        }
    }

    /// <summary>A quick check that spares most columns the search for missing and infinite values.</summary>
    public static bool AreAllFinite(ReadOnlySpan<double> values)
    {
        // x − x is 0 for a finite number, and NaN otherwise.
        Vector<double> sum = default;
        foreach (Vector<double> part in MemoryMarshal.Cast<double, Vector<double>>(values))
            sum += part - part;
        return Vector.Sum(sum) == 0 && Array.TrueForAll(values[^(values.Length % Vector<double>.Count)..].ToArray(), double.IsFinite);
    }

    public bool IsMissing(int row) => double.IsNaN(Numbers[row]) && Texts?[row] is null;

    public bool IsEmpty(int rowCount)
    {
        for (int row = 0; row < rowCount; row++)
        {
            if (!IsMissing(row))
                return false;
        }

        return true;
    }

    /// <summary>The cells if they are all true, false or missing; otherwise null.</summary>
    public bool?[]? Flags(int rowCount)
    {
        if (Texts is null || Enumerable.Range(0, rowCount).Any(row =>
            !double.IsNaN(Numbers[row]) || (Texts[row] is { } text && CellText.Flag(text) is null && !CellText.IsMissing(text))))
            return null;
        bool?[] flags = [.. Texts.Take(rowCount).Select(CellText.Flag)];
        return flags.Any(flag => flag is not null) ? flags : null;
    }

    /// <summary>True for the unnamed row numbers that pandas and R write.</summary>
    public bool IsRowNumbers(int rowCount) =>
        position == 0 && heading is "" or "Unnamed: 0" && rowCount > 0 && Numbers[0] is 0 or 1
        && Enumerable.Range(0, rowCount).All(row => Numbers[row] == Numbers[0] + row);

    private static T[] Resized<T>(T[] cells, int length)
    {
        Array.Resize(ref cells, length);
        return cells;
    }
}
