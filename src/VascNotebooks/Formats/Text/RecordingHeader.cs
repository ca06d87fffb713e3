using System.Collections.Immutable;
using VascNotebooks.Signals;

namespace VascNotebooks.Formats.Text;

/// <param name="Samples">Null while the recording is still being made.</param>
internal sealed record ChannelHeader(string Name, string Unit, double RateHz, double StartS = 0, int? Samples = null)
{
    public string Heading => Unit.Length > 0 ? $"{Name} ({Unit})" : Name;
}

/// <summary>What the kit's own recording files say before their first sample.</summary>
internal sealed record RecordingHeader(ImmutableArray<ChannelHeader> Channels, DateTime? StartTime = null, bool IsSimulated = false)
{
    public static RecordingHeader Of(Recording recording) => new(
        [.. recording.Signals.Select(signal => new ChannelHeader(signal.Name, signal.Unit, signal.RateHz, signal.StartS, signal.Length))],
        recording.StartTime,
        recording.IsSimulated);
}
