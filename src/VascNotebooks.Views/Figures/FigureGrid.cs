namespace VascNotebooks.Views;

/// <summary>Where a figure's panels stand, as fractions of the plotting area.</summary>
internal sealed class FigureGrid
{
    private const double NominalWidthPx = 860;
    private const double ColumnGapPx = 78;
    private readonly int columns;
    private readonly double gapPx;

    public FigureGrid(Figure figure)
    {
        columns = (int)InputException.ThrowUnlessBetween(figure.Columns, 1, 12, "A figure's number of columns");
        int rows = Math.Max(1, (figure.Panels.Length + columns - 1) / columns);
        SharesX = columns == 1 && rows > 1
            && figure.Panels.All(panel =>
                !panel.HasCategories && (panel.XLabel, panel.XRange) == (figure.Panels[0].XLabel, figure.Panels[0].XRange));
        HeadingPx = figure.Panels
            .Select(panel => (panel.Title.Length > 0 ? 22 : 0) + (HasTopLabels(panel) ? 16 : 0)).DefaultIfEmpty().Max();
        RowPx = figure.RowHeightPx ?? (SharesX ? (rows > 3 ? 115 : 150) : rows == 1 ? 270 : rows == 2 ? 205 : 175);
        gapPx = SharesX
            ? 16 + (figure.Panels.Any(panel => panel.Title.Length > 0) ? 22 : 0) + (figure.Panels.Skip(1).Any(HasTopLabels) ? 10 : 0)
            : 66 + HeadingPx;
        HeightPx = rows * RowPx + (rows - 1) * gapPx;
    }

    public bool SharesX { get; }

    /// <summary>The room above a panel for its title and the labels of its spans.</summary>
    public double HeadingPx { get; }

    public double RowPx { get; }

    public double HeightPx { get; }

    /// <summary>About as many characters as fit along a panel's y axis.</summary>
    public int AxisLabelLength => (int)((RowPx + 12) / 6.3);

    public static bool HasTopLabels(Panel panel) => panel.Guides.Any(guide => guide is { IsVertical: true, Label: not null });

    public double[] XDomain(int panel)
    {
        double gap = ColumnGapPx / NominalWidthPx, width = (1 - gap * (columns - 1)) / columns, left = panel % columns * (width + gap);
        return [left, Math.Min(left + width, 1)];
    }

    public double[] YDomain(int panel)
    {
        double top = 1 - panel / columns * (RowPx + gapPx) / HeightPx;
        return [Math.Max(top - RowPx / HeightPx, 0), top];
    }
}
