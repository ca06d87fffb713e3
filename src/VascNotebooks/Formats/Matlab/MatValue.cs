namespace VascNotebooks.Formats.Matlab;

/// <summary>A MATLAB value, whichever version of the format it came from.</summary>
internal abstract record MatValue
{
    public const int MaxDepth = 32;

    public static MatValue Empty { get; } = new MatArray(0, 0, []);

    /// <summary>The rows and columns of an array without its further dimensions of 1; null if more than two are left.</summary>
    public static (long Rows, long Columns)? Shape(long[] dimensions) =>
        (dimensions.Length == 2 ? dimensions : [.. dimensions.Where(size => size != 1)]) switch
        {
            [] => (1, 1),
            [var rows] => (rows, 1),
            [var rows, var columns] => (rows, columns),
            _ => null,
        };
}

/// <param name="Values">Column by column.</param>
internal sealed record MatArray(int Rows, int Columns, double[] Values) : MatValue
{
    public bool IsVector => Rows == 1 || Columns == 1;

    public int Longest => Math.Max(Rows, Columns);

    /// <summary>NaN outside the array.</summary>
    public double this[int row, int column] => row < Rows && column < Columns ? Values[column * Rows + row] : double.NaN;

    public double[] Column(int column) => Columns == 1 ? Values : Values[(column * Rows)..((column + 1) * Rows)];

    public double[] Row(int row)
    {
        double[] values = Rows == 1 ? Values : new double[Columns];
        for (int column = 0; Rows > 1 && column < Columns; column++)
            values[column] = Values[column * Rows + row];
        return values;
    }

    /// <summary>These values as character codes.</summary>
    public MatValue ToText() => Rows > MatText.MaxRows ? new MatOther("long text") : new MatText([.. Enumerable.Range(0, Rows).Select(row =>
        new string([.. Row(row).Take(MatText.MaxLength).Select(code => (char)code)]).Trim('\0', ' '))]);
}

internal sealed record MatText(string[] Rows) : MatValue
{
    public const int MaxRows = 100_000, MaxLength = 1000;
}

/// <summary>A cell array, or a struct array.</summary>
internal sealed record MatList(List<MatValue> Items) : MatValue;

/// <summary>One struct, or a file's variables.</summary>
internal sealed record MatStruct(List<(string Name, MatValue Value)> Fields) : MatValue
{
    private Dictionary<string, (string Name, MatValue Value)>? byKey;

    /// <summary>A name in lower case without its underscores, so that <c>sample_rate</c> and <c>SampleRate</c> are the same.</summary>
    public static string Key(string name) => name.Replace("_", "", StringComparison.Ordinal).ToLowerInvariant();

    /// <summary>The fields with these keys, in the order of the keys.</summary>
    public IEnumerable<(string Name, MatValue Value)> Find(params IEnumerable<string> keys)
    {
        byKey ??= Fields.DistinctBy(field => Key(field.Name)).ToDictionary(field => Key(field.Name));
        return keys.Where(byKey.ContainsKey).Select(key => byKey[key]);
    }

    public MatArray? Array(string key) => Find(key).FirstOrDefault().Value as MatArray;

    /// <summary>The rows of a character array, or the texts in a cell array; empty for anything else.</summary>
    public string[] Texts(string key) => Find(key).FirstOrDefault().Value switch
    {
        MatText text => text.Rows,
        MatList list => [.. list.Items.Select(item => item is MatText { Rows: [string row] } ? row : "")],
        _ => [],
    };
}

/// <summary>A value that is not read.</summary>
/// <param name="Kind">Follows the variable's name in a message.</param>
internal sealed record MatOther(string Kind) : MatValue
{
    public static MatOther Object { get; } = new("a table, string or other object");

    public static MatOther Complex { get; } = new("complex");

    public static MatOther Sparse { get; } = new("sparse");

    public static MatOther ManyDimensions { get; } = new("more than two dimensions");
}
