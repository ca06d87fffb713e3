using System.Buffers.Binary;

namespace VascNotebooks.Formats.Binary;

/// <summary>Reads forward through a stream in either byte order. Past the end it throws <see cref="EndOfStreamException"/>.</summary>
internal sealed class ByteCursor(Stream stream, bool isBigEndian)
{
    /// <summary>The most that one call may take.</summary>
    public const int MaxTake = 1 << 16;
    private byte[] buffer = new byte[1 << 10];
    private int next, end;

    public bool IsBigEndian => isBigEndian;

    /// <summary>The bytes taken or skipped so far.</summary>
    public long Position { get; private set; }

    public short Int16() => isBigEndian ? BinaryPrimitives.ReadInt16BigEndian(Take(2)) : BinaryPrimitives.ReadInt16LittleEndian(Take(2));

    public int Int32() => isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4)) : BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    public long Int64() => isBigEndian ? BinaryPrimitives.ReadInt64BigEndian(Take(8)) : BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    public double Double() => BitConverter.Int64BitsToDouble(Int64());

    public string Text(int bytes) => StoredText.Decode(Take(bytes));

    /// <summary>Valid until the next call.</summary>
    public ReadOnlySpan<byte> Take(int count)
    {
        if ((uint)count > (uint)(end - next))
            Refill(count);
        Position += count;
        return buffer.AsSpan((next += count) - count, count);
    }

    /// <summary>Moves on to a position, which a sound file never puts behind the present one.</summary>
    public void SkipTo(long position)
    {
        if (position < Position)
            throw new InvalidDataException("a part is longer than its stated size");
        if (stream.CanSeek && position - Position > end - next)
        {
            if (position - Position - (end - next) > stream.Length - stream.Position)
                throw new EndOfStreamException();
            stream.Position += position - Position - (end - next);
            (Position, next) = (position, end);
        }

        while (Position < position)
            Take((int)Math.Min(position - Position, MaxTake));
    }

    public void Skip(long bytes) => SkipTo(Position + bytes);

    /// <summary>Whether nothing is left. Asking makes a decompressing stream verify its checksum.</summary>
    public bool IsAtEnd()
    {
        if (next == end)
            (next, end) = (0, stream.Read(buffer));
        return next == end;
    }

    private void Refill(int count)
    {
        if (count is < 0 or > MaxTake)
            throw new InvalidDataException(Invariant($"a field claims {count} bytes"));
        // The buffer grows with use, so that a file of many small parts does not pay for a large one each time.
        byte[] target = buffer.Length < MaxTake && (count > buffer.Length || Position > 0)
            ? new byte[Math.Clamp(4 * buffer.Length, count, MaxTake)]
            : buffer;
        buffer.AsSpan(next..end).CopyTo(target);
        (buffer, end, next) = (target, end - next, 0);
        end += stream.ReadAtLeast(buffer.AsSpan(end), count - end, throwOnEndOfStream: false);
        if (end < count)
            throw new EndOfStreamException();
    }
}
