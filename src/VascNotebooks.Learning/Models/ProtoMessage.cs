using System.Buffers.Binary;
using System.Text;

namespace VascNotebooks.Learning.Models;

/// <summary>A protocol-buffers message, written a field at a time. A repeated field is written once per value.</summary>
internal sealed class ProtoMessage
{
    private const int VarintType = 0, Fixed64Type = 1, BytesType = 2, Fixed32Type = 5;
    private readonly List<byte> bytes = [];

    public byte[] ToArray() => [.. bytes];

    public ProtoMessage Integers(int field, params IEnumerable<long> values) => Each(field, VarintType, values, Varint);

    public ProtoMessage Floats(int field, params IEnumerable<float> values) => Each(field, Fixed32Type, values, value =>
    {
        Span<byte> buffer = stackalloc byte[sizeof(float)];
        BinaryPrimitives.WriteSingleLittleEndian(buffer, value);
        bytes.AddRange(buffer);
    });

    public ProtoMessage Doubles(int field, params IEnumerable<double> values) => Each(field, Fixed64Type, values, value =>
    {
        Span<byte> buffer = stackalloc byte[sizeof(double)];
        BinaryPrimitives.WriteDoubleLittleEndian(buffer, value);
        bytes.AddRange(buffer);
    });

    public ProtoMessage Texts(int field, params IEnumerable<string> values) =>
        Each(field, BytesType, values.Select(Encoding.UTF8.GetBytes), Block);

    public ProtoMessage Messages(int field, params IEnumerable<ProtoMessage> values) =>
        Each(field, BytesType, values.Select(message => message.ToArray()), Block);

    private ProtoMessage Each<T>(int field, int wireType, IEnumerable<T> values, Action<T> write)
    {
        foreach (T value in values)
        {
            Varint((field << 3) | wireType);
            write(value);
        }

        return this;
    }

    private void Block(byte[] block)
    {
        Varint(block.Length);
        bytes.AddRange(block);
    }

    private void Varint(long value)
    {
        ulong rest = (ulong)value;
        for (; rest >= 0x80; rest >>= 7)
            bytes.Add((byte)(rest | 0x80));
        bytes.Add((byte)rest);
    }
}
