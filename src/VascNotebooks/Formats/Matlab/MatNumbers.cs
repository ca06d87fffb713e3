using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Matlab;

/// <summary>Reads the numbers of a version 4 or 5 array. Types are numbered as in version 5.</summary>
internal static class MatNumbers
{
    public const int Int8 = 1, UInt8 = 2, Int16 = 3, UInt16 = 4, Int32 = 5, UInt32 = 6, Single = 7, Double = 9, Int64 = 12, UInt64 = 13;
    private const int Utf16 = 17, Utf32 = 18;
    private const int ChunkValues = 512;

    public static int SizeOf(int type) => type switch
    {
        Int8 or UInt8 => 1,
        Int16 or UInt16 or Utf16 => 2,
        Int32 or UInt32 or Single or Utf32 => 4,
        Double or Int64 or UInt64 => 8,
        _ => throw new InvalidDataException(Invariant($"{type} is not a type of number")),
    };

    /// <summary>Gives a smaller array, or one that ends in NaN, where the data ends early.</summary>
    /// <param name="maxBytes">The most that the cursor can still give.</param>
    public static MatArray Read(ByteCursor cursor, int type, (long Rows, long Columns) shape, long maxBytes, SampleBudget budget)
    {
        int size = SizeOf(type), held = 0;
        long count = Math.Min(shape.Rows * shape.Columns, Math.Max(maxBytes, 0) / size);
        double[] values = budget.Allocate(count)[0];
        try
        {
            for (int chunk; (chunk = Math.Min(ChunkValues, values.Length - held)) > 0; held += chunk)
                Convert(type, cursor.Take(chunk * size), cursor.IsBigEndian == BitConverter.IsLittleEndian, values.AsSpan(held, chunk));
        }
        catch (EndOfStreamException) when (held > 0)
        {
            // A compressed array shows only now how much of it there is.
        }

        if (held == 0)
            return shape.Rows * shape.Columns == 0 ? new MatArray(0, 0, []) : throw new EndOfStreamException();
        int rows = (int)Math.Min(shape.Rows, held), columns = (held + rows - 1) / rows;
        Array.Resize(ref values, rows * columns);
        values.AsSpan(held).Fill(double.NaN);
        return new MatArray(rows, columns, values);
    }

    public static void Widen<T>(ReadOnlySpan<T> stored, Span<double> values) where T : struct, INumber<T>
    {
        for (int i = 0; i < stored.Length; i++)
            values[i] = double.CreateTruncating(stored[i]) is var value && double.IsFinite(value) ? value : double.NaN;
    }

    private static void Convert(int type, ReadOnlySpan<byte> bytes, bool swap, Span<double> values)
    {
        Converter convert = type switch
        {
            Int8 => Convert<sbyte>,
            UInt8 => Convert<byte>,
            Int16 => Convert<short>,
            UInt16 or Utf16 => Convert<ushort>,
            Int32 => Convert<int>,
            UInt32 or Utf32 => Convert<uint>,
            Int64 => Convert<long>,
            UInt64 => Convert<ulong>,
            Single => Convert<float>,
            _ => Convert<double>,
        };
        convert(bytes, swap, values);
    }

    private static void Convert<T>(ReadOnlySpan<byte> bytes, bool swap, Span<double> values) where T : struct, INumber<T>
    {
        Span<byte> aligned = MemoryMarshal.AsBytes(stackalloc long[ChunkValues])[..bytes.Length];
        bytes.CopyTo(aligned);
        for (int at = 0; swap && at < aligned.Length; at += Unsafe.SizeOf<T>())
            aligned.Slice(at, Unsafe.SizeOf<T>()).Reverse();
        Widen<T>(MemoryMarshal.Cast<byte, T>(aligned), values);
    }

    private delegate void Converter(ReadOnlySpan<byte> bytes, bool swap, Span<double> values);
}
