namespace VascNotebooks.Formats.Sheets;

/// <summary>Rows of text cells that can be read more than once: a delimited file or a worksheet.</summary>
internal abstract class RowSource(string name, long storedBytes, List<string> warnings)
{
    private const int HeadRows = 200;
    private const int HeadLines = 2000;
    private const int HeadCells = 200_000;

    /// <summary>How messages call the file.</summary>
    public string Name => name;

    public long StoredBytes => storedBytes;

    public List<string> Warnings => warnings;

    /// <summary>The separator hints at the decimal mark.</summary>
    public virtual char Separator => '\t';

    /// <summary>About how many lines there are, leaving out those that start with '#'.</summary>
    public abstract long ExpectedLines { get; }

    /// <summary>True when the last line has no line end, and so may be unfinished.</summary>
    public virtual bool EndsMidLine => false;

    /// <summary>True when the file is known to have lost its end.</summary>
    public virtual bool IsCutOff => false;

    /// <summary>True once bytes have been met that are not UTF-8.</summary>
    public virtual bool IsEncodingGuessed => false;

    /// <summary>The first rows that are not empty.</summary>
    public List<HeadRow> Head => field ??= ReadHead(Open());

    public abstract RowReader Open();

    /// <summary>The start of a message about one line.</summary>
    public virtual string Place(int line) => Invariant($"Line {line} of '{name}'");

    public void WarnOfNoLineEnd() => warnings.Add($"The last line of '{name}' has no end. If the file was cut, its last value is wrong.");

    /// <summary>Reads the first rows that are not empty, and closes the reader.</summary>
    protected List<HeadRow> ReadHead(RowReader reader)
    {
        using RowReader rows = reader;
        var head = new List<HeadRow>();
        for (int kept = 0, cells = 0; kept < HeadRows && head.Count < HeadLines && cells < HeadCells && rows.Next();)
        {
            SheetLimits.CheckColumns(Place(rows.Line), rows.Count);
            if (rows.IsBlank())
                continue;
            head.Add(new HeadRow(rows.Line, rows.Texts()));
            cells += rows.Count;
            kept += head[^1].IsComment ? 0 : 1;
        }

        return head;
    }
}
