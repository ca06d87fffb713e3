namespace VascNotebooks.Review;

/// <summary>The time that the page shows, across so many columns of pixels.</summary>
internal readonly record struct Window(double FromS, double ToS, int Columns)
{
    public bool Meets(double startS, double endS) => startS <= ToS && endS >= FromS;

    public int ColumnOf(double timeS) => (int)((timeS - FromS) / (ToS - FromS) * Columns);

    /// <summary>What lies in the window, with the first alone of those that would be drawn on the same columns.</summary>
    public T[] Visible<T>(IEnumerable<T> items, Func<T, (double StartS, double EndS)> extent)
    {
        Window window = this;
        return [.. items.Where(item => extent(item) is var (startS, endS) && window.Meets(startS, endS))
            .DistinctBy(item => (window.ColumnOf(extent(item).StartS), window.ColumnOf(extent(item).EndS)))];
    }
}
