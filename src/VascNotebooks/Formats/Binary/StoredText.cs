using System.Text;
using System.Text.Unicode;

namespace VascNotebooks.Formats.Binary;

/// <summary>Names, units and notes inside binary files, whose encoding is rarely the one that the format prescribes.</summary>
internal static class StoredText
{
    private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>UTF-8 where it is valid, otherwise Windows-1252. Ends at the first zero byte, and is trimmed.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IndexOf((byte)0) is >= 0 and int end)
            bytes = bytes[..end];
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Western).GetString(bytes).Trim().TrimStart('\uFEFF');
    }

    /// <summary>Text from a file that may be damaged, made short and printable for a message.</summary>
    public static string Quote(string text)
    {
        const int MaxLength = 80;
        string shown = new([.. text.Take(MaxLength).Select(c => char.IsControl(c) ? '?' : c)]);
        return text.Length > MaxLength ? $"'{shown}…'" : $"'{shown}'";
    }
}
