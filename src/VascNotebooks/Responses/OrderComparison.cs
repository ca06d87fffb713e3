using VascNotebooks.Numerics;
using VascNotebooks.Responses.Fitting;
using VascNotebooks.Tables;

namespace VascNotebooks.Responses;

internal static class OrderComparison
{
    public static Table Of(FitWindow window, IProgress<WorkProgress>? progress)
    {
        ResponseOptions[] orders = [.. Enumerable.Range(1, Dynamics.MostPoles).SelectMany(poles =>
            Enumerable.Range(0, poles + 1).Select(zeros => window.Options with { Poles = poles, Zeros = zeros }))];
        Row[] rows = ParallelWork.Map(orders, order => Fit(window, order), "Comparing model orders", progress);
        TableBuilder<Row> table = Table.Of(rows)
            .Add("poles", row => row.Order.Poles)
            .Add("zeros", row => row.Order.Zeros)
            .Add("dead_time_s", row => row.Landmarks?.DeadTimeS ?? double.NaN)
            .Add("peak_time_s", row => row.Landmarks?.PeakTimeS ?? double.NaN);
        return ResponseFit.WithQuality(table, row => row.Quality).With(Column.Of("reason", rows.Select(row => row.Reason)));
    }

    private static Row Fit(FitWindow original, ResponseOptions order)
    {
        try
        {
            FitWindow window = original.WithOrder(order);
            var search = new ModelSearch(window);
            FitGrid grid = search.Full.Grid;
            return new Row(
                order,
                Landmarks.Of(grid.Model(search.Best.Point, grid.Weights(search.Best.Point)), window),
                FitQuality.For(grid.Filtered(grid.Data), order.Parameters)(search.Best.Squares));
        }
        catch (InputException refusal)
        {
            return new Row(order, Reason: refusal.Message);
        }
    }

    private sealed record Row(ResponseOptions Order, Landmarks? Landmarks = null, FitQuality? Quality = null, string? Reason = null);
}
