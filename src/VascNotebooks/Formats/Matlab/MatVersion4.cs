using System.Buffers.Binary;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Matlab;

/// <summary>Level 4 MAT-files: matrices one after another, each with five integers and a name in front.</summary>
internal static class MatVersion4
{
    private const int HeaderBytes = 20, MaxNameBytes = 256, MaxVariables = 100_000;
    private const int Text = 1, Sparse = 2;
    private static readonly int[] Types =
        [MatNumbers.Double, MatNumbers.Single, MatNumbers.Int32, MatNumbers.Int16, MatNumbers.UInt16, MatNumbers.UInt8];

    public static bool Recognises(ReadOnlySpan<byte> head) => Header.Parse(head) is not null;

    public static MatStruct Read(BinaryFile file, SampleBudget budget, WarningList warnings)
    {
        var variables = new MatStruct([]);
        long position = 0;
        while (position < file.Length && variables.Fields.Count < MaxVariables
            && Header.Parse(file.Read(position, HeaderBytes + MaxNameBytes)) is { } header)
        {
            long start = position + header.Bytes, size = MatNumbers.SizeOf(header.Type);
            if (file.Length - start < size && header.Rows * header.Columns > 0)
                break;
            MatValue value = header.IsComplex ? MatOther.Complex : header.Form == Sparse ? MatOther.Sparse : MatNumbers.Read(
                new ByteCursor(file.Open(start), header.IsBigEndian), header.Type, (header.Rows, header.Columns),
                file.Length - start, budget);
            variables.Fields.Add((header.Name, header.Form == Text && value is MatArray codes ? codes.ToText() : value));
            position = start + Math.Min(header.Rows * header.Columns, file.Length) * size * (header.IsComplex ? 2 : 1);
        }

        if (position != file.Length)
            warnings.Add("The file is damaged or cut short; what comes before the fault was read.");
        return variables;
    }

    private sealed record Header(string Name, bool IsBigEndian, int Type, int Form, long Rows, long Columns, bool IsComplex, int Bytes)
    {
        // The first integer's decimal digits give the byte order, a zero, the type of number, and whether it is text or sparse.
        public static Header? Parse(ReadOnlySpan<byte> bytes)
        {
            if (bytes.Length < HeaderBytes)
                return null;
            bool isBigEndian = BinaryPrimitives.ReadInt32BigEndian(bytes) / 100 == 10;
            var cursor = new ByteCursor(new MemoryStream(bytes[..HeaderBytes].ToArray()), isBigEndian);
            (int code, int rows, int columns, int complex, int nameBytes) =
                (cursor.Int32() - (isBigEndian ? 1000 : 0), cursor.Int32(), cursor.Int32(), cursor.Int32(), cursor.Int32());
            if (code < 0 || code / 10 >= Types.Length || code % 10 > Sparse || rows < 0 || columns < 0 || complex is not (0 or 1)
                || nameBytes is < 2 or > MaxNameBytes || nameBytes > bytes.Length - HeaderBytes)
                return null;
            ReadOnlySpan<byte> name = bytes.Slice(HeaderBytes, nameBytes);
            return char.IsAsciiLetter((char)name[0]) && name[^1] == 0
                ? new Header(
                    StoredText.Decode(name), isBigEndian, Types[code / 10], code % 10, rows, columns, complex == 1, HeaderBytes + nameBytes)
                : null;
        }
    }
}
