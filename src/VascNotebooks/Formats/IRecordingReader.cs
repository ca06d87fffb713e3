using VascNotebooks.Signals;

namespace VascNotebooks.Formats;

/// <summary>The reader of one format.</summary>
internal interface IRecordingReader
{
    /// <param name="path">A file or a folder.</param>
    /// <param name="head">The file's first 4,096 bytes at most; empty for a folder.</param>
    bool Recognises(string path, ReadOnlySpan<byte> head);

    /// <summary>May return more than the span asked for; the caller trims it and applies the corrections.</summary>
    Recording Read(string path, LoadOptions options);
}
