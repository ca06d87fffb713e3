namespace VascNotebooks.Views;

/// <summary>A plotly.js object. Setting a key to null leaves it out.</summary>
internal sealed class Props : Dictionary<string, object>
{
    public new object? this[string key]
    {
        get => this.GetValueOrDefault(key);
        set
        {
            if (value is not null)
                base[key] = value;
        }
    }

    /// <summary>plotly.js reads tags in labels, so users' text goes through this.</summary>
    public static string Text(string text) => text
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal)
        .Replace("\n", "<br>", StringComparison.Ordinal);

    /// <summary>Values rounded to a ten-millionth of their range, which halves a page's size; null where missing.</summary>
    public static double?[] Numbers(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double range = Numerics.Finite.Max(all) - Numerics.Finite.Min(all);
        double decimals = 7 - Math.Ceiling(Math.Log10(range));
        return Array.ConvertAll(all, value => !double.IsFinite(value) ? (double?)null
            : decimals is >= 0 and <= 15 && Math.Abs(value) > range * 1e-4 ? Math.Round(value, (int)decimals)
            : value);
    }

    /// <summary>A copy with further keys.</summary>
    public Props With(Props more)
    {
        var merged = new Props();
        foreach ((string key, object value) in this.Concat(more))
            merged[key] = value;
        return merged;
    }
}
