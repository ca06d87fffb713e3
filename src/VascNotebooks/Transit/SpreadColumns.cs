using VascNotebooks.Tables;

namespace VascNotebooks.Transit;

internal static class SpreadColumns
{
    public static TableBuilder<T> AddSpread<T>(this TableBuilder<T> table, Func<T, Poincare> spread) => table
        .Add("n", row => spread(row).N)
        .Add("mean", row => spread(row).Mean)
        .Add("sd", row => spread(row).Sd)
        .Add("sd1", row => spread(row).Sd1)
        .Add("sd2", row => spread(row).Sd2)
        .Add("ratio", row => spread(row).Ratio);
}
