using System.IO.Compression;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Matlab;

/// <summary>Level 5 MAT-files, which MATLAB saves by default and with -v6 and -v7: nested elements, each a type, a size and data.</summary>
internal sealed class MatVersion5
{
    public const int HeaderBytes = 128;
    private const int TagBytes = 8, MaxDimensions = 64, MaxValues = 1_000_000;
    private const int Matrix = 14, Compressed = 15, Utf8 = 16;
    private const int CellClass = 1, StructClass = 2, CharClass = 4, SparseClass = 5, LastNumericClass = 15, OpaqueClass = 17;
    private const int ComplexFlag = 0x800;

    // Deflate cannot do better than this.
    private const int MaxCompression = 1032;
    private readonly SampleBudget budget, inflated;
    private ByteCursor cursor = new(Stream.Null, isBigEndian: false);
    private long maxBytes;
    private int values;
    private string name = "";

    private MatVersion5(BinaryFile file, SampleBudget budget) =>
        (this.budget, inflated) = (budget, new SampleBudget(file.Path, file.Length, MatlabReader.SaveLess));

    public static MatStruct Read(BinaryFile file, SampleBudget budget, WarningList warnings)
    {
        var reader = new MatVersion5(file, budget);
        var variables = new MatStruct([]);
        bool isBigEndian = file.Read(HeaderBytes - 2, 1) is [(byte)'M'];
        for (long position = HeaderBytes, size; position < file.Length; position += TagBytes + size)
        {
            var tag = new ByteCursor(file.Open(position, TagBytes), isBigEndian);
            (int type, size) = file.Length - position >= TagBytes ? (tag.Int32(), (uint)tag.Int32()) : (0, 0);
            if (type is not (Matrix or Compressed) || position + TagBytes + size > file.Length)
                warnings.Add("The file is damaged or cut short; what comes before the fault was read.");
            if (type is not (Matrix or Compressed))
                break;

            Stream stored = type == Matrix ? file.Open(position, TagBytes + size) : file.Open(position + TagBytes, size);
            using Stream stream = type == Matrix ? stored : new ZLibStream(stored, CompressionMode.Decompress);
            (reader.cursor, reader.maxBytes) = (new ByteCursor(stream, isBigEndian), stored.Length * (type == Matrix ? 1 : MaxCompression));
            reader.AddVariable(variables, warnings);
        }

        return variables;
    }

    private void AddVariable(MatStruct variables, WarningList warnings)
    {
        name = "";
        try
        {
            (MatValue value, long end) = ReadMatrix(depth: 0);
            // MATLAB keeps the insides of objects in a variable without a name.
            if (name.Length == 0)
                return;
            if (value is not MatOther && !Finish(end))
                warnings.Add($"The variable {StoredText.Quote(name)} is cut short or damaged; what it holds was read.");
            variables.Fields.Add((name, value));
        }
        catch (Exception error) when (error is IOException or InvalidDataException)
        {
            warnings.Add($"The variable {StoredText.Quote(name)} is damaged, and is left out.");
        }
    }

    private bool Finish(long end)
    {
        try
        {
            cursor.SkipTo(end);
            return cursor.IsAtEnd();
        }
        catch (EndOfStreamException)
        {
            return false;
        }
    }

