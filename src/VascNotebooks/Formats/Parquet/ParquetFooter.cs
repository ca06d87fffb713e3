using System.Buffers.Binary;
using VascNotebooks.Formats.Binary;

namespace VascNotebooks.Formats.Parquet;

/// <summary>
/// Walks a Parquet footer, which is in Thrift's compact protocol, before the library does. The library allocates whatever length a
/// list claims and follows any nesting, so that 20 damaged bytes could take gigabytes.
/// </summary>
internal sealed class ParquetFooter
{
    private const int MaxDepth = 32, MaxBytes = 64 << 20, TrailerBytes = 8;
    private const int LongList = 15;

    private readonly byte[] bytes;
    private int position;

    private ParquetFooter(byte[] bytes) => this.bytes = bytes;

    private enum Kind
    {
        Stop, True, False, Byte, Int16, Int32, Int64, Double, Binary, List, Set, Map, Struct,
    }

    /// <exception cref="FormatException">The footer is absent, or claims more than it holds.</exception>
    public static void Check(string path)
    {
        using var file = new BinaryFile(path);
        byte[] trailer = file.Read(file.Length - TrailerBytes, TrailerBytes);
        int length = trailer.AsSpan().EndsWith("PAR1"u8) ? BinaryPrimitives.ReadInt32LittleEndian(trailer) : 0;
        if (length <= 0 || length > Math.Min(MaxBytes, file.Length - TrailerBytes))
            throw new FormatException("its end is missing or damaged");
        new ParquetFooter(file.Read(file.Length - TrailerBytes - length, length)).Skip(Kind.Struct, 0);
    }

    private static FormatException Damaged() => new("its footer is damaged");

    private void Skip(Kind kind, int depth)
    {
        if (depth > MaxDepth)
            throw Damaged();
        switch (kind)
        {
            case Kind.True or Kind.False or Kind.Byte:
                Advance(1);
                break;
            case Kind.Int16 or Kind.Int32 or Kind.Int64:
                ReadVarint();
                break;
            case Kind.Double:
                Advance(sizeof(double));
                break;
            case Kind.Binary:
                Advance(ReadVarint());
                break;
            case Kind.List:
                SkipList(depth);
                break;
            case Kind.Struct:
                SkipStruct(depth);
                break;
            default:
                throw Damaged();
        }
    }

    private void SkipList(int depth)
    {
        byte header = ReadByte();
        for (ulong left = header >> 4 == LongList ? ReadVarint() : (ulong)(header >> 4); left > 0; left--)
            Skip((Kind)(header & 0xF), depth + 1);
    }

    // A field's first byte holds the step from the last field's number, or 0 if the number follows, and its kind. That is all of a flag.
    private void SkipStruct(int depth)
    {
        for (byte header = ReadByte(); header != 0; header = ReadByte())
        {
            if (header >> 4 == 0)
                ReadVarint();
            if ((Kind)(header & 0xF) is not (Kind.True or Kind.False) and var kind)
                Skip(kind, depth + 1);
        }
    }

    private ulong ReadVarint()
    {
        ulong value = 0;
        for (int shift = 0; shift < 64; shift += 7)
        {
            byte part = ReadByte();
            value |= (ulong)(part & 0x7F) << shift;
            if (part < 0x80)
                return value;
        }

        throw Damaged();
    }

    private byte ReadByte() => position < bytes.Length ? bytes[position++] : throw Damaged();

    private void Advance(ulong count) => position += count <= (ulong)(bytes.Length - position) ? (int)count : throw Damaged();
}
