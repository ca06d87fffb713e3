using VascNotebooks.Formats.Binary;
using static System.Buffers.Binary.BinaryPrimitives;

namespace VascNotebooks.Formats.Matlab;

/// <summary>
/// PureHDF allocates whatever size a file states, so this first walks the structures that MATLAB writes (the first versions in the
/// HDF5 File Format Specification) and throws at a size that cannot be true, or a pointer to another file.
/// Later versions of them are not walked.
/// </summary>
internal sealed class HdfSizeCheck(BinaryFile file)
{
    // Addresses count from the end of MATLAB's own header.
    private const int Base = 512;
    private const int OldFillValue = 4, FillValue = 5, Link = 6, ExternalData = 7, Layout = 8, Attribute = 12;
    private const int Continuation = 16, SymbolTable = 17;
    private const int EntryBytes = 40, NodeHeaderBytes = 24, SharedFlag = 2;
    private readonly HashSet<(string Kind, long Address)> seen = [];
    private readonly Queue<Action> pending = [];

    public void Run()
    {
        // The superblock's version, and its sizes of addresses and lengths.
        if (Bytes(0, 56 + EntryBytes) is not [0x89, _, _, _, _, _, _, _, 0, _, _, _, _, 8, 8, ..] superblock)
            return;
        CheckEntry(superblock.AsSpan(56));
        while (pending.TryDequeue(out Action? check))
            check();
    }

    private static void Require(bool holds)
    {
        if (!holds)
            throw new InvalidDataException("A size in the file is impossible.");
    }

    private static long Address(ReadOnlySpan<byte> bytes, int at) => ReadInt64LittleEndian(bytes[at..]);

    private static uint Size(ReadOnlySpan<byte> bytes, int at) => ReadUInt32LittleEndian(bytes[at..]);

    private static int Short(ReadOnlySpan<byte> bytes, int at) => ReadUInt16LittleEndian(bytes[at..]);

    // An attribute is a name, a type, a shape and values, whose size is the product of the last two.
    private static void CheckAttribute(ReadOnlySpan<byte> body)
    {
        (int version, int nameBytes, int typeBytes) = (body[0], Short(body, 2), Short(body, 4));
        int Padded(int size) => version == 1 ? (size + 7) / 8 * 8 : size;
        ReadOnlySpan<byte> name = body[(version == 3 ? 9 : 8)..], type = name[Padded(nameBytes)..], shape = type[Padded(typeBytes)..];
        Require(name.IndexOf((byte)0) == nameBytes - 1 && (version == 1 || body[1] == 0));
        // The lengths of the descriptions of integers, reals, strings and references, and of lists of those.
        Require((type[0] & 0xF, typeBytes) is (0, 12) or (1, 20) or (3 or 7, 8) or (6 or 8 or 9, > 8));

        double bytes = Size(type, 4);
        for (int axis = 0; axis < shape[1]; axis++)
            bytes *= (ulong)Address(shape, (shape[0] == 1 ? 8 : 4) + 8 * axis);
        Require(bytes <= body.Length);
    }

    private byte[] Bytes(long address, long count)
    {
        Require(address >= 0 && count >= 0 && count <= file.Length - Base - address);
        return file.Read(Base + address, (int)count);
    }

    private void Later(string kind, long address, Action check)
    {
        if (seen.Add((kind, address)))
            pending.Enqueue(check);
    }

    // An entry of a group may keep a copy of its own group's addresses.
    private void CheckEntry(ReadOnlySpan<byte> entry)
    {
        long address = Address(entry, 8);
        if (Size(entry, 16) == 1)
            CheckGroup(entry[24..]);
        Later("object", address, () =>
        {
            if (Bytes(address, 16) is [1, ..] prefix)
                CheckMessages(Bytes(address + prefix.Length, Size(prefix, 8)));
        });
    }

    private void CheckMessages(ReadOnlySpan<byte> messages)
    {
        for (; messages.Length >= 8; messages = messages[(8 + Short(messages, 2))..])
        {
            Require((messages[4] & SharedFlag) == 0);
            CheckMessage(Short(messages, 0), messages.Slice(8, Short(messages, 2)).ToArray());
        }
    }

    private void CheckMessage(int type, byte[] body)
    {
        switch (type, body)
        {
            case (OldFillValue, _):
                Require(Size(body, 0) <= body.Length);
                break;
            case (FillValue, [1, ..] or [2, _, _, not 0, ..]):
                Require(Size(body, 4) <= body.Length || (body[3] == 0 && Size(body, 4) == uint.MaxValue));
                break;
            case (FillValue, [3, var flags, ..]) when (flags & 0x20) != 0:
                Require(Size(body, 2) <= body.Length);
                break;
            case (Layout, [3, 2, var axes, ..]) when Address(body, 3) != -1:
                CheckTree(Address(body, 3), keyBytes: 8 + 8 * axes);
                break;
            case (ExternalData, _):
            case (Link, [_, var options, not 0, ..]) when (options & 0x08) != 0:
                throw new InvalidDataException("The file points to another.");
            case (Attribute, _):
                CheckAttribute(body);
                break;
            case (Continuation, _):
                Later("messages", Address(body, 0), () => CheckMessages(Bytes(Address(body, 0), Address(body, 8))));
                break;
            case (SymbolTable, _):
                CheckGroup(body);
                break;
        }
    }

    private void CheckGroup(ReadOnlySpan<byte> addresses)
    {
        Require((ulong)Address(Bytes(Address(addresses, 8), 16), 8) <= (ulong)file.Length);
        CheckTree(Address(addresses, 0), keyBytes: 8);
    }

    // Keys and children alternate. The leaves are a group's entries, or chunks whose keys start with their stored size.
    private void CheckTree(long address, int keyBytes) => Later("tree", address, () =>
    {
        byte[] node = Bytes(address, NodeHeaderBytes), items = Bytes(address + NodeHeaderBytes, Short(node, 6) * (keyBytes + 8));
        foreach (byte[] item in items.Chunk(keyBytes + 8))
        {
            long child = Address(item, keyBytes);
            if (node[5] > 0)
                CheckTree(child, keyBytes);
            else if (keyBytes > 8)
                Require(Size(item, 0) <= file.Length);
            else
                CheckEntries(child);
        }
    });

    private void CheckEntries(long address) => Later("entries", address, () =>
    {
        foreach (byte[] entry in Bytes(address + 8, Short(Bytes(address, 8), 6) * EntryBytes).Chunk(EntryBytes))
            CheckEntry(entry);
    });
}