    private (MatValue Value, long End) ReadMatrix(int depth)
    {
        if (++values > MaxValues || depth > MatValue.MaxDepth)
            throw MatlabReader.TooIntricate(MaxValues);
        (int type, long size, long end) = ReadTag();
        if (type != Matrix)
            throw new InvalidDataException();
        if (depth == 0)
            inflated.Take((double)Math.Min(size, maxBytes) / sizeof(double));
        if (size == 0)
            return (MatValue.Empty, end);

        int flags = ReadIntegers() is [var first, ..] ? (int)first : throw new InvalidDataException(), matlabClass = flags & 0xFF;
        long[] dimensions = matlabClass == OpaqueClass ? [] : ReadIntegers();
        string own = ReadName();
        name = depth == 0 ? own : name;
        MatValue value = MatValue.Shape(dimensions) is not { } shape ? MatOther.ManyDimensions : matlabClass switch
        {
            CellClass => ReadList(shape.Rows * shape.Columns, () => ReadInner(depth)),
            StructClass => ReadStructs(shape.Rows * shape.Columns, depth),
            CharClass => ReadText(shape),
            SparseClass => MatOther.Sparse,
            > SparseClass and <= LastNumericClass => (flags & ComplexFlag) == 0 ? ReadNumbers(ReadTag(), shape) : MatOther.Complex,
            _ => MatOther.Object,
        };
        return (value, end);
    }

    private MatValue ReadInner(int depth)
    {
        (MatValue value, long end) = ReadMatrix(depth + 1);
        cursor.SkipTo(end);
        return value;
    }

    private static MatList ReadList(long count, Func<MatValue> readItem)
    {
        var list = new MatList([]);
        while (list.Items.Count < count)
            list.Items.Add(readItem());
        return list;
    }

    private MatValue ReadStructs(long count, int depth)
    {
        int width = ReadIntegers() is [>= 0 and <= ByteCursor.MaxTake and var stated] ? (int)stated : throw new InvalidDataException();
        (_, long size, long end) = ReadTag();
        if (width == 0 || size < width)
            return MatValue.Empty;
        string[] names = [.. Enumerable.Range(0, (int)Math.Min(size / width, MaxValues)).Select(_ => cursor.Text(width))];
        cursor.SkipTo(end);
        MatList structs = ReadList(count, () => new MatStruct([.. names.Select(field => (field, ReadInner(depth)))]));
        return structs.Items is [var only] ? only : structs;
    }

    private MatValue ReadText((long Rows, long Columns) shape)
    {
        var tag = ReadTag();
        if (tag.Size == 0 || (tag.Type == Utf8 && tag.Size > ByteCursor.MaxTake))
            return new MatText([]);
        if (tag.Type != Utf8)
            return ReadNumbers(tag, shape).ToText();
        double[] codes = [.. System.Text.Encoding.UTF8.GetString(cursor.Take((int)tag.Size)).Select(c => (double)c)];
        int rows = (int)Math.Clamp(shape.Rows, 1, codes.Length);
        return new MatArray(rows, codes.Length / rows, codes).ToText();
    }

    // An array is stored in the smallest type that holds its values, which need not be that of its class.
    private MatArray ReadNumbers((int Type, long Size, long End) tag, (long Rows, long Columns) shape) =>
        (double)shape.Rows * shape.Columns * MatNumbers.SizeOf(tag.Type) == tag.Size
            ? MatNumbers.Read(cursor, tag.Type, shape, maxBytes - cursor.Position, budget)
            : throw new InvalidDataException();

    private long[] ReadIntegers()
    {
        (_, long size, long end) = ReadTag();
        if (size > MaxDimensions * sizeof(int))
            throw new InvalidDataException();
        long[] integers = [.. Enumerable.Range(0, (int)size / sizeof(int)).Select(_ => (long)(cursor.Int32() & int.MaxValue))];
        cursor.SkipTo(end);
        return integers;
    }

    private string ReadName()
    {
        (_, long size, long end) = ReadTag();
        string text = cursor.Text((int)size);
        cursor.SkipTo(end);
        return text;
    }

    // Data of up to four bytes shares the tag's eight. Other data is padded to a multiple of eight.
    private (int Type, long Size, long End) ReadTag()
    {
        int first = cursor.Int32();
        if (first >>> 16 is > 0 and int small)
            return (first & 0xFFFF, small, cursor.Position + sizeof(int));
        long size = (uint)cursor.Int32();
        return (first, size, cursor.Position + (first == Matrix ? size : (size + 7) / 8 * 8));
    }
}
