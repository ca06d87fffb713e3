using System.Collections.Immutable;
using VascNotebooks.Formats;
using VascNotebooks.Signals;
using VascNotebooks.Studies;
using VascNotebooks.Tables;

namespace VascNotebooks.Devices;

/// <summary>Why a take ended.</summary>
public enum TakeEnd
{
    /// <summary>Its duration or schedule ran out, or a virtual device had played everything.</summary>
    Complete,
    Stopped,

    /// <summary>The device hung up and did not come back in time.</summary>
    Disconnected,

    /// <summary>The device stopped sending.</summary>
    Silent,
}

/// <summary>A finished recording: where it is, and how it went. The samples are in the file.</summary>
public sealed record Take : IReportable
{
    internal Take(string path, string port, string protocol) => (Path, Port, Protocol) = (path, port, protocol);

    /// <summary>The file's full path.</summary>
    public string Path { get; }

    public string Port { get; }

    public string Protocol { get; }

    /// <summary>The study that the schedule wrote; null without one.</summary>
    public string? StudyPath { get; internal init; }

    public ImmutableArray<DeviceChannel> Channels { get; internal init; } = [];

    public double RateHz { get; internal init; }

    /// <summary>By the computer's clock; NaN for under a second of data.</summary>
    public double MeasuredRateHz { get; internal init; }

    public double DurationS { get; internal init; }

    /// <summary>Of each channel, lost ones included.</summary>
    public long Samples { get; internal init; }

    /// <summary>Samples that are missing because their frame was lost or damaged, or fell in a gap.</summary>
    public long Lost { get; internal init; }

    /// <summary>Hang-ups, restarts and silences. Each is an event called <c>gap</c>.</summary>
    public int Gaps { get; internal init; }

    public ImmutableArray<Marker> Events { get; internal init; } = [];

    public TakeEnd End { get; internal init; }

    public IReadOnlyList<string> Warnings { get; internal init; } = Array.Empty<string>();

    public bool IsSimulated { get; internal init; }

    public Recording Load() => RecordingFile.Load(Path);

    public Study LoadStudy() => StudyFile.Load(
        StudyPath ?? throw new InputException(
            $"'{Path}' has no study, because no phase of a schedule was recorded. Record with --schedule."));

    public Table ToTable() => Load().ToTable();

    public Summary Summarize() => new()
    {
        ["file"] = Path,
        ["study"] = StudyPath,
        ["port"] = Port,
        ["protocol"] = Protocol,
        ["channels"] = Channels.Select(channel => channel.Name).ToArray(),
        ["rate_hz"] = RateHz,
        ["measured_rate_hz"] = MeasuredRateHz,
        ["duration_s"] = Math.Round(DurationS, 6),
        ["samples"] = Samples,
        ["lost"] = Lost,
        ["gaps"] = Gaps,
        ["events"] = Events.Length,
        ["ended"] = End,
    };

    public override string ToString() => Invariant($"{System.IO.Path.GetFileName(Path)}: {Samples} samples, {Lost} lost");
}
