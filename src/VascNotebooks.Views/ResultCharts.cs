using VascNotebooks.Tables;

namespace VascNotebooks.Views;

public static class ResultCharts
{
    /// <summary>The result's main figure between two times, for any result that is plotted against time.</summary>
    public static Figure Plot(this IReportable result, double fromS, double toS) => MainFigure(result).Between(fromS, toS);

    internal static Figure MainFigure(IReportable result) => ResultView.For(result)?.MainFigureOf(result)
        ?? throw new InputException($"This result ({Records.TitleOf(result)}) has no figure. Save its table (.csv) or a report (.html).");
}
