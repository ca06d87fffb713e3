namespace VascNotebooks.Numerics;

internal static class Sorted
{
    /// <summary>The index of the first item whose key is at least a value; the count if there is none.</summary>
    /// <param name="items">In order of their keys.</param>
    public static int FirstFrom<T>(IReadOnlyList<T> items, Func<T, double> keyOf, double value)
    {
        int low = 0;
        for (int high = items.Count; low < high;)
            (low, high) = (low + high) / 2 is var middle && keyOf(items[middle]) < value ? (middle + 1, high) : (low, middle);
        return low;
    }
}
