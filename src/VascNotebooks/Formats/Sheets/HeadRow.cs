namespace VascNotebooks.Formats.Sheets;

/// <summary>One of a file's first rows, from which its layout is worked out.</summary>
internal sealed record HeadRow(int Line, string[] Cells)
{
    public bool IsComment { get; } = Cells.Length > 0 && CellText.StartsComment(Cells[0]);

    public CellKind[] Kinds => field ??= Array.ConvertAll(Cells, CellText.KindOf);

    /// <summary>The number of cells that hold something.</summary>
    public int Filled => Kinds.Count(kind => kind != CellKind.Missing);

    /// <summary>The number of cells that hold a number, date or time.</summary>
    public int Values => Kinds.Count(kind => kind is CellKind.Number or CellKind.Stamp);

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Width => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public CellKind KindAt(int column) => column < Cells.Length ? Kinds[column] : CellKind.Missing;
}
