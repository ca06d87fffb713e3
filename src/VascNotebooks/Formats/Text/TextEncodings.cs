using System.Text;

namespace VascNotebooks.Formats.Text;

/// <summary>Finds how a text file is encoded.</summary>
internal static class TextEncodings
{
    /// <summary>UTF-16 or UTF-32 by the byte-order mark or the pattern of zero bytes; null for an 8-bit encoding.</summary>
    public static Encoding? Wide(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>UTF-8, in which any byte that does not belong is read as Windows-1252.</summary>
    public static Encoding Lenient(Action onOtherByte) =>
        Encoding.GetEncoding(Encoding.UTF8.CodePage, EncoderFallback.ReplacementFallback, new WesternFallback(onOtherByte));

    private sealed class WesternFallback(Action onUse) : DecoderFallback
    {
        // A broken UTF-8 sequence has up to three bytes, but the decoder's buffers have room for one character for each.
        public override int MaxCharCount => 1;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(onUse);

        private sealed class Buffer(Action onUse) : DecoderFallbackBuffer
        {
            private static readonly Encoding Western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
            private string text = "";
            private int next;

            public override int Remaining => text.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                onUse();
                (text, next) = (Western.GetString(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

            public override bool MovePrevious() => next > 0 && next-- > 0;
        }
    }
}
