using System.Collections.Immutable;

namespace VascNotebooks.Formats.Wfdb;

/// <summary>A WFDB header: either signals, or the segments of a multi-segment record.</summary>
/// <param name="Frames">0 where the header does not say.</param>
internal sealed record WfdbHeader(string Path, double? StatedRateHz, long Frames, DateTime? StartTime)
{
    public const string Extension = ".hea";

    /// <summary>Stands for a gap in place of a segment, and for no data in place of a signal file.</summary>
    public const string NoFile = "~";

    public ImmutableArray<WfdbSignal> Signals { get; init; } = [];

    public ImmutableArray<(string Name, long Frames)> Segments { get; init; } = [];

    public IEnumerable<string> SignalFileNames => Signals.Where(signal => signal.IsStored).Select(signal => signal.FileName).Distinct();

    /// <summary>The path of a file that this header names. It may lie in the header's folder or below it, and nowhere else.</summary>
    public string Locate(string name) =>
        System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", RelativeName.Checked(name, Path));
}
